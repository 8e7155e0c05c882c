import type { Verdict } from '../../src-sim/experiments/bench/subject.ts';
import type { BenchSummary, Figures } from '../../src-sim/experiments/bench/summary.ts';
import { type Shown, shownShare } from '../charts/estimates.ts';

/** Each takes the colour of the outcome that it would lead to in a program. */
export const VERDICTS: Record<Verdict, { label: string; tone: string; text: string }> = {
  masked: { label: 'Masked', tone: 'outcome-masked', text: 'The fault does not show for these operands.' },
  unknown: {
    label: 'Unknown',
    tone: 'outcome-not-injected',
    text: 'The faulty cell floats, or sits between the levels.',
  },
  falseAlarm: {
    label: 'False alarm',
    tone: 'outcome-due',
    text: 'The result is right, but the checker objects.',
  },
  detected: { label: 'Detected', tone: 'outcome-recovered', text: 'The fault shows.' },
  unchecked: {
    label: 'Unchecked',
    tone: 'outcome-crash',
    text: 'The result is wrong, and the check is off for these operands.',
  },
  escaped: { label: 'Escaped', tone: 'outcome-sdc', text: 'The result is wrong, and nothing notices.' },
};

/** Those that occur in any of some runs. */
export const verdictsIn = (...summaries: BenchSummary[]): Verdict[] =>
  (Object.keys(VERDICTS) as Verdict[]).filter((verdict) =>
    summaries.some(({ overall }) => overall.counts[verdict] > 0),
  );

export const escapesOf = ({ escapes }: Figures): Shown => (escapes ? shownShare(escapes) : { text: '–' });

export const escapesMeaning = ({ measure }: BenchSummary): string =>
  measure === 'results' ? 'wrong results that pass the check' : 'faults that no vector shows';

/** The diagram's steps, from the lowest share up. */
export const SHADES = [
  { upTo: 0, label: 'none seen', colour: 'color-mix(in srgb, var(--outcome-recovered) 16%, var(--surface))' },
  ...[
    { upTo: 0.001, label: 'to 0.1%', strength: 7 },
    { upTo: 0.01, label: 'to 1%', strength: 17 },
    { upTo: 0.1, label: 'to 10%', strength: 30 },
    { upTo: 0.5, label: 'to 50%', strength: 44 },
    { upTo: 1, label: 'more', strength: 58 },
  ].map((step) => ({
    ...step,
    colour: `color-mix(in srgb, var(--outcome-sdc) ${step.strength}%, var(--surface))`,
  })),
];

export const shadeOf = ({ escapes }: Figures): string | undefined =>
  SHADES.find(({ upTo }) => escapes && escapes.value <= upTo)?.colour;
