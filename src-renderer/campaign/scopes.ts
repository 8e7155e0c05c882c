import type { CampaignSummary, Shares, SiteSummary } from '../../src-sim/experiments/campaign/summary.ts';
import { JUDGED } from '../components/outcomes.ts';

export const ALL_STORAGE = 'storage';
export const ALL_TRIALS = 'all';

export type SharedOutcome = Exclude<keyof Shares, 'failure'>;

/** The outcomes whose shares sum to the whole. Under faults that arrive at a rate, some runs have no fault. */
export const outcomesIn = (...shares: Shares[]): readonly SharedOutcome[] =>
  shares.some((one) => one['not-injected']) ? [...JUDGED, 'not-injected'] : JUDGED;

/** Whether its shares rest on any trial. */
export const isJudged = ({ judged }: Pick<SiteSummary, 'judged'>): boolean => judged > 0;

type Totals = Partial<Pick<CampaignSummary, 'storage' | 'pooled' | 'outsideStorage'>>;

/** Whether the totals of storage, weighted by size, cover every site of a campaign. */
export const isAllStorage = ({ storage, outsideStorage }: Totals): boolean =>
  storage !== undefined && outsideStorage === undefined;

/** The totals of storage, once any trial there has been judged. Until then their intervals span everything. */
export const storageOf = ({ storage, pooled, outsideStorage }: Totals): Totals['storage'] =>
  (pooled?.judged ?? 0) > (outsideStorage?.judged ?? 0) ? storage : undefined;

/** What a campaign has shares of. The first covers every site. */
export function scopesOf(summary: CampaignSummary): { id: string; label: string; shares: Shares }[] {
  const { storage, pooled, sites } = summary;
  const isTotalled = storage && sites.filter(({ kind }) => kind === 'storage').length > 1;
  return [
    ...(sites.length > 1 && !isAllStorage(summary)
      ? [{ id: ALL_TRIALS, label: 'All trials, unweighted', shares: pooled.shares }]
      : []),
    ...(isTotalled
      ? [{ id: ALL_STORAGE, label: 'All storage, weighted by size', shares: storage.shares }]
      : []),
    ...sites.map(({ id, shares }) => ({ id, label: id, shares })),
  ];
}
