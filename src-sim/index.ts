/** The simulator as a library. These exports keep working from release to release. */
export { InputError } from './errors.ts';
export { type BenchExperiment, BenchRun, resolveBench } from './experiments/bench/experiment.ts';
export {
  type CampaignOptions,
  type CampaignResult,
  runCampaign,
} from './experiments/campaign/run-campaign.ts';
export { CATALOGUE, type Catalogue } from './experiments/catalogue.ts';
export { type Experiment, InvalidExperiment, resolveExperiment } from './experiments/experiment.ts';
export type { Outcome } from './experiments/outcomes.ts';
export type { RunResult } from './experiments/result.ts';
export { Run } from './experiments/run.ts';
export type { Fault } from './faults/fault.ts';
export type { ProgramInputs } from './program/program.ts';
export { expandSweep } from './experiments/sweep.ts';
