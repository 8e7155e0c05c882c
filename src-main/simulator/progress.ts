import { inspectCores } from '../../src-sim/experiments/inspector.ts';
import { type RunResult, totalsOf } from '../../src-sim/experiments/result.ts';
import type { Simulation } from '../../src-sim/experiments/simulation.ts';
import { decodeText } from '../../src-sim/text.ts';
import type { Progress } from '../lab/api.ts';

const OUTPUT_TAIL = 1 << 16;

type MachineView = Pick<
  Progress,
  Extract<keyof RunResult, keyof Progress> | 'cores' | 'firstEvent' | 'hasEnded'
>;

/** The machine as it stands, without the events before `firstEvent`. */
export function viewOf(simulation: Simulation, firstEvent: number): MachineView {
  const { machine } = simulation;
  const coreStats = machine.coreStatistics();
  const { start, end = machine.cycle } = machine.region;
  return {
    hasEnded: machine.ending !== null,
    cycles: machine.cycle,
    instructions: machine.instructions,
    stats: totalsOf(coreStats),
    coreStats,
    faults: [...simulation.injector.records],
    firstEvent,
    events: machine.timeline.events.slice(firstEvent),
    samples: simulation.samplesSoFar(),
    region: start === undefined ? undefined : { start, end },
    output: decodeText(machine.outside.journal.released.subarray(-OUTPUT_TAIL)),
    cores: inspectCores(machine),
    links: machine.hierarchy.networks.use(),
  };
}
