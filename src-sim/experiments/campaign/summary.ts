import { total } from '../simulation.ts';
import { type Estimate, normalBound, weightedSum, wilson } from './intervals.ts';
import type { CampaignSettings } from './settings.ts';
import type { SiteSpace, Survey } from './survey.ts';
import { binWidthAt, DISTRIBUTIONS, type Tally } from './tally.ts';
import { type Settling, TRIAL_OUTCOMES, type TrialOutcome } from './trial.ts';

export type Counts = Record<TrialOutcome, number>;

/** The outcomes of a trial in which a fault struck, and which the simulator saw through. */
export const JUDGED = ['masked', 'recovered', 'due', 'sdc', 'crash', 'hang'] as const;
export const FAILURES = ['due', 'sdc', 'crash', 'hang'] as const;
/** `failure` is the four failing outcomes together. */
export const SHARES = [...JUDGED, 'failure'] as const;
export type Shares = Record<(typeof SHARES)[number], Estimate> & {
  /** Only for faults that arrive at a rate: the runs in which none arrived. */
  'not-injected'?: Estimate;
};

/**
 * How some trials ended. With one fault a trial, shares are of the faults that struck. With faults that arrive at a
 * rate they are of runs, so a run in which none arrived counts as one that did not fail.
 */
export interface Outcomes {
  counts: Counts;
  /** The trials that the shares are of, and how many of those failed. */
  judged: number;
  failed: number;
  shares: Shares;
}

/** The trials of several sites together, each trial with the same weight. */
export interface Pooled extends Outcomes {
  sites: string[];
}

/** For silent corruption, for detected errors, and for all failures. */
export type ByFailure<T = Estimate> = Record<'sdc' | 'due' | 'failure', T>;

export interface SiteSummary extends Omit<SiteSpace, 'strata'>, Outcomes {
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
  shares: Shares;
  expectedFailures: Estimate;
  fit?: ByFailure;
  /** In hours; null where no failure bounds it. */
  mttf?: ByFailure<Record<keyof Estimate, number | null>>;
}

export interface Distribution {
  count: number;
  /** From `from` up to, and not including, `to` cycles. */
  bins: { from: number; to: number; count: number }[];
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
}

const recordOf = <Key extends string, T>(keys: readonly Key[], valueOf: (key: Key) => T): Record<Key, T> =>
  Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<Key, T>;
const byFailure = <T>(valueOf: (key: keyof ByFailure) => T): ByFailure<T> =>
  recordOf(['sdc', 'due', 'failure'], valueOf);
const sumOf = (tallies: Tally[], isCounted: (tally: Tally) => boolean): number =>
  total(tallies.filter(isCounted).map(({ count }) => count));

export const countsOf = (tallies: Tally[]): Counts =>
  recordOf(TRIAL_OUTCOMES, (outcome) => sumOf(tallies, (tally) => tally.outcome === outcome));

function outcomesOf(counts: Counts, z: number, isAtRate: boolean): Outcomes {
  const among = (outcomes: readonly TrialOutcome[]): number =>
    total(outcomes.map((outcome) => counts[outcome]));
  const unstruck = isAtRate ? (['not-injected'] as const) : [];
  const [judged, failed] = [among([...JUDGED, ...unstruck]), among(FAILURES)];
  const shareOf = (key: keyof Shares): Estimate =>
    wilson(key === 'failure' ? failed : counts[key], judged, z);
  return { counts, judged, failed, shares: recordOf([...SHARES, ...unstruck], shareOf) };
}

function distributionOf(tallies: Tally[]): Distribution {
  const starts = [...new Set(tallies.map(({ key }) => Number(key)))].sort((a, b) => a - b);
  const bins = starts.map((from) => ({
    from,
    to: from + binWidthAt(from),
    count: sumOf(tallies, ({ key }) => Number(key) === from),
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

export function summarise(
  { confidence, rawFit, model, meanInterval }: CampaignSettings,
  survey: Survey,
  tallies: Tally[],
): CampaignSummary {
  const trials = tallies.filter(({ dimension }) => dimension === 'settling');
  const z = normalBound(confidence);
  const outcomesAt = (ids: string[]): Outcomes =>
    outcomesOf(countsOf(trials.filter(({ site }) => ids.includes(site))), z, Boolean(meanInterval));
  const pool = (some: SiteSummary[]): Pooled => {
    const ids = some.map(({ id }) => id);
    return { sites: ids, ...outcomesAt(ids) };
  };
  const sites = survey.sites.map(({ id, kind, bits, size }): SiteSummary => {
    const outcomes = outcomesAt([id]);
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
      distributionOf(tallies.filter(({ dimension }) => dimension === name)),
    ),
    settled: recordOf(['simulated', 'converged', 'pruned'], (how) => sumOf(trials, ({ key }) => key === how)),
  };
}
