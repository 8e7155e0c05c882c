import type { Resource } from '../../isa/operations.ts';
import { Pool } from '../../state/pool.ts';
import type { Core } from '../core.ts';

/** Each cycle has a count of starts for each resource, and last their total. */
const enum Counts {
  Total = 7,
  Size = 8,
}

/** The issue slots and functional units of one core. Instructions book them in program order, for cycles in any order. */
export class FunctionalUnits {
  private readonly limits: Uint8Array;
  private readonly intervals: number[];
  /** For the units that are not fully pipelined. */
  private readonly pools: (Pool | undefined)[];
  /** A ring over the cycles, longer than any queue for a pipelined unit can grow. */
  private readonly cycleOf: Int32Array;
  private readonly counts: Uint8Array;
  private readonly mask: number;

  constructor({ id, environment: { state, config } }: Core) {
    const units = Object.values(config.units);
    const length = 2 ** Math.ceil(Math.log2(Math.max(256, 2 * config.core.rob)));
    this.mask = length - 1;
    this.limits = Uint8Array.from([...units.map(({ count }) => count), config.core.issueWidth]);
    this.intervals = units.map(({ interval }) => interval);
    this.pools = units.map(({ count, interval }, kind) =>
      interval > 1 ? new Pool(state, `units ${kind} of ${id}`, count) : undefined,
    );
    this.cycleOf = state.numbers(`issue cycles ${id}`, new Int32Array(length));
    this.counts = state.numbers(`issue counts ${id}`, new Uint8Array(length * Counts.Size));
  }

  /** Returns the cycle at which an operation whose operands are ready at `time` starts. */
  book(resource: Resource, time: number): number {
    const pool = this.pools[resource];
    if (!pool) return this.issue(resource, time);
    const unit = pool.choose(time);
    const start = this.issue(resource, pool.startOn(unit, time));
    pool.occupy(unit, start + this.intervals[resource]);
    return start;
  }

  private issue(resource: Resource, time: number): number {
    const { counts, cycleOf, limits } = this;
    for (let cycle = time | 0, waited = 0; ; cycle = (cycle + 1) | 0, waited++) {
      const place = cycle & this.mask;
      const at = place * Counts.Size;
      if (cycleOf[place] !== cycle) {
        cycleOf[place] = cycle;
        for (let i = 0; i < Counts.Size; i++) counts[at + i] = 0;
      } else if (
        counts[at + resource] >= limits[resource] ||
        counts[at + Counts.Total] >= limits[Counts.Total]
      )
        continue;
      counts[at + resource]++;
      counts[at + Counts.Total]++;
      return time + waited;
    }
  }
}
