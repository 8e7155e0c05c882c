import {
  outputUnder,
  type Campaign,
  type Survey,
  surveyOf,
} from '../../src-sim/experiments/campaign/survey.ts';
import type { Census } from '../../src-sim/experiments/campaign/census/census.ts';
import { drawFaults, type Wanted } from '../../src-sim/experiments/campaign/precision/draws.ts';
import { TrialRunner } from '../../src-sim/experiments/campaign/trial-runner.ts';
import { bareTrial, type SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import { PatternTooSlow } from '../../src-sim/experiments/ignoring/patterns.ts';
import type { Observation } from '../../src-sim/experiments/outcomes.ts';
import type { Fault } from '../../src-sim/faults/fault.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';

/** A trial to simulate. Without a fault, it has the one that equal sampling gives its number. */
export interface TrialOrder {
  index: number;
  fault?: Fault;
}

/** What a simulator process does for campaigns. Those after `open` are for the campaign that it has opened. */
export interface CampaignApi {
  survey(campaign: Campaign, inputs: ProgramInputs): ReturnType<typeof surveyOf>;
  perturb(campaign: Campaign, inputs: ProgramInputs, perturbation: number): Observation;
  open(campaign: Campaign, inputs: ProgramInputs, survey: Survey, isAccelerated: boolean): void;
  prune(indices: number[]): SettledTrial[];
  drawFaults(wanted: Wanted, known?: Census): ReturnType<typeof drawFaults>;
  runTrials(orders: TrialOrder[]): SettledTrial[];
  /** For a trial that no process survives. */
  giveUp(order: TrialOrder): SettledTrial;
}

export function createCampaignService(): CampaignApi {
  let opened: { campaign: Campaign; program: Program; survey: Survey };
  let build: () => TrialRunner;
  let runner: TrialRunner;
  const giveUp = ({ index, fault }: TrialOrder): SettledTrial => ({
    trial: bareTrial(index, 'error', fault ?? runner.faultOf(index)),
    settling: 'simulated',
  });
  return {
    survey: (campaign, inputs) => surveyOf(campaign, new Program(inputs)),
    perturb: (campaign, inputs, perturbation) => outputUnder(campaign, new Program(inputs), perturbation),
    open(campaign, inputs, survey, isAccelerated) {
      opened = { campaign, program: new Program(inputs), survey };
      build = () => new TrialRunner(campaign, opened.program, survey, isAccelerated);
      runner = build();
    },
    prune: (indices) => runner.prune(indices),
    drawFaults: (wanted, known) => drawFaults({ ...opened, runner }, wanted, known),
    runTrials: (orders) =>
      orders.map(({ index, fault }) => {
        try {
          return runner.run(index, fault);
        } catch (error) {
          if (error instanceof PatternTooSlow) throw error;
          console.error(`The simulator failed in trial ${index}:`, error);
          // It stopped in the middle of something, which a snapshot does not undo.
          runner = build();
          return giveUp({ index, fault });
        }
      }),
    giveUp,
  };
}
