import { spawn } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../src-sim/errors.ts';

export interface CompileRequest {
  /** What would follow `gcc` on a command line. */
  readonly args: readonly string[];
  /** The folder that holds `runtime/`. */
  readonly guestDirectory: string;
  readonly cwd?: string;
}

export interface CompileResult {
  /** GCC's exit status. */
  readonly status: number;
  /** GCC's standard error. */
  readonly diagnostics: string;
  /** GCC's standard output: what `-E`, `-M` or `--version` print when there is no `-o`. */
  readonly output: string;
}

const COMPILER_NAMES = [
  'riscv64-unknown-elf-gcc',
  'riscv32-unknown-elf-gcc',
  'riscv-none-elf-gcc',
  'riscv64-elf-gcc',
  'riscv32-elf-gcc',
];

const TARGET_FLAGS = ['-march=rv32imafdc', '-mabi=ilp32d', '--specs=picolibc.specs'];

/** Libraries whose functions are in the runtime. */
const BUILT_IN_LIBRARIES = ['pthread', 'rt', 'atomic'];

/** picolibc's functions for which the runtime defines a `__wrap_` version. */
const WRAPPED_FUNCTIONS = [
  ...['vfprintf', 'vfscanf', 'puts', 'fputs', 'fputc', 'fgets', 'fwrite', 'fread'],
  ...['fdopen', 'fclose', 'fflush', 'fseek', 'fseeko', 'ftell', 'ftello'],
];

/** Compiles C for the simulated machine. A program that GCC rejects is a result, not an exception. */
export async function compile({ args, guestDirectory, cwd }: CompileRequest): Promise<CompileResult> {
  const gcc = await findCompiler();
  // GCC cannot read inside the desktop application's archive, so the runtime is also unpacked beside it.
  const runtime = resolve(guestDirectory.replace(/\bapp\.asar(?=[/\\])/, '$&.unpacked'), 'runtime');
  // GCC obeys the last -O, so the user's overrides ours; and the first -I, so the user's comes first.
  const command = [
    ...TARGET_FLAGS,
    '-O2',
    ...['-include', join(runtime, 'include', 'faultline-builtins.h')],
    ...withoutBuiltInLibraries(args),
  ];
  const headers = `-I${join(runtime, 'include')}`;
  if (!(await wouldLink(gcc, command, cwd))) return run(gcc, [...command, headers], cwd);

  const scratch = await mkdtemp(join(tmpdir(), 'faultline-cc-'));
  try {
    const objects = await buildRuntime(gcc, runtime, scratch);
    // The objects go first, out of reach of any -x among the user's flags.
    return await run(gcc, [...objects, ...linkFlags(runtime), ...command, headers], cwd);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function withoutBuiltInLibraries(args: readonly string[]): string[] {
  const kept: string[] = [];
  for (const arg of args) {
    if (kept.at(-1) === '-l' && BUILT_IN_LIBRARIES.includes(arg)) kept.pop();
    else if (arg !== '-pthread' && !BUILT_IN_LIBRARIES.some((name) => arg === `-l${name}`)) kept.push(arg);
  }
  return kept;
}

/** Asks GCC for its plan, since it alone knows every flag that stops short of linking. */
async function wouldLink(gcc: string, command: readonly string[], cwd?: string): Promise<boolean> {
  const plan = await run(gcc, ['-###', ...command], cwd);
  return plan.status === 0 && /^ .*[/\\]collect2\b/m.test(plan.diagnostics);
}

function linkFlags(runtime: string): string[] {
  const wraps = WRAPPED_FUNCTIONS.map((name) => `-Wl,--wrap=${name}`);
  return ['-nostartfiles', '-T', join(runtime, 'link.ld'), ...wraps];
}

/** A command of its own, so that none of the user's flags applies. */
async function buildRuntime(gcc: string, runtime: string, scratch: string): Promise<string[]> {
  const flags = [
    '-std=gnu11',
    '-O2',
    '-ffunction-sections',
    '-fdata-sections',
    `-I${join(runtime, 'include')}`,
  ];
  const sources = [join(runtime, 'start.S'), join(runtime, 'runtime.c')];
  const built = await run(gcc, [...TARGET_FLAGS, ...flags, '-c', ...sources], scratch);
  if (built.status !== 0) {
    throw new Error(`${gcc} could not build the runtime, which needs picolibc 1.8:\n${built.diagnostics}`);
  }
  return [join(scratch, 'start.o'), join(scratch, 'runtime.o')];
}

/** The first RISC-V GCC that has picolibc. */
export async function findCompiler(): Promise<string> {
  const chosen = process.env['FAULTLINE_CC'];
  // A relative path must still work from the folders in which GCC is run.
  const candidates = chosen ? [/[/\\]/.test(chosen) ? resolve(chosen) : chosen] : COMPILER_NAMES;
  let withoutPicolibc: string | undefined;
  for (const gcc of candidates) {
    const specs = await run(gcc, ['-print-file-name=picolibc.specs']).catch(() => undefined);
    if (!specs) continue;
    // GCC echoes the bare name of a file that it cannot find.
    if (isAbsolute(specs.output.trim())) return gcc;
    withoutPicolibc ??= gcc;
  }
  throw new InputError(explainMissingTools(chosen, withoutPicolibc));
}

function explainMissingTools(chosen: string | undefined, withoutPicolibc: string | undefined): string {
  const install =
    'On Debian or Ubuntu: sudo apt install gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf.';
  const choose = 'Elsewhere, install a bare-metal RISC-V GCC with picolibc and set FAULTLINE_CC to its path.';
  if (withoutPicolibc) {
    return `${withoutPicolibc} has no picolibc, the C library that programs are built on. ${install} ${choose}`;
  }
  if (chosen)
    return `FAULTLINE_CC names ${chosen}, which cannot be run. Set it to a RISC-V GCC, or unset it.`;
  return `No RISC-V C compiler is on PATH (looked for ${COMPILER_NAMES.join(', ')}). ${install} ${choose}`;
}

function run(program: string, args: readonly string[], cwd?: string): Promise<CompileResult> {
  return new Promise((done, fail) => {
    // A lone "-" has GCC read its source from our standard input.
    const child = spawn(program, args, {
      cwd,
      stdio: [args.includes('-') ? 'inherit' : 'ignore', 'pipe', 'pipe'],
    });
    let output = '';
    let diagnostics = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (diagnostics += text));
    child.on('error', fail);
    child.on('close', (status) => done({ status: status ?? 1, diagnostics, output }));
  });
}
