/** What a campaign by precision aims at: the totals that it estimates, and how narrow their intervals must be. */
import type { Census } from '../census/census.ts';
import { total } from '../../simulation.ts';
import { type Estimate, sampleSize } from '../intervals.ts';
import { LEAST_DEFAULT_BUDGET, MOST_TRIALS } from '../labels.ts';
import type { CampaignSettings } from '../settings.ts';
import type { SiteSpace, Survey } from '../survey.ts';

/**
 * `storage` weights its sites by their size. `others` has the sites with no size in bits, and weights them equally: the
 * event and component sites or, where faults arrive at a rate, every site.
 */
export type TotalName = 'storage' | 'others';

/** What a campaign by precision knows beyond its survey and its trials. */
export interface Sampling {
  census: Census;
  /** In a sweep: the baseline's expected failures in storage, and its share of failures at the other sites. */
  baseline?: Partial<Record<TotalName, number>>;
  /** Set when it stops, and void once it has more trials. */
  ending?: {
    trials: number;
    reason: 'precision' | 'budget';
    /** By site: an unbiased estimate of how many of that many trials fail on average. */
    failures: Record<string, number | undefined>;
  };
}

export interface WeightedSite {
  id: string;
  /** Its share of the total's faults. */
  share: number;
  /** The share of its own faults that trials are drawn from. The rest are masked. */
  live: number;
  isFollowed: boolean;
}

export interface Total {
  name: TotalName;
  sites: WeightedSite[];
  /** The baseline's estimate, as a share of this total's faults; 0 without one. */
  floor: number;
}

/** By default it is enough for any share to reach an absolute precision. */
export function budgetOf(settings: CampaignSettings): number {
  const { budget, precision } = settings;
  const enough = precision ? 1000 * Math.ceil((1.25 * sampleSize(levelOf(settings), precision)) / 1000) : 0;
  return budget ?? Math.min(MOST_TRIALS, Math.max(LEAST_DEFAULT_BUDGET, enough));
}

export function totalsOf(
  { meanInterval }: CampaignSettings,
  survey: Survey,
  { census, baseline }: Sampling,
): Total[] {
  const nameOf = ({ kind }: SiteSpace): TotalName =>
    kind === 'storage' && !meanInterval ? 'storage' : 'others';
  return [...Map.groupBy(survey.sites, nameOf)]
    .sort(([name]) => (name === 'storage' ? -1 : 1))
    .map(([name, spaces]) => {
      // An event that never occurs has no faults.
      const sizeOf = ({ size }: SiteSpace): number => (name === 'storage' ? size : Math.min(1, size));
      const size = Math.max(1, total(spaces.map(sizeOf)));
      const sites = spaces.map((space): WeightedSite => {
        const found = census.sites[space.id];
        const live = found ? Math.min(1, found.live / space.size) : 1;
        return { id: space.id, share: sizeOf(space) / size, live, isFollowed: found !== undefined };
      });
      return { name, sites, floor: (baseline?.[name] ?? 0) / (name === 'storage' ? size : 1) };
    });
}

/**
 * A campaign looks at its interval after every round, and stops when that is narrow, so it errs more often than one
 * interval would. Each interval is therefore built to err only two thirds as often as the confidence allows. With that,
 * the exact coverage of one site stays above 95% at a confidence of 95%, whatever its share of failures.
 */
export const levelOf = ({ confidence }: CampaignSettings): number => 1 - (2 / 3) * (1 - confidence);

export const halfWidthOf = ({ low, high }: Estimate): number => (high - low) / 2;

/** The half-width that a total's share of failures must reach, if it is estimated as `value`. */
export function goalOf(
  { precision, relativePrecision = 0 }: CampaignSettings,
  { floor }: Total,
  value: number,
): number {
  return precision ?? relativePrecision * Math.max(value, floor);
}
