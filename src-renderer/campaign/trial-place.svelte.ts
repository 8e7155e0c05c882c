import type { TrialOutcome } from '../../src-sim/experiments/campaign/trial.ts';

export interface TrialPlace {
  outcome: TrialOutcome | '';
  site: string;
  /** The first trial of each page after the first, up to the one shown. */
  starts: number[];
}

const places: Record<string, TrialPlace> = {};

/** Where a person is in a campaign's trials. It outlives the screen, so they can open one and come back. */
export function placeIn(id: string): TrialPlace {
  const fresh = $state<TrialPlace>({ outcome: '', site: '', starts: [] });
  return (places[id] ??= fresh);
}
