import type { CampaignSummary, Shares, SiteSummary } from '../../src-sim/experiments/campaign/summary.ts';
import { JUDGED } from '../components/outcomes.ts';

export const ALL_STORAGE = 'storage';

export const judgedOf = ({ counts }: SiteSummary): number =>
  JUDGED.reduce((sum, outcome) => sum + counts[outcome], 0);

/** Whether its shares rest on any trial. */
export const isJudged = (site: SiteSummary): boolean => judgedOf(site) > 0;

/** What a campaign has shares of: all its storage together, and each site. */
export function scopesOf({
  storage,
  sites,
}: CampaignSummary): { id: string; label: string; shares: Shares }[] {
  const isTotalled = storage && sites.filter(({ kind }) => kind === 'storage').length > 1;
  return [
    ...(isTotalled
      ? [{ id: ALL_STORAGE, label: 'All storage, weighted by size', shares: storage.shares }]
      : []),
    ...sites.map(({ id, shares }) => ({ id, label: id, shares })),
  ];
}
