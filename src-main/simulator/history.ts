import type { Run } from '../../src-sim/experiments/run.ts';
import { total } from '../../src-sim/experiments/simulation.ts';
import type { Fault, FaultRecord } from '../../src-sim/faults/fault.ts';
import type { Machine } from '../../src-sim/machine/machine.ts';
import type { Snapshot } from '../../src-sim/state/registry.ts';

interface Saved {
  cycle: number;
  snapshot: Snapshot;
  /** How many of the faults made by hand it holds. */
  applied: number;
}

const MOST_SNAPSHOTS = 16;
const MOST_BYTES = 150e6;
const SHORTEST_PERIOD_MS = 1000;
/** Simulating takes at least this many times as long as saving. */
const SPARSENESS = 100;
/** A snapshot shares pages with the machine, which pays for it later by copying each one that it writes. */
const BYTES_COPIED_IN_A_MS = 500_000;

/**
 * Lets a run go back: to its last snapshot before the cycle, and from there forward again. The run is deterministic,
 * so it passes through the same states, provided that the faults made by hand are made again at their cycles.
 */
export class History {
  private saved: Saved[] = [];
  private byHand: Fault[] = [];
  private applied = 0;
  private readonly scripted: Fault[];
  private periodMs = SHORTEST_PERIOD_MS;
  private unsavedMs = 0;

  constructor(private readonly run: Run) {
    this.scripted = run.experiment.faults;
    this.save();
  }

  /** Scripted and made by hand. */
  get faults(): Fault[] {
    return [...this.scripted, ...this.byHand];
  }

  /** As `Run.advance`, though it may stop short. */
  advance(cycles: number): void {
    const { machine, byHand, run } = this;
    while (byHand.at(this.applied)?.cycle === machine.cycle && !machine.ending)
      run.inject(byHand[this.applied++]);
    const next = byHand.at(this.applied)?.cycle ?? Infinity;
    run.advance(machine.ending ? cycles : Math.min(cycles, next - machine.cycle));
  }

  /** The run must not be on its way back. */
  inject(fault: Omit<Fault, 'cycle'>): FaultRecord {
    const record = this.run.inject(fault);
    this.applied = this.byHand.push(record.fault);
    return record;
  }

  /** Told of host time spent simulating, and saves a snapshot when that has been long enough. */
  spend(ms: number): void {
    this.unsavedMs += ms;
    if (this.unsavedMs < this.periodMs || this.machine.ending) return;
    const start = performance.now();
    this.save();
    const weights = this.weights();
    const isFull = this.saved.length > MOST_SNAPSHOTS || total(weights) > MOST_BYTES;
    if (isFull && this.saved.length > 2) this.thin();
    const cost = performance.now() - start + weights[weights.length - 1] / BYTES_COPIED_IN_A_MS;
    this.periodMs = Math.max(SHORTEST_PERIOD_MS, SPARSENESS * cost);
  }

  /** Forgets the faults made by hand from `cycle` on, and returns their number. Call `rewind` next. */
  undoFrom(cycle: number): number {
    const before = this.byHand.length;
    this.byHand = this.byHand.filter((fault) => fault.cycle < cycle);
    return before - this.byHand.length;
  }

  /** Leaves the run at or before `cycle`. */
  rewind(cycle: number): void {
    this.saved = this.saved.filter((saved) => saved.cycle <= cycle && saved.applied <= this.byHand.length);
    const { snapshot, applied } = this.saved[this.saved.length - 1];
    this.machine.state.restore(snapshot);
    this.applied = applied;
    this.unsavedMs = 0;
  }

  private get machine(): Machine {
    return this.run.simulation.machine;
  }

  /** The bytes that each snapshot adds to those before it. */
  private weights(): number[] {
    const counted = new Set<object>();
    return this.saved.map(({ snapshot }) => this.machine.state.weigh(snapshot, counted));
  }

  /** Drops the snapshot that leaves the shortest gap. The first stays, and so does the latest, for alarms. */
  private thin(): void {
    const { saved } = this;
    const gaps = saved.slice(2).map(({ cycle }, index) => cycle - saved[index].cycle);
    saved.splice(1 + gaps.indexOf(Math.min(...gaps)), 1);
  }

  private save(): void {
    const { machine, applied } = this;
    this.saved.push({ cycle: machine.cycle, snapshot: machine.state.snapshot(), applied });
    this.unsavedMs = 0;
  }
}
