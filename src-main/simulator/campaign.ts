import {
  outputUnder,
  type Campaign,
  type Survey,
  surveyOf,
} from '../../src-sim/experiments/campaign/survey.ts';
import { TrialRunner } from '../../src-sim/experiments/campaign/trial-runner.ts';
import { bareTrial, type SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import { PatternTooSlow } from '../../src-sim/experiments/ignoring/patterns.ts';
import type { Observation } from '../../src-sim/experiments/outcomes.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';

/** What a simulator process does for campaigns. The last three are for the campaign that it has opened. */
export interface CampaignApi {
  survey(campaign: Campaign, inputs: ProgramInputs): ReturnType<typeof surveyOf>;
  perturb(campaign: Campaign, inputs: ProgramInputs, perturbation: number): Observation;
  open(campaign: Campaign, inputs: ProgramInputs, survey: Survey, isAccelerated: boolean): void;
  prune(indices: number[]): SettledTrial[];
  runTrials(indices: number[]): SettledTrial[];
  /** For a trial that no process survives. */
  giveUp(index: number): SettledTrial;
}

export function createCampaignService(): CampaignApi {
  let build: () => TrialRunner;
  let runner: TrialRunner;
  const giveUp = (index: number): SettledTrial => ({
    trial: bareTrial(index, 'error', runner.faultOf(index)),
    settling: 'simulated',
  });
  return {
    survey: (campaign, inputs) => surveyOf(campaign, new Program(inputs)),
    perturb: (campaign, inputs, perturbation) => outputUnder(campaign, new Program(inputs), perturbation),
    open(campaign, inputs, survey, isAccelerated) {
      build = () => new TrialRunner(campaign, new Program(inputs), survey, isAccelerated);
      runner = build();
    },
    prune: (indices) => runner.prune(indices),
    runTrials: (indices) =>
      indices.map((index) => {
        try {
          return runner.run(index);
        } catch (error) {
          if (error instanceof PatternTooSlow) throw error;
          console.error(`The simulator failed in trial ${index}:`, error);
          // It stopped in the middle of something, which a snapshot does not undo.
          runner = build();
          return giveUp(index);
        }
      }),
    giveUp,
  };
}
