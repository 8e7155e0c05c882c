// Rebuilds the workloads' committed ELF files, or writes them to the folder given as the argument.
// A record beside them says what they were built from, so that a test can tell when they are stale.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compile } from '../src-main/lab/compiler.ts';
import { messageOf } from '../src-sim/errors.ts';
import { WORKLOADS } from '../src-sim/guest/workloads.ts';

export const RECORD_NAME = 'build.json';

const guestDirectory = join(import.meta.dirname, '..', 'src-sim', 'guest');

// Fused multiply-adds round differently, and the output must match a native build's to the bit.
const FLAGS = ['-O2', '-ffp-contract=off', '-Wall', '-Wextra', '-Werror', '-Wl,--strip-debug'];

interface Fingerprint {
  sources: string;
  elf: string;
}

async function runCompiler(args: readonly string[]): Promise<string> {
  const cwd = join(guestDirectory, 'workloads');
  const { status, diagnostics, output } = await compile({ args, guestDirectory, cwd });
  if (status !== 0) throw new Error(diagnostics);
  return output;
}

/** Returns the path of the executable. */
export async function buildWorkload(id: string, folder: string): Promise<string> {
  const elf = join(folder, `${id}.elf`);
  await runCompiler([...FLAGS, `${id}.c`, '-o', elf]);
  return elf;
}

export async function describeToolchain(): Promise<string> {
  const macros = await runCompiler(['-E', '-dM', 'workload.h']);
  const valueOf = (name: string): string =>
    new RegExp(`#define ${name} "(.*)"`).exec(macros)?.[1] ?? 'unknown';
  return `GCC ${valueOf('__VERSION__')} and picolibc ${valueOf('__PICOLIBC_VERSION__')}`;
}

function filesUnder(folder: string, pattern: RegExp): string[] {
  return readdirSync(join(guestDirectory, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .sort();
}

const digestOf = (data: string | Buffer): string => createHash('sha256').update(data).digest('hex');

export function fingerprintOf(id: string, elf: string): Fingerprint {
  const paths = [
    `workloads/${id}.c`,
    ...filesUnder('workloads', /\.h$/),
    ...filesUnder('runtime', /\.(c|h|S|ld)$/),
  ];
  // Git may check text out with either line ending.
  const texts = paths.map((path) =>
    readFileSync(join(guestDirectory, path), 'utf8').replaceAll('\r\n', '\n'),
  );
  return { sources: digestOf(JSON.stringify([FLAGS, paths, texts])), elf: digestOf(readFileSync(elf)) };
}

async function buildAll(folder: string): Promise<void> {
  const workloads: Record<string, Fingerprint> = {};
  for (const { id } of WORKLOADS) {
    const elf = await buildWorkload(id, folder);
    workloads[id] = fingerprintOf(id, elf);
    console.log(elf);
  }
  const record = { toolchain: await describeToolchain(), workloads };
  writeFileSync(join(folder, RECORD_NAME), `${JSON.stringify(record, null, 2)}\n`);
}

if (realpathSync(process.argv[1] ?? '.') === import.meta.filename) {
  try {
    await buildAll(resolve(process.argv[2] ?? join(guestDirectory, 'elf')));
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
