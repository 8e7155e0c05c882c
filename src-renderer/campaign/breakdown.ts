/** Turns a campaign's tallies into the bars of a chart. */
import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
import type { Tally } from '../../src-sim/experiments/campaign/tally.ts';
import { JUDGED } from '../components/outcomes.ts';
import { ALL_STORAGE, ALL_TRIALS, OUTSIDE_STORAGE, type SharedOutcome } from './scopes.ts';

export interface Bin {
  key: string;
  /** What each outcome counts for: its trials' weights in a campaign by precision, and else their number. */
  masses: Partial<Record<SharedOutcome, number>>;
  /** Their sum. */
  mass: number;
  trials: number;
}

/** Only trials with one of `outcomes` count, as in the campaign's shares. */
export function binsOf(
  tallies: Pick<Tally, 'key' | 'outcome' | 'count' | 'weight'>[],
  outcomes: readonly SharedOutcome[] = JUDGED,
): Bin[] {
  const bins = new Map<string, Bin>();
  for (const { key, outcome, count, weight = count } of tallies) {
    if (outcome === 'error' || !outcomes.includes(outcome) || count === 0) continue;
    const { masses, mass, trials } = bins.get(key) ?? emptyBin(key);
    masses[outcome] = (masses[outcome] ?? 0) + weight;
    bins.set(key, { key, masses, mass: mass + weight, trials: trials + count });
  }
  return [...bins.values()];
}

const emptyBin = (key: string): Bin => ({ key, masses: {}, mass: 0, trials: 0 });

export const inOrder = (bins: Bin[]): Bin[] => bins.toSorted((a, b) => Number(a.key) - Number(b.key));

/** From 0 to the last, with an empty bin for each number that has none, so that the axis is even. */
export function withoutGaps(bins: Bin[]): Bin[] {
  const length = 1 + Math.max(-1, ...bins.map(({ key }) => Number(key)));
  return Array.from(
    { length },
    (_, at) => bins.find(({ key }) => Number(key) === at) ?? emptyBin(String(at)),
  );
}

const unmasked = ({ mass, masses }: Bin): number =>
  mass - (masses.masked ?? 0) - (masses['not-injected'] ?? 0);

/** Those with the most faults that were not masked come first. */
export const worstFirst = (bins: Bin[]): Bin[] =>
  bins.toSorted((a, b) => unmasked(b) - unmasked(a) || b.mass - a.mass);

/** Sites whose tallies can be added up. */
export interface SiteGroup {
  id: string;
  label: string;
  sites: string[];
  /** What its weights are shares of. */
  whole: string;
}

/** A weight is a share of the faults in storage or of those outside it, so the two are never added together. */
export function groupsOf({ sites, precision, pooled }: CampaignSummary): SiteGroup[] {
  const idsOf = (isStorage: boolean): string[] =>
    sites.filter(({ kind }) => (kind === 'storage') === isStorage).map(({ id }) => id);
  if ((precision?.totals.length ?? 1) === 1) {
    const whole = pooled.shares['not-injected'] ? 'all runs' : 'all faults';
    return [{ id: ALL_TRIALS, label: 'All sites', sites: pooled.sites, whole }];
  }
  return [
    { id: ALL_STORAGE, label: 'All storage', sites: idsOf(true), whole: 'all faults in storage' },
    {
      id: OUTSIDE_STORAGE,
      label: 'Events and components',
      sites: idsOf(false),
      whole: 'all faults outside storage',
    },
  ];
}
