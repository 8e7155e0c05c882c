import {
  chosenBy,
  isMapping,
  list,
  mapping,
  optional,
  readNumberParameter,
  readText,
  readWith,
  valueAt,
} from '../declarations/schema.ts';
import type { Schema } from '../declarations/schema.ts';
import { matchName, readName } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { WORKLOAD_SIZES, WORKLOADS } from '../guest/workloads.ts';

export type WorkloadSize = (typeof WORKLOAD_SIZES)[number];

/** `auto` is all of them for a program that reads mhartid, and one for any other. */
type Harts = number | 'auto' | 'all';

export interface BuiltInWorkload {
  name: string;
  size: WorkloadSize;
  /** Arguments after the size. */
  args: string[];
  harts: Harts;
}

export interface OwnWorkload {
  /** Paths are relative to the experiment file. */
  elf: string;
  args: string[];
  stdin?: string;
  files: string[];
  harts: Harts;
}

export type Workload = BuiltInWorkload | OwnWorkload;

/** About how many instructions a built-in workload runs. */
export const NOMINAL_INSTRUCTIONS: Record<WorkloadSize, number> = { test: 0.3e6, small: 10e6, large: 300e6 };

const IDS = WORKLOADS.map(({ id }) => id);
const words = list(readWith(readText));
const harts = readWith((written = 'auto'): Harts => {
  const name = typeof written === 'string' ? matchName(written, ['auto', 'all'] as const) : undefined;
  return name ?? readNumberParameter({ kind: 'integer', min: 1, max: 256 }, written);
});

const BUILT_IN = mapping({
  name: readWith((written) => {
    if (written === undefined)
      throw new InputError(`give a name (${IDS.join(', ')}), or an elf file of your own`);
    return readName(written, IDS, 'workload');
  }),
  size: readWith((written = 'small') => readName(written, WORKLOAD_SIZES, 'size')),
  args: words,
  harts,
});

const OWN = mapping({
  elf: readWith((written = '') => {
    if (readText(written).trim() === '') throw new InputError('give the path of an ELF file');
    return readText(written);
  }),
  args: words,
  stdin: optional(readText),
  files: words,
  harts,
});

export const WORKLOAD_SCHEMA = chosenBy<Workload>((written): [Schema<Workload>, unknown] => {
  if (written === undefined) {
    throw new InputError('an experiment needs a workload, such as { name: fft } or { elf: program.elf }');
  }
  if (!isMapping(written)) return [BUILT_IN, { name: written }];
  const has = (key: string): boolean => valueAt(written, key) !== undefined;
  if (has('elf') && has('name')) throw new InputError('give a name or an elf file, not both');
  const isOwn = has('elf') || (!has('name') && !has('size'));
  return [isOwn ? OWN : BUILT_IN, written];
});

export function workloadLabel(workload: Workload): string {
  return 'elf' in workload ? workload.elf.replace(/^.*[/\\]/, '') : `${workload.name} ${workload.size}`;
}
