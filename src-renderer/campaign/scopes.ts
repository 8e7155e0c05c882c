import type { CampaignSummary, Shares, SiteSummary } from '../../src-sim/experiments/campaign/summary.ts';
import { JUDGED } from '../components/outcomes.ts';

export const ALL_STORAGE = 'storage';
export const OUTSIDE_STORAGE = 'outside storage';
export const ALL_TRIALS = 'all';
/** What the pooled shares of a campaign by precision are: the means of its sites' shares. */
export const EACH_SITE_EQUALLY = 'All sites, counted equally';

export type SharedOutcome = Exclude<keyof Shares, 'failure'>;

/** The outcomes whose shares sum to the whole. Under faults that arrive at a rate, some runs have no fault. */
export const outcomesIn = (...shares: Shares[]): readonly SharedOutcome[] =>
  shares.some((one) => one['not-injected']) ? [...JUDGED, 'not-injected'] : JUDGED;

/** Whether its shares rest on any trial, or need none because no bit in it is live. */
export const isJudged = ({ judged, liveShare }: Pick<SiteSummary, 'judged' | 'liveShare'>): boolean =>
  judged > 0 || liveShare === 0;

type Totals = Partial<Pick<CampaignSummary, 'storage' | 'pooled' | 'outsideStorage'>>;

/** Whether the totals of storage, weighted by size, cover every site of a campaign. */
export const isAllStorage = ({ storage, outsideStorage }: Totals): boolean =>
  storage !== undefined && outsideStorage === undefined;

/** The totals of storage, once any trial there has been judged. Until then their intervals span everything. */
export const storageOf = ({ storage, pooled, outsideStorage }: Totals): Totals['storage'] =>
  isJudged({ judged: (pooled?.judged ?? 0) - (outsideStorage?.judged ?? 0), liveShare: storage?.liveShare })
    ? storage
    : undefined;

export interface Scope {
  id: string;
  label: string;
  shares: Shares;
}

/** What a campaign has shares of: its totals, and then each site. A total of one site is left to that site. */
export function scopesOf(summary: CampaignSummary): Scope[] {
  const { storage, outsideStorage, pooled, sites, precision } = summary;
  const stored = sites.filter(({ kind }) => kind === 'storage').length;
  // A campaign by precision estimates storage and the other sites apart.
  const isSplit = precision && storage && outsideStorage;
  const totals = [
    sites.length > 1 &&
      !isAllStorage(summary) &&
      !isSplit && {
        id: ALL_TRIALS,
        label: precision ? EACH_SITE_EQUALLY : 'All trials, unweighted',
        shares: pooled.shares,
      },
    storage &&
      stored > 1 && { id: ALL_STORAGE, label: 'All storage, weighted by size', shares: storage.shares },
    isSplit &&
      outsideStorage.sites.length > 1 && {
        id: OUTSIDE_STORAGE,
        label: 'Other sites, counted equally',
        shares: outsideStorage.shares,
      },
  ];
  return [
    ...totals.flatMap((total) => total || []),
    ...sites.map(({ id, shares }) => ({ id, label: id, shares })),
  ];
}
