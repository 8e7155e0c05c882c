/** Turns a campaign's tallies into the bars of a chart. */
import type { Tally } from '../../src-sim/experiments/campaign/tally.ts';
import { JUDGED } from '../components/outcomes.ts';

export type Judged = (typeof JUDGED)[number];

export interface Bin {
  key: string;
  counts: Record<Judged, number>;
  trials: number;
}

/** Trials that struck nothing, or in which the simulator failed, are left out, as they are of every share. */
export function binsOf(tallies: Pick<Tally, 'key' | 'outcome' | 'count'>[]): Bin[] {
  const bins = [...Map.groupBy(tallies, ({ key }) => key)].map(([key, some]): Bin => {
    const countOf = (outcome: Judged): number =>
      some.reduce((sum, tally) => sum + (tally.outcome === outcome ? tally.count : 0), 0);
    const counts = Object.fromEntries(JUDGED.map((outcome) => [outcome, countOf(outcome)])) as Bin['counts'];
    return { key, counts, trials: JUDGED.reduce((sum, outcome) => sum + counts[outcome], 0) };
  });
  return bins.filter(({ trials }) => trials > 0);
}

export const inOrder = (bins: Bin[]): Bin[] => bins.toSorted((a, b) => Number(a.key) - Number(b.key));

/** From 0 to the last, with an empty bin for each number that has none, so that the axis is even. */
export function withoutGaps(bins: Bin[]): Bin[] {
  const counts = Object.fromEntries(JUDGED.map((outcome) => [outcome, 0])) as Bin['counts'];
  const length = 1 + Math.max(-1, ...bins.map(({ key }) => Number(key)));
  return Array.from(
    { length },
    (_, at) => bins.find(({ key }) => Number(key) === at) ?? { key: String(at), counts, trials: 0 },
  );
}

/** Those with the most trials that were not masked come first. */
export const worstFirst = (bins: Bin[]): Bin[] =>
  bins.toSorted((a, b) => b.trials - b.counts.masked - (a.trials - a.counts.masked) || b.trials - a.trials);
