/** Turns the command line's file and flags into a draft experiment. */
import { fstatSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { valueAt } from '../../src-sim/declarations/schema.ts';
import { matchName } from '../../src-sim/declarations/spelling.ts';
import { InputError } from '../../src-sim/errors.ts';
import {
  applyOverride,
  type ExperimentFile,
  type Override,
  readOverride,
} from '../../src-sim/experiments/experiment-file.ts';
import { readElf } from '../../src-sim/program/elf.ts';
import { asExperiment, isNetlistName, type Origin, readUserFile } from '../lab/inputs.ts';
import { tell } from './print.ts';

export interface DraftFlags {
  preset?: string;
  workload?: string;
  circuit?: string;
  stdin?: string;
  directory?: string;
  set?: string[];
}

export interface Source {
  written: unknown;
  origin: Origin;
  file?: ExperimentFile;
}

const warn = (warning: string): void => tell(`faultline: ${warning}`);

/** `path` is an experiment file, a program or a netlist. */
export function readSource(path: string | undefined, flags: DraftFlags): Source {
  const here = process.cwd();
  if (path === undefined) return { written: {}, origin: { directory: here } };
  // The command line's own file is here, wherever the experiment's other paths lead.
  const named = flags.directory === undefined ? path : resolve(path);
  if (isNetlistName(path))
    return { written: { bench: { circuit: 'netlist', netlist: named } }, origin: { directory: here } };
  const bytes = readUserFile(path, here);
  const file = asExperiment(bytes, path);
  file?.warning?.split('\n').forEach(warn);
  if (file) return { written: file.written ?? {}, origin: { directory: dirname(resolve(path)) }, file };
  readElf(bytes, path);
  if (flags.workload) throw new InputError(`give a program file or --workload, not both`);
  // A pipe may never close, so only a redirected file is taken without being asked for.
  const stdin = fstatSync(0).isFile() ? '-' : undefined;
  const origin = { directory: here, stdin: stdin && !flags.stdin ? readFileSync(0) : undefined };
  return { written: { workload: { elf: named, stdin } }, origin };
}

function overridesOf(written: unknown, flags: DraftFlags, args: string[]): Override[] {
  const set = (path: string, value: unknown): Override[] =>
    value === undefined ? [] : [{ path: path.split('.'), value }];
  const size = valueAt(valueAt(written, 'workload'), 'size');
  return [
    ...set('preset', flags.preset),
    ...set('bench.circuit', flags.circuit),
    ...set('workload', flags.workload && { name: flags.workload, size }),
    ...set('workload.stdin', flags.stdin && (flags.stdin === '-' ? '-' : resolve(flags.stdin))),
    ...set('workload.args', args.length > 0 ? args : undefined),
    ...(flags.set ?? []).map((text) => readOverride(text, warn)),
  ];
}

/** The draft, and what to put before a problem in it: its file and line, unless a flag set it. */
export function draftOf(
  { written, file }: Source,
  flags: DraftFlags,
  args: string[],
): { draft: unknown; where(path: Problem['path']): string } {
  const overrides = overridesOf(written, flags, args);
  const isOverridden = (path: Problem['path']): boolean =>
    overrides.some((override) =>
      override.path.every((key, i) => i >= path.length || matchName(key, [String(path[i])])),
    );
  return {
    draft: overrides.reduce((draft, override) => applyOverride(draft, override), written),
    where(path) {
      if (!file || isOverridden(path)) return '';
      const line = file.lineOf(path);
      return line === undefined ? `${file.name}: ` : `${file.name}, line ${line}: `;
    },
  };
}
