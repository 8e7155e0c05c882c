import { InputError } from '../../src-sim/errors.ts';
import { compile } from '../lab/compiler.ts';
import { PATHS } from '../paths.ts';
import type { CommonOptions } from './node-lab.ts';
import { printJson } from './print.ts';

/** `args` go to GCC. Returns the exit status. */
export async function ccCommand(args: string[], options: CommonOptions): Promise<number> {
  if (args.length === 0)
    throw new InputError('nothing to compile; write "faultline cc program.c -o program.elf"');
  const { status, diagnostics, output } = await compile({ args, guestDirectory: PATHS.guest });
  process.stderr.write(diagnostics);
  if (options.json) printJson({ compiled: status === 0, diagnostics, output });
  else process.stdout.write(output);
  return status === 0 ? 0 : 2;
}
