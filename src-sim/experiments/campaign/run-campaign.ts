/** A whole campaign in the calling thread, for scripts. It gives the same trials and estimates as the application. */
import { Program, type ProgramInputs } from '../../program/program.ts';
import { SIMULATOR_VERSION } from '../../version.ts';
import { type Experiment, InvalidExperiment, resolveExperiment } from '../experiment.ts';
import type { RunResult } from '../result.ts';
import { Simulation } from '../simulation.ts';
import { instabilityOf } from './instability.ts';
import { baselineOf, type CampaignPlan, type CampaignReport, reportOf, weigherOf } from './plan.ts';
import { drawFaults, FaultPool, firstWanted } from './precision/draws.ts';
import type { Sampling } from './precision/goal.ts';
import { Steering } from './precision/steering.ts';
import { isByPrecision } from './settings.ts';
import type { CampaignSummary } from './summary.ts';
import { type Campaign, outputUnder, PERTURBATIONS, surveyOf } from './survey.ts';
import { tallyAll } from './tally.ts';
import { campaignProblems } from './targets.ts';
import { TrialRunner } from './trial-runner.ts';
import type { SettledTrial, Trial } from './trial.ts';

export interface CampaignOptions {
  /** False simulates every trial from start to end. It changes no result. */
  accelerate?: boolean;
  /** The result for the unprotected machine. As in a sweep, `relativePrecision` is then of its estimate, if that is larger. */
  baseline?: CampaignSummary;
  /** Called as trials finish. In a campaign by precision, `planned` is a forecast. */
  onProgress?(finished: number, planned: number): void;
}

/** The keys are those that `faultline run --json` prints of a campaign. */
export interface CampaignResult extends CampaignSummary, Omit<CampaignReport, 'summary'> {
  finished: number;
  trials: Trial[];
  faultFree: RunResult;
  simulatorVersion: string;
  experiment: Campaign;
}

type Opened = Parameters<typeof drawFaults>[0];

/** Trials that are pruned in one pass over the fault-free run. */
const BATCH = 5000;

function runEqually({ survey, runner }: Opened, { onProgress }: CampaignOptions): SettledTrial[] {
  const settled: SettledTrial[] = [];
  while (settled.length < survey.trials) {
    const indices = Array.from(
      { length: Math.min(BATCH, survey.trials - settled.length) },
      (_, i) => settled.length + i,
    );
    const pruned = new Map(runner.prune(indices).map((one) => [one.trial.index, one]));
    for (const index of indices) {
      settled.push(pruned.get(index) ?? runner.run(index));
      onProgress?.(settled.length, survey.trials);
    }
  }
  return settled;
}

function runByPrecision(
  opened: Opened,
  { baseline, onProgress }: CampaignOptions,
): [SettledTrial[], Sampling] {
  const { campaign, survey, runner } = opened;
  const { census, drawn } = drawFaults(opened, firstWanted(campaign, survey));
  const sampling = { census, baseline: baseline && baselineOf(baseline) };
  const steering = new Steering(campaign.campaign, survey, sampling);
  const pool = new FaultPool();
  pool.add(drawn);
  const settled: SettledTrial[] = [];
  while (!steering.isOver) {
    const [draw] = steering.needed();
    const next = pool.take(draw);
    if (!next) {
      pool.add(drawFaults(opened, pool.shortfall(steering, draw), census).drawn);
      continue;
    }
    steering.offer(draw, next.pruned ?? runner.run(0, next.fault));
    settled.push(...steering.take());
    onProgress?.(steering.finished, steering.planned);
  }
  return [settled, { ...sampling, ending: steering.ending }];
}

/** `experiment` is as written or as resolved, and has a `campaign`. Throws InvalidExperiment or InputError on bad input. */
export function runCampaign(
  experiment: Experiment | object,
  inputs: ProgramInputs,
  options: CampaignOptions = {},
): CampaignResult {
  const campaign = resolveExperiment(experiment) as Campaign;
  if (!campaign.campaign)
    throw new InvalidExperiment([
      { path: ['campaign'], message: 'there is none; add one such as { precision: 1% }, or use Run' },
    ]);
  const program = new Program(inputs);
  const problems = campaignProblems(new Simulation(campaign, program), campaign.campaign);
  if (problems.length > 0) throw new InvalidExperiment(problems);

  const { survey, result, judged } = surveyOf(campaign, program);
  const perturbed = PERTURBATIONS.map((number) => outputUnder(campaign, program, number));
  const runner = new TrialRunner(campaign, program, survey, options.accelerate !== false);
  const opened = { campaign, program, survey, runner };
  const [settled, sampling] = isByPrecision(campaign.campaign)
    ? runByPrecision(opened, options)
    : [runEqually(opened, options)];

  const plan: CampaignPlan = { survey, warnings: [instabilityOf(judged, perturbed) ?? []].flat(), sampling };
  const tallies = tallyAll(settled, survey);
  const { summary, ...report } = reportOf(campaign, plan, tallies, SIMULATOR_VERSION);
  const weigher = weigherOf(campaign, plan, tallies);
  return {
    finished: settled.length,
    ...summary,
    ...report,
    trials: settled.map(({ trial }) => weigher.trial(trial)),
    faultFree: result,
    simulatorVersion: SIMULATOR_VERSION,
    experiment: campaign,
  };
}
