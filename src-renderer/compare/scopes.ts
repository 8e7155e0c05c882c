import type { Compared } from '../../src-main/lab/api.ts';
import type { SiteSummary } from '../../src-sim/experiments/campaign/summary.ts';
import { isJudged } from '../campaign/scopes.ts';

export interface Scope {
  label: string;
  isStorage: boolean;
  /** The campaigns that have trials there, by their places in the comparison. */
  members: (Pick<SiteSummary, 'shares' | 'expectedFailures'> & { place: number })[];
}

/** All storage together, and then each site. */
export function scopesOf({ summaries }: Compared): Scope[] {
  const storage = summaries.flatMap((summary, place) =>
    summary?.storage && summary.sites.every((site) => site.kind !== 'storage' || isJudged(site))
      ? { ...summary.storage, place }
      : [],
  );
  const sites = summaries.flatMap((summary, place) =>
    (summary?.sites ?? []).filter(isJudged).map((site) => ({ ...site, place })),
  );
  return [
    { label: 'All storage', isStorage: true, members: storage },
    ...[...Map.groupBy(sites, ({ id }) => id)].map(([label, members]) => ({
      label,
      isStorage: members[0].kind === 'storage',
      members,
    })),
  ].filter(({ members }) => members.length > 0);
}
