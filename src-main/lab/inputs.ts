/** Reads the files that an experiment names. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { isMapping } from '../../src-sim/declarations/schema.ts';
import { matchName } from '../../src-sim/declarations/spelling.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import { blame } from '../../src-sim/experiments/blame.ts';
import { ExperimentFile } from '../../src-sim/experiments/experiment-file.ts';
import type { Workload } from '../../src-sim/experiments/workload.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';
import { formatSize } from '../../src-sim/text.ts';
import type { SavedFiles } from './saved-files.ts';

const LARGEST_FILE = 256 << 20;

/** Where a workload's paths lead. */
export interface Origin {
  directory: string;
  /** What `stdin: "-"` stands for. */
  stdin?: Uint8Array;
}

/** No shell expands a path typed into a form or written in a file. */
export const fullPath = (path: string, directory: string): string =>
  resolve(
    directory,
    path.replace(/^~(?=[/\\]|$)/, () => homedir()),
  );

export function readUserFile(path: string, directory: string, limit = LARGEST_FILE): Uint8Array {
  // Windows writes its paths with backslashes, and macOS an accent apart from its letter.
  const spellings = [path, path.replaceAll('\\', '/')].flatMap((one) => [
    one,
    one.normalize('NFC'),
    one.normalize('NFD'),
  ]);
  const full = spellings.map((one) => fullPath(one, directory)).find(existsSync) ?? fullPath(path, directory);
  try {
    const found = statSync(full);
    if (!found.isFile())
      throw new InputError(
        `${full} is ${found.isDirectory() ? 'a folder' : 'a device or pipe'}; name a file`,
      );
    if (found.size > limit) throw new InputError(`${full} is larger than the limit of ${formatSize(limit)}`);
    return readFileSync(full);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(
      isMissing ? `there is no file ${full}; check the path` : `cannot read ${full}: ${messageOf(error)}`,
    );
  }
}

const LARGEST_EXPERIMENT = 4 << 20;
const TOP_KEYS = [
  'workload',
  'machine',
  'schemes',
  'preset',
  'faults',
  'version',
  'campaign',
  'sweep',
  'bench',
];

/** A file with another name than .yaml or .json is an experiment if it reads as one. */
export function asExperiment(bytes: Uint8Array, path: string): ExperimentFile | undefined {
  const isNamedSo = /\.(ya?ml|json)$/i.test(path) && bytes[0] !== 0x7f;
  if (bytes.length > LARGEST_EXPERIMENT) {
    if (isNamedSo) throw new InputError(`${path} is too large for an experiment file; the limit is 4 MiB`);
    return undefined;
  }
  if (isNamedSo) return new ExperimentFile(bytes, path);
  try {
    const file = bytes[0] === 0x7f ? undefined : new ExperimentFile(bytes, path);
    return isMapping(file?.written) && Object.keys(file.written).some((key) => matchName(key, TOP_KEYS))
      ? file
      : undefined;
  } catch {
    return undefined;
  }
}

/** A file that holds a circuit. */
export const isNetlistName = (path: string): boolean => /\.bench(\.txt)?$/i.test(path);

export { blame };

export function argumentsOf(workload: Workload): string[] {
  return 'elf' in workload ? workload.args : [workload.size, ...workload.args];
}

export function readInputs(
  workload: Workload,
  origin: Origin,
  guestDirectory: string,
  saved?: SavedFiles,
): ProgramInputs {
  const args = argumentsOf(workload);
  const nothing = new Uint8Array();
  if (!('elf' in workload)) {
    const elf =
      saved?.workload(workload.name) ?? readFileSync(join(guestDirectory, 'elf', `${workload.name}.elf`));
    return { name: workload.name, elf, args, stdin: nothing, files: [] };
  }
  const read = (path: string, ...key: Problem['path']): Uint8Array =>
    blame(['workload', ...key], () => saved?.file(path) ?? readUserFile(path, origin.directory));
  const { elf, stdin, files } = workload;
  return {
    name: elf,
    elf: read(elf, 'elf'),
    args,
    stdin: stdin === '-' && origin.stdin ? origin.stdin : stdin ? read(stdin, 'stdin') : nothing,
    files: files.map((name, index) => ({ name, bytes: read(name, 'files', index) })),
  };
}
