import { availableParallelism } from 'node:os';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { total } from '../../src-sim/experiments/simulation.ts';
import { NOMINAL_INSTRUCTIONS } from '../../src-sim/experiments/workload.ts';
import type { Pilot } from '../simulator/pilot.ts';
import { firstAskedFor, type Planned, trialsOf } from './drafts.ts';
import type { TimeEstimate } from './setup-api.ts';
import { TrialRuns } from './trial-runs.ts';

const lengthOf = ({ workload }: Experiment): number =>
  'elf' in workload ? 1 : NOMINAL_INSTRUCTIONS[workload.size];

/** Takes the pilot's figures for every point of a sweep, scaled by the length of its program. */
export function extrapolate({ kind, points }: Planned, pilot: Pilot, hostCores: number): TimeEstimate {
  const tried = firstAskedFor(points).experiment;
  const workers = tried.campaign ? hostCores : Math.min(hostCores, points.length);
  const times = points.map(({ experiment }) => {
    const trials = trialsOf(experiment);
    const { setUp, each } = pilot.trials ?? { setUp: pilot.seconds, each: pilot.seconds };
    // A run with faults is judged against a second one without.
    const runs = experiment.faults.length > 0 ? 2 : 1;
    const seconds = trials === null ? (runs * pilot.seconds) / workers : setUp + (trials * each) / workers;
    return (seconds * lengthOf(experiment)) / lengthOf(tried);
  });
  const isUntried = tried.campaign && !pilot.trials;
  if (pilot.cycles === null && 'elf' in tried.workload)
    return { seconds: kind === 'run' ? total(times) : pilot.seconds, bound: 'least', workers, cycles: null };
  return { seconds: total(times), bound: isUntried ? 'most' : 'about', workers, cycles: pilot.cycles };
}

/** Runs one pilot at a time, in a process of its own. */
export class Estimator extends TrialRuns {
  estimate(planned: Planned): Promise<TimeEstimate | null> {
    const { experiment, inputs } = firstAskedFor(planned.points);
    return this.run(async (simulator) =>
      extrapolate(planned, await simulator.call('pilot', experiment, inputs), availableParallelism()),
    );
  }
}
