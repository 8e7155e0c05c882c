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

/** A program that exits with a code other than 0 has said that it failed, whatever the simulator makes of the run. */
export function endingTitle({ outcome, exitCode }: { outcome: Outcome; exitCode?: number | null }): string {
  if (!exitCode || outcome === 'sdc') return OUTCOME_TITLES[outcome];
  const exit = `exited with code ${exitCode}`;
  if (outcome === 'completed') return `The program ${exit}`;
  return `${OUTCOME_TITLES[outcome]}; the program ${exit}, as it does without faults`;
}

export const OUTCOME_TERMS: Partial<Record<Outcome, string>> = {
  sdc: 'Silent data corruption',
  due: 'Detected unrecoverable error',
};

/** The outcomes that a campaign's shares are of, from best to worst. */
export const JUDGED = ['masked', 'recovered', 'due', 'sdc', 'crash', 'hang'] as const satisfies Outcome[];
export const TRIAL_OUTCOMES = [...JUDGED, 'not-injected', 'error'] as const satisfies Outcome[];

export const outcomeColour = (outcome: Outcome): string => `var(--outcome-${outcome})`;
