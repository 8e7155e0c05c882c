/** Finds out whether a fault-free run lasts until the cycles at which faults are to strike. It runs no further. */
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { Simulation } from '../../src-sim/experiments/simulation.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';

/** The latest cycle in question, counted from the start of the run and from that of the region of interest. */
export interface Goal {
  start?: number;
  region?: number;
}

/** Of a run that ended. */
export interface Length {
  cycles: number;
  /** Absent if the program marks none. */
  region?: { start: number; end: number };
}

const STRIDE = 100_000;

/** null if the run passed its goal, ended badly, or was still going after `seconds`. */
export function lengthIfShort(
  experiment: Experiment,
  inputs: ProgramInputs,
  goal: Goal,
  seconds: number,
): Length | null {
  const deadline = performance.now() + 1000 * seconds;
  const simulation = new Simulation({ ...experiment, faults: [] }, new Program(inputs));
  const { machine } = simulation;
  const { region } = machine;
  const hasPassed = (): boolean =>
    machine.cycle > (goal.start ?? -1) &&
    (goal.region === undefined || (region.end ?? machine.cycle) > (region.start ?? Infinity) + goal.region);
  while (!machine.ending && !hasPassed() && performance.now() < deadline)
    simulation.runUntil(machine.cycle + Math.ceil(STRIDE / machine.cores.length));
  if (machine.ending?.kind !== 'completed') return null;
  const { start, end = machine.cycle } = region;
  return { cycles: machine.cycle, region: start === undefined ? undefined : { start, end } };
}
