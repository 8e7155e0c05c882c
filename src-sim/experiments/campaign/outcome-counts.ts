/** Trials counted by how they ended, and the shares that are estimated from those counts. */
import { total } from '../simulation.ts';
import type { Estimate } from './intervals.ts';
import type { Tally } from './tally.ts';
import { TRIAL_OUTCOMES, type TrialOutcome } from './trial.ts';

export type Counts = Record<TrialOutcome, number>;

/** The outcomes of a trial in which a fault struck, and which the simulator saw through. */
export const JUDGED = ['masked', 'recovered', 'due', 'sdc', 'crash', 'hang'] as const;
export const FAILURES = ['due', 'sdc', 'crash', 'hang'] as const;
/** `failure` is the four failing outcomes together. */
export const SHARES = [...JUDGED, 'failure'] as const;
export type Shares = Record<(typeof SHARES)[number], Estimate> & {
  /** Only for faults that arrive at a rate: the runs in which none arrived. */
  'not-injected'?: Estimate;
};

/**
 * How some trials ended. With one fault a trial, shares are of the faults that struck. With faults that arrive at a
 * rate they are of runs, so a run in which none arrived counts as one that did not fail.
 */
export interface Outcomes {
  counts: Counts;
  /** The trials that the shares rest on, and how many of those failed. */
  judged: number;
  failed: number;
  shares: Shares;
}

export const recordOf = <Key extends string, T>(
  keys: readonly Key[],
  valueOf: (key: Key) => T,
): Record<Key, T> => Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<Key, T>;

export const sumOf = (tallies: Tally[], isCounted: (tally: Tally) => boolean): number =>
  total(tallies.filter(isCounted).map(({ count }) => count));

export const countsOf = (tallies: Tally[]): Counts =>
  recordOf(TRIAL_OUTCOMES, (outcome) => sumOf(tallies, (tally) => tally.outcome === outcome));

export const among = (counts: Counts, outcomes: readonly TrialOutcome[]): number =>
  total(outcomes.map((outcome) => counts[outcome]));

export const isFailure = (outcome: TrialOutcome): boolean => FAILURES.some((failure) => failure === outcome);

/** The keys of `Shares`. */
export const shareKeysOf = (isAtRate: boolean): (keyof Shares)[] => [
  ...SHARES,
  ...(isAtRate ? (['not-injected'] as const) : []),
];
