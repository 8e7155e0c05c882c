/** Counts of trials, from which a campaign of any size is summed up. */
import type { Survey } from './survey.ts';
import type { SettledTrial, TrialOutcome } from './trial.ts';

export const BREAKDOWNS = ['bit', 'time', 'function', 'core'] as const;
export const DISTRIBUTIONS = ['detectionLatency', 'recoveryTime', 'lostWork'] as const;
export type Dimension = 'settling' | 'order' | (typeof BREAKDOWNS)[number] | (typeof DISTRIBUTIONS)[number];

export interface Tally {
  dimension: Dimension;
  site: string;
  /** For `time` and the distributions, the first cycle of a bin; for `order`, its first trial; for `bit`, the bit within its 64-bit word. */
  key: string;
  outcome: TrialOutcome;
  count: number;
  /** In a campaign by precision: the sum of its trials' weights. It is never saved. */
  weight?: number;
}

const TIME_BINS = 20;

export const timeBinOf = ({ window }: Survey): number => Math.ceil((window.to - window.from) / TIME_BINS);

/** Bins are exact up to 8 cycles, and then four to each doubling. */
export const binWidthAt = (cycles: number): number => 2 ** Math.max(0, cycles.toString(2).length - 3);

/** What one trial adds. It is in exactly one tally of `settling`. */
export function talliesOf({ trial, settling, round }: SettledTrial, survey: Survey): Tally[] {
  const { fault, struck, outcome } = trial;
  const sinceStart = (struck ?? NaN) - survey.window.from;
  const keys: Partial<Record<Dimension, string | number | null>> = {
    settling,
    order: round ?? trial.index - (trial.index % binWidthAt(trial.index)),
    bit: typeof fault.bit === 'number' ? fault.bit % 64 : null,
    time: struck === null ? null : struck - (sinceStart % timeBinOf(survey)),
    function: trial.function,
    core: fault.core ?? null,
  };
  for (const name of DISTRIBUTIONS) {
    const cycles = trial[name];
    keys[name] = cycles === null ? null : cycles - (cycles % binWidthAt(cycles));
  }
  return Object.entries(keys).flatMap(([dimension, key]) =>
    key === null
      ? []
      : { dimension: dimension as Dimension, site: fault.site, key: String(key), outcome, count: 1 },
  );
}

/** With one tally for each dimension, site, key and outcome. */
export function mergedTallies(tallies: Iterable<Tally>): Tally[] {
  const merged = new Map<string, Tally>();
  for (const tally of tallies) {
    const name = `${tally.dimension} ${tally.site} ${tally.outcome} ${tally.key}`;
    merged.set(name, { ...tally, count: tally.count + (merged.get(name)?.count ?? 0) });
  }
  return [...merged.values()];
}

/** What several trials add. */
export const tallyAll = (trials: readonly SettledTrial[], survey: Survey): Tally[] =>
  mergedTallies(trials.flatMap((settled) => talliesOf(settled, survey)));
