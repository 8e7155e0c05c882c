import type { Compared } from '../../src-main/lab/api.ts';
import type { SiteSummary } from '../../src-sim/experiments/campaign/summary.ts';
import { EACH_SITE_EQUALLY, isAllStorage, isJudged } from '../campaign/scopes.ts';

export const ALL_STORAGE = 'All storage';
export const ALL_TRIALS = 'All trials, unweighted';

export interface Scope {
  label: string;
  isStorage: boolean;
  /** The campaigns that have trials there, by their places in the comparison. */
  members: (Pick<SiteSummary, 'shares' | 'expectedFailures'> & { place: number })[];
}

/** Every site, where the totals of storage would leave some out; all storage together; and then each site. */
export function scopesOf({ summaries }: Compared): Scope[] {
  const storage = summaries.flatMap((summary, place) =>
    summary?.storage && summary.sites.every((site) => site.kind !== 'storage' || isJudged(site))
      ? { ...summary.storage, place }
      : [],
  );
  const sites = summaries.flatMap((summary, place) =>
    (summary?.sites ?? []).filter(isJudged).map((site) => ({ ...site, place })),
  );
  const isPooled = summaries.some((summary) => summary && summary.sites.length > 1 && !isAllStorage(summary));
  const pooled = summaries.flatMap((summary, place) =>
    isPooled && summary && isJudged(summary.pooled) ? { shares: summary.pooled.shares, place } : [],
  );
  return [
    {
      label: summaries.some((summary) => summary?.precision) ? EACH_SITE_EQUALLY : ALL_TRIALS,
      isStorage: false,
      members: pooled,
    },
    { label: ALL_STORAGE, isStorage: true, members: storage },
    ...[...Map.groupBy(sites, ({ id }) => id)].map(([label, members]) => ({
      label,
      isStorage: members[0].kind === 'storage',
      members,
    })),
  ].filter(({ members }) => members.length > 0);
}
