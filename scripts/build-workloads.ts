// Rebuilds the workloads' committed ELF files, or writes them to the folder given as the argument.
import { join, resolve } from 'node:path';
import { compile } from '../src-main/lab/compiler.ts';
import { messageOf } from '../src-sim/errors.ts';
import { WORKLOADS } from '../src-sim/guest/workloads.ts';

const guestDirectory = join(import.meta.dirname, '..', 'src-sim', 'guest');
const destination = resolve(process.argv[2] ?? join(guestDirectory, 'elf'));

// Fused multiply-adds round differently, and the output must match a native build's to the bit.
const FLAGS = ['-O2', '-ffp-contract=off', '-Wall', '-Wextra', '-Werror', '-Wl,--strip-debug'];

async function build(id: string): Promise<void> {
  const elf = join(destination, `${id}.elf`);
  const { status, diagnostics } = await compile({
    args: [...FLAGS, `${id}.c`, '-o', elf],
    guestDirectory,
    cwd: join(guestDirectory, 'workloads'),
  });
  if (status !== 0) throw new Error(diagnostics);
  console.log(elf);
}

try {
  await Promise.all(WORKLOADS.map(({ id }) => build(id)));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
