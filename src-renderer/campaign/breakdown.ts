/** Turns a campaign's tallies into the bars of a chart. */
import type { Tally } from '../../src-sim/experiments/campaign/tally.ts';
import { JUDGED } from '../components/outcomes.ts';
import type { SharedOutcome } from './scopes.ts';

export interface Bin {
  key: string;
  counts: Partial<Record<SharedOutcome, number>>;
  trials: number;
}

/** Only trials with one of `outcomes` count, as in the campaign's shares. */
export function binsOf(
  tallies: Pick<Tally, 'key' | 'outcome' | 'count'>[],
  outcomes: readonly SharedOutcome[] = JUDGED,
): Bin[] {
  const bins = [...Map.groupBy(tallies, ({ key }) => key)].map(([key, some]): Bin => {
    const countOf = (outcome: SharedOutcome): number =>
      some.reduce((sum, tally) => sum + (tally.outcome === outcome ? tally.count : 0), 0);
    const counts = Object.fromEntries(outcomes.map((outcome) => [outcome, countOf(outcome)]));
    return { key, counts, trials: outcomes.reduce((sum, outcome) => sum + counts[outcome], 0) };
  });
  return bins.filter(({ trials }) => trials > 0);
}

export const inOrder = (bins: Bin[]): Bin[] => bins.toSorted((a, b) => Number(a.key) - Number(b.key));

/** From 0 to the last, with an empty bin for each number that has none, so that the axis is even. */
export function withoutGaps(bins: Bin[]): Bin[] {
  const length = 1 + Math.max(-1, ...bins.map(({ key }) => Number(key)));
  return Array.from(
    { length },
    (_, at) => bins.find(({ key }) => Number(key) === at) ?? { key: String(at), counts: {}, trials: 0 },
  );
}

const unmasked = ({ trials, counts }: Bin): number =>
  trials - (counts.masked ?? 0) - (counts['not-injected'] ?? 0);

/** Those with the most faults that were not masked come first. */
export const worstFirst = (bins: Bin[]): Bin[] =>
  bins.toSorted((a, b) => unmasked(b) - unmasked(a) || b.trials - a.trials);
