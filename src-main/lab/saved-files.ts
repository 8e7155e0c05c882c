/**
 * The files that were saved with a run. It may have come in a bundle, whose author chose its paths, so a path that
 * it names is never looked for on this computer.
 */
import type { Store } from '../../db/store.ts';
import { InputError } from '../../src-sim/errors.ts';
import type { SweepPlan } from './sweep-plan.ts';

/** Wherever a sweep or an odd spelling may hide a path. Only a program's arguments cannot become one. */
function textsOf(value: unknown, key = ''): string[] {
  if (typeof value !== 'object' || value === null) return [String(value)];
  return Object.entries(value).flatMap(([name, item]) =>
    key === 'workload' && name === 'args' ? [] : textsOf(item, name),
  );
}

export interface SavedFiles {
  /** A built-in workload as it was then. */
  workload(name: string): Uint8Array | undefined;
  /** undefined for a path that the run does not name. */
  file(path: string): Uint8Array | undefined;
}

export function savedFilesOf(store: Store, start: string): SavedFiles {
  const run = store.get(start);
  const named = new Set(textsOf([run.experiment, store.batches.planOf<Partial<SweepPlan>>(run.id)?.draft]));
  const [workloads, files] = [new Map<string, Uint8Array>(), new Map<string, Uint8Array>()];
  const seen = new Set<string>();
  for (const { id } of [run, ...store.batches.childrenOf(run.id)]) {
    const workload = store.workloadOf(id);
    if (seen.has(JSON.stringify(workload))) continue;
    seen.add(JSON.stringify(workload));
    const inputs = store.inputsOf(id);
    // A bench run has no workload, and keeps its netlist in the program's place.
    if (!workload) files.set(inputs.name, inputs.elf);
    else if ('elf' in workload) {
      for (const { name, bytes } of inputs.files) files.set(name, bytes);
      if (workload.stdin) files.set(workload.stdin, inputs.stdin);
      files.set(workload.elf, inputs.elf);
    } else workloads.set(workload.name, inputs.elf);
  }
  return {
    workload: (name) => workloads.get(name),
    file(path) {
      if (files.has(path) || !named.has(path)) return files.get(path);
      throw new InputError(
        `${path} was not saved with "${run.name}"; to read it from this computer, choose it anew`,
      );
    },
  };
}
