import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type { RunResult } from '../../src-sim/experiments/result.ts';
import { catalogue } from '../shell/catalogue.ts';

const WATCHING_SECONDS = 25;
/** A rough figure for a program that often misses. It sets only how long a person has to watch. */
const CYCLES_PER_INSTRUCTION = 5.5;

/** Nothing is known of the length of a person's own program. */
export function expectedInstructions({ workload }: Experiment): number | undefined {
  return 'elf' in workload ? undefined : catalogue.sizes[workload.size];
}

/** Cycles a second at which a run lasts long enough to be watched. An `earlier` result of it tells its true length. */
export function watchingPace(experiment: Experiment, earlier?: RunResult | null): number {
  const instructions = expectedInstructions(experiment) ?? catalogue.sizes.small;
  const guess = (CYCLES_PER_INSTRUCTION * instructions) / experiment.machine.cores;
  const cycles = earlier?.reference?.cycles ?? earlier?.whole.cycles ?? guess;
  return Math.ceil(Number((cycles / WATCHING_SECONDS).toPrecision(2)));
}
