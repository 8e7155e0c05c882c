import type { Resource } from '../../isa/operations.ts';
import { Pool } from '../../state/pool.ts';
import type { Core } from '../core.ts';
import { shiftTimes } from './epoch.ts';

/** A cycle's free slots are four bits for each resource, and above those four for all together. */
const enum Slots {
  Bits = 4,
  Mask = 15,
  All = 28,
}

/** The issue slots and functional units of one core. Instructions book them in program order, for cycles in any order. */
export class FunctionalUnits {
  /** A ring over the cycles, longer than a queue for a pipelined unit can grow: each cycle plus one, and its free slots. */
  private readonly ring: Int32Array;
  private readonly mask: number;
  private readonly allFree: number;
  private readonly intervals: number[];
  /** For the units that are not fully pipelined, each of which has its bit in `pooled`. */
  private readonly pools: Pool[];
  private pooled: number;

  constructor({ id, environment: { state, config } }: Core) {
    const units = Object.values(config.units);
    const length = 2 ** Math.ceil(Math.log2(Math.max(256, 2 * config.core.rob)));
    this.ring = state.numbers(`issue slots ${id}`, new Int32Array(2 * length));
    this.mask = (length - 1) | 0;
    this.allFree = units.reduce(
      (free, { count }, kind) => free | (count << (kind * Slots.Bits)),
      config.core.issueWidth << Slots.All,
    );
    this.intervals = units.map(({ interval }) => interval);
    this.pools = units.map(({ count }, kind) => new Pool(state, `units ${kind} of ${id}`, count));
    this.pooled = units.reduce((bits, { interval }, kind) => (interval > 1 ? bits | (1 << kind) : bits), 0);
  }

  /** Before the first instruction: each operation keeps a unit of this kind busy for at least so long. */
  slowDown(resource: Resource, interval: number): void {
    this.intervals[resource] = Math.max(this.intervals[resource], interval);
    if (interval > 1) this.pooled |= 1 << resource;
  }

  isPipelined(resource: Resource): boolean {
    return ((this.pooled >> resource) & 1) === 0;
  }

  /** Returns the cycle at which a pipelined unit starts an operation whose operands are ready at `time`. */
  issue(resource: Resource, time: number): number {
    const { ring } = this;
    const shift = resource * Slots.Bits;
    for (let cycle = time; ; cycle = (cycle + 1) | 0) {
      const at = (cycle & this.mask) << 1;
      const free = ring[at] === ((cycle + 1) | 0) ? ring[at + 1] : this.allFree;
      if (((free >> shift) & Slots.Mask) === 0 || free >> Slots.All === 0) continue;
      ring[at] = cycle + 1;
      ring[at + 1] = free - (1 << shift) - (1 << Slots.All);
      return cycle;
    }
  }

  /** What `issue` would return. It books nothing. */
  firstFree(resource: Resource, time: number): number {
    const { ring } = this;
    for (let cycle = time; ; cycle = (cycle + 1) | 0) {
      const at = (cycle & this.mask) << 1;
      const free = ring[at] === ((cycle + 1) | 0) ? ring[at + 1] : this.allFree;
      if (((free >> (resource * Slots.Bits)) & Slots.Mask) !== 0 && free >> Slots.All !== 0) return cycle;
    }
  }

  /** As `issue`, for a unit that then stays busy. */
  occupy(resource: Resource, time: number, epoch: number): number {
    const pool = this.pools[resource];
    const unit = pool.choose(epoch + time);
    const start = this.issue(resource, (pool.startOn(unit, epoch + time) - epoch) | 0);
    pool.occupy(unit, epoch + start + this.intervals[resource]);
    return start;
  }

  shift(by: number): void {
    shiftTimes(this.ring, by, 0, this.ring.length, 2);
  }
}
