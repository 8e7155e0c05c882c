import type { Counters } from '../declarations/statistics.ts';
import type { Cache } from './cache.ts';
import { LineState } from './protocol.ts';
import type { VICTIM_STATISTICS } from './statistics.ts';

/** A cache that takes the lines that the one before it replaces: a victim cache or an exclusive L2. */
export interface Overflow {
  cache: Cache;
  latency: number;
  counts: Counters<typeof VICTIM_STATISTICS>;
}

/** A line on its way between two caches. */
interface Moving {
  data: Int32Array;
  state: LineState;
  readyAt: number;
  settledAt: number;
  prefetched: number;
  notes: number[];
}

/** A cache and those behind it that take its victims. A line is in at most one of them, and keeps its state. */
export class Level {
  /** Called for a valid line that is about to leave the level. It must make the slot invalid. */
  onEviction: (cache: Cache, slot: number, time: number) => void = () => undefined;
  /** The cache in which `locate` found its line. */
  holder: Cache;
  /** The cycle at which `promote` had its answer. */
  searchedAt = 0;
  readonly caches: Cache[];
  /** One for a line being promoted, and one for a line being demoted. */
  private readonly moving: Moving[];

  constructor(
    private readonly core: number,
    readonly front: Cache,
    private readonly overflows: Overflow[] = [],
  ) {
    this.holder = front;
    this.caches = [front, ...overflows.map(({ cache }) => cache)];
    this.moving = [0, 1].map(() => ({
      data: new Int32Array(front.line / 4),
      state: LineState.Invalid,
      readyAt: 0,
      settledAt: 0,
      prefetched: 0,
      notes: [],
    }));
  }

  /** The slot of `holder` that has an address, or -1. */
  locate(address: number): number {
    for (let depth = 0; depth < this.caches.length; depth++) {
      const slot = (this.holder = this.caches[depth]).lookup(address);
      if (slot >= 0) return slot;
    }
    return -1;
  }

  /** For an address that the front cache lacks: moves its line there from behind, and returns the slot, or -1. */
  promote(address: number, time: number): number {
    this.searchedAt = time;
    for (const { cache, latency, counts } of this.overflows) {
      const found = cache.lookup(address);
      this.searchedAt += latency;
      (found < 0 ? counts.misses : counts.hits)[this.core]++;
      if (found < 0) continue;
      const line = this.takeOut(cache, found, this.moving[0]);
      const slot = this.vacate(address, this.searchedAt);
      line.readyAt = Math.max(line.readyAt, this.searchedAt);
      this.putIn(this.front, slot, address, line);
      return slot;
    }
    return -1;
  }

  /** Frees a slot for an address, pushing its line back through the level. */
  vacate(address: number, time: number, depth = 0): number {
    const cache = this.caches[depth];
    if (cache.logic) return cache.logic.refill(address, (slot) => this.empty(slot, time, depth));
    const slot = cache.victimFor(address);
    this.empty(slot, time, depth);
    return slot;
  }

  private empty(slot: number, time: number, depth: number): void {
    const cache = this.caches[depth];
    if (cache.stateAt(slot) === LineState.Invalid) return;
    if (depth === this.overflows.length) this.onEviction(cache, slot, time);
    else {
      const victim = cache.addressAt(slot);
      this.caches[depth + 1].lookup(victim);
      const below = this.vacate(victim, time, depth + 1);
      this.putIn(this.caches[depth + 1], below, victim, this.takeOut(cache, slot, this.moving[1]));
    }
  }

  /** The block that making room for an address would push out of the level, or the address if none. */
  evicteeFor(address: number): number {
    let moving = address;
    for (const cache of this.caches) {
      const slot = cache.victimFor(moving);
      if (cache.stateAt(slot) === LineState.Invalid) return address;
      moving = cache.addressAt(slot);
    }
    return moving;
  }

  private takeOut(cache: Cache, slot: number, line: Moving): Moving {
    cache.data.readWords(slot, 0, line.data);
    line.state = cache.stateAt(slot);
    line.readyAt = cache.readyAt[slot];
    line.settledAt = cache.settledAt[slot];
    line.prefetched = cache.prefetched[slot];
    for (let i = 0; i < cache.notes.length; i++) {
      line.notes[i] = cache.notes[i].get(slot);
      cache.notes[i].set(slot, 0);
    }
    cache.setState(slot, LineState.Invalid);
    return line;
  }

  private putIn(cache: Cache, slot: number, address: number, line: Moving): void {
    cache.data.writeWords(slot, 0, line.data);
    cache.install(slot, address, line.state, line.readyAt);
    cache.settledAt[slot] = Math.max(line.readyAt, line.settledAt);
    cache.prefetched[slot] = line.prefetched;
    for (let i = 0; i < cache.notes.length; i++) cache.notes[i].set(slot, line.notes[i]);
  }
}
