import { total } from '../simulation.ts';
import { type Estimate, type Figure, normalBound, weightedSum, wilson } from './intervals.ts';
import {
  among,
  type Counts,
  countsOf,
  FAILURES,
  JUDGED,
  type Outcomes,
  recordOf,
  shareKeysOf,
  SHARES,
  type Shares,
  sumOf,
} from './outcome-counts.ts';
import { type PrecisionSummary, WeightedEstimator } from './precision/estimator.ts';
import type { Sampling } from './precision/goal.ts';
import type { CampaignSettings } from './settings.ts';
import type { SiteSpace, Survey } from './survey.ts';
import { binWidthAt, DISTRIBUTIONS, type Tally } from './tally.ts';
import type { Settling } from './trial.ts';

export { type Counts, countsOf, FAILURES, JUDGED, type Outcomes, SHARES, type Shares };

/** The trials of several sites together, each site with the same weight. */
export interface Pooled extends Outcomes {
  sites: string[];
}

/** For silent corruption, for detected errors, and for all failures. */
export type ByFailure<T = Estimate> = Record<'sdc' | 'due' | 'failure', T>;

export interface SiteSummary extends Omit<SiteSpace, 'strata'>, Outcomes {
  /** From a census: the share of its flips that are live, which bounds its AVF. Absent where all count as live. */
  liveShare?: number;
  /** The site's size times its share of failures: bit-cycles for storage. Absent for faults that arrive at a rate. */
  expectedFailures?: Estimate;
  /** These two are for flips in storage only. */
  avf?: ByFailure;
  fit?: ByFailure;
}

/** All the chosen storage together, each site weighted by its size. */
export interface StorageSummary {
  bits: number;
  size: number;
  /** From a census: the share of its flips that are live, which bounds its AVF. */
  liveShare?: number;
  shares: Shares;
  expectedFailures: Estimate;
  fit?: ByFailure;
  /** In hours; null where no failure bounds it. */
  mttf?: ByFailure<Record<Figure, number | null>>;
}

export interface Distribution {
  count: number;
  /** From `from` up to, and not including, `to` cycles. In a campaign by precision, go by `weight` and not by `count`. */
  bins: { from: number; to: number; count: number; weight?: number }[];
}

export interface CampaignSummary {
  /** Of trials as they fell, unweighted. */
  counts: Counts;
  sites: SiteSummary[];
  /** Every site. */
  pooled: Pooled;
  /** The event and component sites, if there are any. */
  outsideStorage?: Pooled;
  /** Event and component sites are no part of it. Absent for faults that arrive at a rate. */
  storage?: StorageSummary;
  distributions: Record<(typeof DISTRIBUTIONS)[number], Distribution>;
  settled: Record<Settling, number>;
  /** Only of a campaign by precision. */
  precision?: PrecisionSummary;
}

const byFailure = <T>(valueOf: (key: keyof ByFailure) => T): ByFailure<T> =>
  recordOf(['sdc', 'due', 'failure'], valueOf);

/** Where every site has the same number of trials, shares are plain ratios. */
function equalOutcomesOf(counts: Counts, { confidence, meanInterval }: CampaignSettings): Outcomes {
  const unstruck = meanInterval ? (['not-injected'] as const) : [];
  const [judged, failed] = [among(counts, [...JUDGED, ...unstruck]), among(counts, FAILURES)];
  const z = normalBound(confidence);
  const shareOf = (key: keyof Shares): Estimate =>
    wilson(key === 'failure' ? failed : counts[key], judged, z);
  return { counts, judged, failed, shares: recordOf(shareKeysOf(Boolean(meanInterval)), shareOf) };
}

function distributionOf(tallies: Tally[], weighted: WeightedEstimator | undefined): Distribution {
  const bins = [...Map.groupBy(tallies, ({ key }) => Number(key))]
    .sort(([a], [b]) => a - b)
    .map(([from, some]) => ({
      from,
      to: from + binWidthAt(from),
      count: sumOf(some, () => true),
      ...(weighted && {
        // Sorted, so that rounding does not depend on the order of the tallies.
        weight: total(
          some
            .map(({ site, outcome, count }) => count * weighted.weightOf(site, outcome))
            .sort((a, b) => a - b),
        ),
      }),
    }));
  return { count: total(bins.map(({ count }) => count)), bins };
}

function storageSummary(sites: SiteSummary[], rawFit: number): StorageSummary {
  const size = total(sites.map((site) => site.size));
  const sum = (weightOf: (site: SiteSummary) => number, key: (typeof SHARES)[number]): Estimate =>
    weightedSum(sites.map((site) => [weightOf(site), site.shares[key]]));
  const fit = sites[0].fit && byFailure((key) => sum(({ bits }) => bits * rawFit, key));
  const hours = (rate: number): number | null => (rate > 0 ? 1e9 / rate : null);
  return {
    bits: total(sites.map(({ bits }) => bits)),
    size,
    ...(sites.some(({ liveShare }) => liveShare !== undefined) && {
      liveShare: total(sites.map((site) => site.size * (site.liveShare ?? 1))) / size,
    }),
    shares: recordOf(SHARES, (key) => sum((site) => site.size / size, key)),
    expectedFailures: sum((site) => site.size, 'failure'),
    fit,
    mttf:
      fit &&
      byFailure((key) => ({
        value: hours(fit[key].value),
        low: hours(fit[key].high),
        high: hours(fit[key].low),
      })),
  };
}

/** `sampling` is there for a campaign by precision. */
export function summarise(
  settings: CampaignSettings,
  survey: Survey,
  tallies: Tally[],
  sampling?: Sampling,
): CampaignSummary {
  const { rawFit, model, meanInterval } = settings;
  const trials = tallies.filter(({ dimension }) => dimension === 'settling');
  const weighted = sampling && new WeightedEstimator(settings, survey, sampling, trials);
  const outcomesAt = (ids: string[]): Outcomes =>
    weighted?.ofSites(ids) ??
    equalOutcomesOf(countsOf(trials.filter(({ site }) => ids.includes(site))), settings);
  const pool = (some: SiteSummary[]): Pooled => {
    const ids = some.map(({ id }) => id);
    return { sites: ids, ...outcomesAt(ids) };
  };
  const sites = survey.sites.map(({ id, kind, bits, size }): SiteSummary => {
    const outcomes = weighted?.ofSite(id) ?? outcomesAt([id]);
    const { shares } = outcomes;
    const site = {
      id,
      kind,
      bits,
      size,
      ...outcomes,
      expectedFailures: meanInterval ? undefined : weightedSum([[size, shares.failure]]),
    };
    if (kind !== 'storage' || model !== 'flip' || meanInterval) return site;
    return {
      ...site,
      avf: byFailure((key) => shares[key]),
      fit: byFailure((key) => weightedSum([[bits * rawFit, shares[key]]])),
    };
  });
  const stored = sites.filter(({ kind }) => kind === 'storage');
  const others = sites.filter(({ kind }) => kind !== 'storage');
  return {
    counts: countsOf(trials),
    sites,
    pooled: pool(sites),
    outsideStorage: others.length > 0 ? pool(others) : undefined,
    storage: stored.length > 0 && !meanInterval ? storageSummary(stored, rawFit) : undefined,
    distributions: recordOf(DISTRIBUTIONS, (name) =>
      distributionOf(
        tallies.filter(({ dimension }) => dimension === name),
        weighted,
      ),
    ),
    settled: recordOf(['simulated', 'converged', 'pruned'], (how) => sumOf(trials, ({ key }) => key === how)),
    ...(weighted && { precision: weighted.precision }),
  };
}
