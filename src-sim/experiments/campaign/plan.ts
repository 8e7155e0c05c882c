/** What is known of a campaign apart from its trials, and what follows from that and their tallies. */
import type { Census } from './census/census.ts';
import { type FaultModel, faultModelsOf } from './fault-models.ts';
import { headlineOf } from './headline.ts';
import { methodOf } from './method.ts';
import { WeightedEstimator } from './precision/estimator.ts';
import type { Sampling } from './precision/goal.ts';
import { shortfallOf } from './precision/wording.ts';
import { plural } from '../../text.ts';
import { type CampaignSummary, summarise } from './summary.ts';
import type { Campaign, Survey } from './survey.ts';
import type { Tally } from './tally.ts';
import type { Trial } from './trial.ts';

export interface CampaignPlan {
  survey: Survey;
  warnings: string[];
  /** Only of a campaign by precision. */
  sampling?: Sampling;
}

export interface CampaignReport {
  window: Survey['window'];
  summary: CampaignSummary;
  /** The result in words that a person could quote. */
  headline: string;
  /** A paragraph for a paper's method section. */
  method: string;
  /** What a fault does at each site. */
  faultModels: FaultModel[];
  /** null unless a census followed some site. */
  census: Census | null;
  /** Reasons to distrust it. */
  warnings: string[];
}

/** `tallies` has those of `settling` and of the distributions. `version` is that of the simulator that ran it. */
export function reportOf(
  experiment: Campaign,
  plan: CampaignPlan,
  tallies: Tally[],
  version: string,
): CampaignReport {
  const { survey, sampling } = plan;
  const summary = summarise(experiment.campaign, survey, tallies, sampling);
  const { error } = summary.counts;
  const doubts = [
    error > 0 &&
      `the simulator failed in ${plural(error, 'trial')}, which no share counts; that is a bug in Faultline`,
    sampling?.census.isVoid &&
      "there is no census, since watching every access changed this machine's timing; the estimates hold, but take more trials",
    shortfallOf(summary.precision),
  ];
  return {
    window: survey.window,
    summary,
    headline: headlineOf(summary),
    method: methodOf(experiment, survey, summary, version),
    faultModels: faultModelsOf(experiment, survey.sites),
    census: sampling && Object.keys(sampling.census.sites).length > 0 ? sampling.census : null,
    warnings: [...plan.warnings, ...doubts.filter((doubt): doubt is string => Boolean(doubt))],
  };
}

/** Adds their weights to a campaign's trials and tallies, if it is by precision. `tallies` has those of `settling`. */
export function weigherOf(
  { campaign }: Campaign,
  { survey, sampling }: CampaignPlan,
  tallies: Tally[],
): { trial(trial: Trial): Trial; tally(tally: Tally): Tally } {
  if (!sampling) return { trial: (trial) => trial, tally: (tally) => tally };
  const trials = tallies.filter(({ dimension }) => dimension === 'settling');
  const estimator = new WeightedEstimator(campaign, survey, sampling, trials);
  return {
    trial: (trial) => ({ ...trial, weight: estimator.weightOf(trial.fault.site, trial.outcome) }),
    tally: (tally) => ({ ...tally, weight: tally.count * estimator.weightOf(tally.site, tally.outcome) }),
  };
}

/** What a sweep's baseline gives the relative precision of its other campaigns. */
export const baselineOf = ({ storage, outsideStorage, pooled }: CampaignSummary): Sampling['baseline'] => ({
  storage: storage?.expectedFailures.value,
  others: (storage ? outsideStorage : pooled)?.shares.failure.value,
});
