import type { Draft, DraftOptions } from '../../src-main/lab/api.ts';
import type { Settings } from '../forms/settings.ts';
import { goTo } from '../shell/router.svelte.ts';

export interface BenchWork {
  draft: Settings & { bench: Settings };
  options: DraftOptions;
}

/** What has been typed for each circuit. It outlives the screen. */
export const typed = $state<Record<string, BenchWork | undefined>>({});

export const workOn = (circuit: string): BenchWork =>
  typed[circuit] ?? { draft: { bench: { circuit } }, options: {} };

/** Opens a bench experiment, whose `bench` is a mapping that names its circuit, for editing. */
export function editBench(draft: Draft, options: DraftOptions): void {
  const work = { draft, options } as BenchWork;
  const circuit = String(work.draft.bench.circuit);
  typed[circuit] = work;
  goTo('circuits', circuit);
}
