/** Follows a run's faults beside the fault-free run. */
import { Program, type ProgramInputs } from '../../program/program.ts';
import type { Experiment } from '../experiment.ts';
import type { RunResult } from '../result.ts';
import { Run } from '../run.ts';
import { Simulation } from '../simulation.ts';
import { type Spread, spreadOf } from './spread.ts';
import { type Consumer, Trace } from './trace.ts';

export interface Autopsy {
  /** With its faults, ready to be run again. */
  experiment: Experiment;
  /** Its faults, events, corruption and reference tell of the bit, the alarm, the recovery and the output. */
  result: RunResult;
  /** null if no instruction went differently before the first alarm, recovery or end. */
  consumer: Consumer | null;
  /** From the strike to the end of the shorter run, at growing intervals. */
  spread: Spread[];
}

const TRACE_SLICE = 2000;
const SPREAD_SAMPLES = 16;

export function performAutopsy(experiment: Experiment, inputs: ProgramInputs): Autopsy {
  const result = new Run(experiment, inputs).finish();
  const struck = Math.min(...result.faults.map((record) => record.struck ?? Infinity));
  const autopsy: Autopsy = { experiment, result, consumer: null, spread: [] };
  if (!result.reference) return autopsy;

  const program = new Program(inputs);
  const runs = [experiment, { ...experiment, faults: [] }].map((one) => new Simulation(one, program));
  const [faulted, faultFree] = runs.map(({ machine }) => machine);
  const end = Math.min(result.whole.cycles, result.reference.cycles);
  // After a scheme has stalled a core, instructions differ through timing alone.
  const noticed = result.events.find(({ kind }) => kind === 'recovery')?.cycle ?? Infinity;
  for (const run of runs) run.runUntil(faulted.scheduler.gridBelow(struck));
  let traces = faulted.cores.map((core, id) => [new Trace(core), new Trace(faultFree.cores[id])]);
  const samples = Array.from(
    { length: SPREAD_SAMPLES },
    (_, i) => struck + Math.ceil((end - struck) * ((i + 1) / SPREAD_SAMPLES) ** 3),
  );
  for (const sample of samples) {
    while (faulted.cycle < sample && !faulted.ending) {
      const next = traces.length > 0 ? Math.min(sample, faulted.cycle + TRACE_SLICE) : sample;
      for (const run of runs) run.runUntil(next);
      const found = traces.flatMap(
        ([wrong, right]) =>
          wrong.firstDifference(right, program.executable.symbols, faulted.ending !== null) ?? [],
      );
      const [first] = found.sort((a, b) => a.cycle - b.cycle) as (Consumer | undefined)[];
      if (first && first.cycle <= noticed) autopsy.consumer = first;
      if (!first && faulted.cycle <= noticed) continue;
      for (const trace of traces.flat()) trace.isWatching = false;
      traces = [];
    }
    const isComparable = faulted.cycle === faultFree.cycle || (faulted.ending && faultFree.ending);
    if (isComparable && autopsy.spread.at(-1)?.cycle !== faulted.cycle)
      autopsy.spread.push(spreadOf(faulted, faultFree));
  }
  return autopsy;
}
