import type { Outcome } from '../../src-sim/experiments/outcomes.ts';

export const OUTCOME_TITLES: Record<Outcome, string> = {
  completed: 'The program ran to its end',
  masked: 'The fault did no harm',
  recovered: 'The error was caught and put right',
  due: 'The error was caught, but could not be put right',
  sdc: 'The answer came out wrong',
  crash: 'The program crashed',
  hang: 'The program never finished',
  'not-injected': 'No fault struck',
  error: 'The simulator failed',
};

export const OUTCOME_TERMS: Partial<Record<Outcome, string>> = {
  sdc: 'Silent data corruption',
  due: 'Detected unrecoverable error',
};

/** The outcomes that a campaign's shares are of, from best to worst. */
export const JUDGED = ['masked', 'recovered', 'due', 'sdc', 'crash', 'hang'] as const satisfies Outcome[];
export const TRIAL_OUTCOMES = [...JUDGED, 'not-injected', 'error'] as const satisfies Outcome[];

export const outcomeColour = (outcome: Outcome): string => `var(--outcome-${outcome})`;
