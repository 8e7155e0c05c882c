import type { Pipeline } from '../../core/pipeline.ts';
import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import type { OutcomeQueue } from './outcome-queue.ts';
import type { Supply } from './supply.ts';

/** A prefetch is merged with one for the same line among this many before it. */
const MERGING = 8;
/** The main core's pace is taken over this many outcomes. */
const PACE_OUTCOMES = 64;

/** The prefetch address buffer. Each entry leaves about one memory latency before the main core should get to its load. */
export class PrefetchBuffer {
  /** `reach` is the outcomes that the main core uses in one memory latency. */
  private readonly state: { head: number; count: number; reach: number; outcomes: number; pacedAt: number };
  private readonly addresses: DenseArray;
  /** The place of each entry's load in the outcome queue. */
  private readonly positions: DenseArray;
  private readonly knownAt: Float64Array;
  private readonly latency: number;
  private readonly lineMask: number;

  constructor(
    { state, config }: Ports,
    core: number,
    private readonly size: number,
    private readonly outcomes: OutcomeQueue,
    private readonly supply: Supply,
  ) {
    const declare = (part: string): DenseArray =>
      state.array({
        name: `look-ahead.pab.${part}`,
        core,
        entries: size,
        width: 32,
        help: `The ${part} of each entry of the prefetch address buffer.`,
      });
    this.addresses = declare('address');
    this.positions = declare('position');
    this.knownAt = state.numbers(`look-ahead prefetch times ${core}`, new Float64Array(size));
    this.state = state.data(`look-ahead prefetches ${core}`, {
      head: 0,
      count: 0,
      reach: PACE_OUTCOMES,
      outcomes: 0,
      pacedAt: 0,
    });
    this.latency = config.memory.latency + (config.llc.size > 0 ? config.llc.latency : 0);
    this.lineMask = -config.l1d.line;
  }

  /** The lead has an address at `time`. Returns false if it must give up. */
  offer(lead: Pipeline, address: number, time: number, isChild: boolean): boolean {
    const { state, size, outcomes } = this;
    const line = address & this.lineMask;
    if (isChild || outcomes.length <= state.reach) return this.supply.fetch(lead, line, time, 'prefetches');
    for (let age = 1; age <= Math.min(MERGING, state.count); age++)
      if ((this.addresses.get((state.head + state.count - age) % size) | 0) === line) return true;
    if (state.count === size && !this.releaseOldest(lead)) return false;
    const entry = (state.head + state.count++) % size;
    this.addresses.set(entry, line);
    this.positions.set(entry, outcomes.ends.tail);
    this.knownAt[entry] = time;
    return true;
  }

  /** Before the main core takes an outcome. Returns false if it must give up. */
  release(main: Pipeline): boolean {
    const { state, outcomes } = this;
    if (this.supply.isReserved) return true;
    while (state.count > 0 && ((this.positions.get(state.head) - outcomes.ends.head) | 0) <= state.reach)
      if (!this.releaseOldest(main)) return false;
    return true;
  }

  /** It has taken one. */
  keepPace(now: number): void {
    const { state } = this;
    if (++state.outcomes < PACE_OUTCOMES) return;
    state.reach = Math.ceil((this.latency * PACE_OUTCOMES) / Math.max(1, now - state.pacedAt));
    state.outcomes = 0;
    state.pacedAt = now;
  }

  empty(): void {
    this.state.count = 0;
  }

  private releaseOldest(actor: Pipeline): boolean {
    const { state } = this;
    if (!this.supply.fetch(actor, this.addresses.get(state.head) | 0, this.knownAt[state.head], 'prefetches'))
      return false;
    state.head = (state.head + 1) % this.size;
    state.count--;
    return true;
  }
}
