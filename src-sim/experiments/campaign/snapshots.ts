import type { Snapshot } from '../../state/registry.ts';
import type { Simulation } from '../simulation.ts';

export interface Checkpoint {
  cycle: number;
  snapshot: Snapshot;
}

const MOST_SNAPSHOTS = 128;
const MOST_BYTES = 120e6;
/** Taking and comparing a snapshot costs about as much as simulating this many cycles. */
const SHORTEST_PERIOD = 2000;

/** Runs a fault-free simulation to its end, with evenly spaced snapshots of its first `cycles`: as many as memory allows. */
export function takeSnapshots(simulation: Simulation, cycles: number): Checkpoint[] {
  const { machine } = simulation;
  let period = Math.max(SHORTEST_PERIOD, Math.ceil(cycles / MOST_SNAPSHOTS));
  let taken: Checkpoint[] = [];
  let counted = new Set<object>();
  let bytes = 0;
  while (!machine.ending) {
    const snapshot = machine.state.snapshot();
    taken.push({ cycle: machine.cycle, snapshot });
    bytes += machine.state.weigh(snapshot, counted);
    while (bytes > MOST_BYTES && taken.length > 1) {
      taken = taken.filter((_, index) => index % 2 === 0);
      period *= 2;
      counted = new Set();
      bytes = taken.reduce((sum, kept) => sum + machine.state.weigh(kept.snapshot, counted), 0);
    }
    simulation.runUntil(Math.max(machine.cycle + 1, taken.length * period));
  }
  return taken;
}
