import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOGUE, resolveExperiment, Run } from '#simulator';
import { isAtLeast } from './effort.ts';

export const ROOT = join(import.meta.dirname, '..', '..');
export const elfPathOf = (id) => join(ROOT, 'src-sim', 'guest', 'elf', `${id}.elf`);

export function inputsOf(elf, { args = [], stdin = '', files = [] } = {}) {
  return { name: 'program.elf', elf, args, stdin: new TextEncoder().encode(stdin), files };
}

/** A run that has not started. `program` is a built-in workload's id, run at its test size, or an ELF file's bytes. */
export function start(program, written = {}, inputs = {}) {
  const isBuiltIn = typeof program === 'string';
  const workload = {
    ...(isBuiltIn ? { name: program, size: 'test' } : { elf: 'program.elf' }),
    ...written.workload,
  };
  return new Run(
    resolveExperiment({ ...written, workload }),
    isBuiltIn
      ? inputsOf(readFileSync(elfPathOf(program)), { args: [workload.size, ...(workload.args ?? [])] })
      : inputsOf(program, inputs),
  );
}

export const run = (program, written = {}, inputs = {}) => start(program, written, inputs).finish();

/** For each core, the sum of its cycles over all causes. */
export function cyclesByCore({ coreStats }) {
  const causes = Object.entries(coreStats).filter(([name]) => name.startsWith('cycles.'));
  return coreStats.instructions.map((_, core) => causes.reduce((sum, [, counts]) => sum + counts[core], 0));
}

const unprotected = new Map();
/** What a built-in workload prints, on any machine. */
export function outputOf(workload) {
  if (!unprotected.has(workload)) unprotected.set(workload, run(workload, { machine: { cores: 1 } }).output);
  return unprotected.get(workload);
}

/** Two of the workloads, and others on each `turn`. In a soak, all of them. */
export const workloadsOnTurn = (turn) =>
  CATALOGUE.workloads.filter((_, index) => isAtLeast('soak') || (index + turn) % 6 === 0);
