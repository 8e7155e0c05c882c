import { type BenchExperiment, BenchRun } from '../../src-sim/experiments/bench/experiment.ts';
import type { BenchPlan, FaultResult } from '../../src-sim/experiments/bench/summary.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';

/** A worker's part in a bench run. `openBench` comes first. */
export interface BenchWorkApi {
  openBench(experiment: BenchExperiment, inputs: ProgramInputs): void;
  planBench(): BenchPlan;
  simulateFaults(from: number, to: number): FaultResult[];
}

export function createBenchService(): BenchWorkApi {
  let run: BenchRun;
  return {
    openBench: (experiment, inputs) => void (run = new BenchRun(experiment, inputs)),
    planBench: () => run.plan(),
    simulateFaults: (from, to) => run.simulate(from, to),
  };
}
