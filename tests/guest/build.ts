import { join } from 'node:path';
import { compile } from '../../src-main/lab/compiler.ts';
import { runProcess } from '../support/qemu.ts';

export { CROSS_GCC } from '../support/assembly.ts';
export { scratchFolders } from '../support/scratch.ts';

export const GUEST_DIRECTORY = join(import.meta.dirname, '..', '..', 'src-sim', 'guest');
export const QEMU = 'qemu-system-riscv32';

export async function buildForGuest(source, folder) {
  const elf = join(folder, 'program.elf');
  const args = ['-Wall', '-Wextra', '-Werror', '-pthread', source, '-o', elf, '-lpthread', '-lm'];
  const { status, diagnostics } = await compile({ args, guestDirectory: GUEST_DIRECTORY });
  if (status !== 0) throw new Error(diagnostics);
  return elf;
}

export async function buildNatively(source, folder) {
  const program = join(folder, 'program');
  const args = ['-O2', '-ffp-contract=off', '-pthread', source, '-o', program, '-lm', '-latomic'];
  const { exitCode, errors } = await runProcess('gcc', args);
  if (exitCode !== 0) throw new Error(errors);
  return program;
}
