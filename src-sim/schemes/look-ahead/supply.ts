import type { FirstLevel } from '../../core/first-level.ts';
import type { Pipeline } from '../../core/pipeline.ts';
import type { Counters } from '../../declarations/statistics.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { LLC_STATISTICS } from '../../memory/statistics.ts';
import { RESERVED_RUN } from '../redundancy/pins.ts';
import type { OutcomeQueue } from './outcome-queue.ts';
import { STATISTICS } from './statistics.ts';

/** Cycles between a lead's tries while the main core has a reservation. */
const RETRY = 8;

/** The main core's L1, as the lead reaches it. What the lead fetches through it, the main core then finds there. */
export class Supply {
  readonly l1: FirstLevel;
  /** `reserved` is how many more of the main core's instructions may rely on a reservation. */
  private readonly state: { reserved: number };
  private readonly counts: Counters<typeof STATISTICS>;
  private readonly llcMisses: Float64Array | undefined;

  constructor(
    ports: Ports,
    private readonly hart: number,
    private readonly outcomes: OutcomeQueue,
  ) {
    this.l1 = ports.speculation.firstLevelOf(hart);
    this.state = ports.state.data(`look-ahead supply ${hart}`, { reserved: 0 });
    this.counts = ports.statistics.declare(STATISTICS);
    this.llcMisses = ports.config.llc.size > 0 ? ports.statistics.declare(LLC_STATISTICS).misses : undefined;
  }

  /** The L1 then takes no line for the lead, or one could push out the reserved line at every try. */
  get isReserved(): boolean {
    return this.state.reserved > 0;
  }

  /** The main core has done this. */
  follow(op: Op): void {
    const { state } = this;
    if (op === Op.Lr) state.reserved = RESERVED_RUN;
    else if (state.reserved > 0) state.reserved = op === Op.Sc ? 0 : state.reserved - 1;
  }

  /** Asks for a line that the L1 lacks, from `time` on, and that may be refused. Returns false if `actor` must give up. */
  fetch(actor: Pipeline, address: number, time: number, kind: 'fills' | 'prefetches'): boolean {
    const { l1, hart, counts, llcMisses } = this;
    if (l1.has(address) || !actor.memory.isMapped(address, 1)) return true;
    // The lead can wait only as long as the main core is not waiting for the lead.
    if (this.isReserved) return this.outcomes.length === 0 || actor.memory.stall(RETRY);
    if (!actor.memory.order()) return false;
    const before = llcMisses?.[hart] ?? 0;
    if (l1.request(address, actor.now(), Math.max(time, actor.now())) < Infinity) counts[kind][hart]++;
    counts.llcMisses[hart] += (llcMisses?.[hart] ?? 0) - before;
    return true;
  }
}
