import { Statistics } from '../declarations/statistics.ts';
import { resolveExperiment } from '../experiments/experiment.ts';
import { AddressMap } from '../memory/address-map.ts';
import { Hierarchy } from '../memory/hierarchy.ts';
import { StateRegistry } from '../state/registry.ts';

/** Makes exact sequences of accesses to a memory system. Each starts when the last is done. */
export class Driver {
  private readonly word = new Int32Array(1);
  private readonly bytes = new Uint8Array(this.word.buffer);

  constructor(
    readonly hierarchy: Hierarchy,
    readonly statistics: Statistics,
    private readonly clock = { now: 0 },
  ) {}

  /** undefined if the miss stays open. */
  load(core: number, address: number): number | undefined {
    const caches = this.hierarchy.nodes[core];
    const slot = this.obtain(core, address, false);
    if (slot < 0) return undefined;
    caches.l1d.data.read(slot, address & (caches.l1d.line - 1), 4, this.bytes);
    caches.prefetch();
    return this.word[0];
  }

  /** Returns false if the miss stays open. */
  store(core: number, address: number, value: number): boolean {
    const caches = this.hierarchy.nodes[core];
    const slot = this.obtain(core, address, true);
    if (slot < 0) return false;
    this.word[0] = value;
    caches.write(slot, address, 4, this.bytes);
    caches.prefetch();
    return true;
  }

  /** Makes some accesses, and returns a reader of how much each statistic grew. */
  measure(accesses: () => void): (name: string) => number {
    const totals = (): Map<string, number> =>
      new Map(Object.keys(this.statistics.perCore()).map((name) => [name, this.statistics.total(name)]));
    const before = totals();
    accesses();
    const after = totals();
    return (name) => (after.get(name) ?? NaN) - (before.get(name) ?? NaN);
  }

  private obtain(core: number, address: number, isWrite: boolean): number {
    const caches = this.hierarchy.nodes[core];
    const slot = caches.obtain(address, caches.l1d.lookup(address), isWrite, this.clock.now);
    if (slot < 0) return slot;
    caches.l1d.touch(slot);
    this.clock.now = Math.max(this.clock.now, caches.l1d.readyAt[slot]);
    return slot;
  }
}

/** A machine's memory system without its cores. */
export class MemoryDriver extends Driver {
  readonly state: StateRegistry;

  /** `machine` is written as in an experiment file. */
  constructor(machine: unknown) {
    const { machine: config, seed } = resolveExperiment({ machine, workload: 'fft' });
    const state = new StateRegistry();
    const statistics = new Statistics(state, config.cores);
    const clock = { now: 0 };
    const map = new AddressMap([{ start: 0, end: 2 ** 32 }]);
    super(new Hierarchy({ config, state, statistics, clock, seed, map }), statistics, clock);
    this.state = state;
  }
}
