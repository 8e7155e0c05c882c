import { hasInclusiveL2 } from '../machine/parameters.ts';
import { Pool } from '../state/pool.ts';
import { CacheController, Role } from './cache-controller.ts';
import { Cache, type CacheDeclaration, Guard } from './cache.ts';
import type { Context } from './context.ts';
import type { Fabric } from './fabric.ts';
import { FillController } from './fill-controller.ts';
import type { Holds } from './holds.ts';
import { InnerLevel, Keep } from './inner-level.ts';
import { Level, type Overflow } from './level.ts';
import type { CacheShape } from './parameters.ts';
import { StridePrefetcher } from './prefetcher.ts';
import { isWritable, LineState, Protocol } from './protocol.ts';
import { L2_STATISTICS, PREFETCH_STATISTICS, VICTIM_STATISTICS } from './statistics.ts';

/** In place of a slot: a miss has stayed open. */
export const BLOCKED = -1;

/** One core's caches, as one party to coherence. Whatever goes beyond a hit needs the ordering point. */
export class PrivateCaches {
  readonly all: Cache[] = [];
  readonly l1d: Cache;
  readonly controller: CacheController;
  readonly instructions: FillController;
  /** The level that takes part in coherence. */
  readonly outer: Level;
  private readonly first: Level;
  readonly inner: InnerLevel | undefined;
  private readonly mshrs: Pool;
  private readonly prefetcher: StridePrefetcher | undefined;
  private readonly isWriteThrough: boolean;
  private readonly blockWords: Int32Array;
  private readonly l2Counts;
  private readonly prefetchCounts;

  constructor(
    private readonly context: Context,
    private readonly core: number,
    private readonly fabric: Fabric,
    private readonly holds: Holds,
  ) {
    const { config, state, statistics } = context;
    const { l1d, l2, victim } = config;
    const isInclusive = hasInclusiveL2(config);
    const coherent = new Protocol(config.coherence.protocol);
    const protocol = isInclusive ? new Protocol('mesi') : coherent;
    const build = (
      name: string,
      title: string,
      shape: CacheShape,
      more: Partial<CacheDeclaration> = {},
    ): Cache =>
      this.all[this.all.push(new Cache(context, { name, title, core, shape, protocol, ...more })) - 1];
    const l1i = build('l1i', 'instruction cache', config.l1i, {
      protocol: new Protocol('si'),
      isFirstLevel: true,
    });
    this.l1d = build('l1d', 'data cache', l1d, { isFirstLevel: true });
    const overflows: Overflow[] = [];
    if (victim.entries > 0) {
      const shape = {
        size: victim.entries * l1d.line,
        ways: victim.entries,
        line: l1d.line,
        replacement: 'fifo',
      } as const;
      overflows.push({
        cache: build('victim', 'victim cache', shape),
        latency: victim.latency,
        counts: statistics.declare(VICTIM_STATISTICS),
      });
    }
    const second = l2.size > 0 ? build('l2', 'private L2', l2, { protocol: coherent }) : undefined;
    this.l2Counts = second && statistics.declare(L2_STATISTICS);
    if (second && this.l2Counts && !isInclusive)
      overflows.push({ cache: second, latency: l2.latency, counts: this.l2Counts });
    this.first = new Level(core, this.l1d, overflows);
    this.inner = second && isInclusive ? new InnerLevel(this.first, second) : undefined;
    this.outer = second && isInclusive ? new Level(core, second) : this.first;
    this.controller = new CacheController(context, core, fabric, this.outer, this.inner);
    this.instructions = new FillController(state, core, l1i, fabric);
    this.mshrs = new Pool(state, `mshrs ${core}`, l1d.mshrs);
    this.prefetcher = config.prefetcher.kind === 'stride' ? new StridePrefetcher(context, core) : undefined;
    this.prefetchCounts = this.prefetcher && statistics.declare(PREFETCH_STATISTICS);
    this.isWriteThrough = l1d.write === 'through';
    this.blockWords = new Int32Array(fabric.blockSize / 4);
  }

  /** The coherence block of an address. */
  blockOf(address: number): number {
    return this.outer.front.blockOf(address);
  }

  /** Cycles until a miss on an address may be ordered. */
  delayFor(address: number, time: number): number {
    const { holds, core } = this;
    if (!holds.isAnyAfter(time) || this.controller.standing.role === Role.Mute) return 0;
    const block = this.blockOf(address);
    return holds.delay(block, core, time) || holds.delay(this.outer.evicteeFor(block), core, time, true);
  }

  /** Cycles for which a scheme refuses the request that an L1 miss needs, if it needs one. */
  admit(address: number, isWrite: boolean, time: number, isFetch = false): number {
    const { hooks } = this.fabric;
    if (!hooks.admit) return 0;
    for (const cache of this.outer.caches) {
      const slot = cache.find(address);
      if (slot >= 0 && this.permits(cache, slot, isWrite)) return 0;
    }
    return hooks.admit(this.core, this.blockOf(address), isWrite, time, isFetch);
  }

  /** The same for each block of an instruction line. */
  admitFetch(address: number, time: number): number {
    const { cache } = this.instructions;
    let wait = 0;
    for (let offset = 0; offset < cache.line && wait === 0; offset += this.fabric.blockSize)
      wait = this.admit(cache.blockOf(address) + offset, false, time, true);
    return wait;
  }

  /** Cycles for which a scheme refuses an access to an L1 slot that has the permission needed. */
  permit(slot: number, address: number, isWrite: boolean, time: number): number {
    const { l1d } = this;
    if (isWrite ? l1d.guard === Guard.FirstStore && l1d.isPassed[slot] : !l1d.guardsLoads) return 0;
    const cache = this.outer.front;
    const line = this.inner ? cache.find(address) : slot;
    const wait = line < 0 ? 0 : (this.fabric.hooks.access?.(this.core, cache, line, isWrite, time) ?? 0);
    if (wait === 0 && isWrite) l1d.isPassed[slot] = 1;
    return wait;
  }

  /** The L1 slot that has an address with the permission needed, from its `readyAt` on. `held` is what a lookup gave. */
  obtain(address: number, held: number, isWrite: boolean, time: number): number {
    const { l1d, first, mshrs } = this;
    if (held >= 0 && this.permits(l1d, held, isWrite)) return this.noteUse(l1d, held, address, time);
    if (this.controller.miss.isOpen) return BLOCKED;
    const mshr = mshrs.choose(time);
    let start = mshrs.startOn(mshr, time);
    let slot = held;
    if (slot < 0) {
      slot = first.promote(address, start);
      start = first.searchedAt;
    }
    if (slot >= 0 && this.permits(l1d, slot, isWrite)) {
      // Promoting may have pushed another line out.
      this.fabric.settle();
      this.noteUse(l1d, slot, address, start);
    } else if (!this.inner) slot = this.demand(l1d.blockOf(address), slot, isWrite, start);
    else {
      const below = this.obtainInL2(address, isWrite, start);
      // Serving the miss may have recalled the read-only copy.
      const kept = slot >= 0 && l1d.stateAt(slot) !== LineState.Invalid ? slot : -1;
      slot =
        below < 0 ? BLOCKED : this.inner.fill(address, kept, below, start + this.context.config.l2.latency);
    }
    if (slot >= 0) mshrs.occupy(mshr, l1d.readyAt[slot]);
    return slot;
  }

  /** Stores into an L1 slot that may be written. */
  write(slot: number, address: number, length: number, bytes: Uint8Array, at = 0): void {
    const { l1d } = this;
    l1d.data.write(slot, address & (l1d.line - 1), length, bytes, at);
    if (this.isWriteThrough)
      this.inner?.writeBelow(this.outer.front.lookup(address), address, length, bytes, at);
    else if (l1d.stateAt(slot) === LineState.Exclusive) l1d.setState(slot, LineState.Modified);
  }

  /** The instruction cache's slot for an address that it lacks. An inclusive L2 holds instructions too. */
  obtainInstructions(address: number, time: number): number {
    const { instructions, inner, blockWords } = this;
    const l2 = this.outer.front;
    for (const block of instructions.open(address)) {
      const servedAt = this.fabric.hooks.fetch?.(this.core, block, blockWords, time);
      if (servedAt !== undefined) {
        instructions.accept(block, blockWords, servedAt);
        continue;
      }
      if (!inner) {
        instructions.request(block, time);
        continue;
      }
      const below = this.controller.miss.isOpen ? BLOCKED : this.obtainInL2(block, false, time);
      if (below < 0) return BLOCKED;
      inner.surrender(block, below, Keep.Clean);
      l2.data.readWords(below, 0, blockWords);
      instructions.accept(
        block,
        blockWords,
        Math.max(time + this.context.config.l2.latency, l2.readyAt[below]),
      );
    }
    return instructions.fill.awaited.length > 0 ? BLOCKED : instructions.fill.slot;
  }

  /** Fetches ahead of the access that was just ordered. It comes after the access, whose line it might replace. */
  prefetch(): void {
    const { prefetcher, prefetchCounts, outer, mshrs } = this;
    if (!prefetcher || !prefetchCounts) return;
    const time = Math.max(prefetcher.dueAt, this.context.clock.now);
    for (let block = prefetcher.take(); block !== undefined; block = prefetcher.take()) {
      if (this.controller.miss.isOpen || !this.context.map.contains(block) || outer.locate(block) >= 0)
        continue;
      if (this.delayFor(block, this.context.clock.now) > 0 || this.admit(block, false, time) > 0) continue;
      const mshr = mshrs.choose(time);
      const slot = this.controller.request(block, -1, false, mshrs.startOn(mshr, time));
      prefetchCounts.issued[this.core]++;
      if (slot < 0) continue;
      outer.front.prefetched[slot] = 1;
      mshrs.occupy(mshr, outer.front.readyAt[slot]);
    }
  }

  private permits(cache: Cache, slot: number, isWrite: boolean): boolean {
    return !isWrite || isWritable(cache.stateAt(slot));
  }

  private obtainInL2(address: number, isWrite: boolean, time: number): number {
    const l2 = this.outer.front;
    const slot = l2.lookup(address);
    const isHit = slot >= 0 && this.permits(l2, slot, isWrite);
    if (this.l2Counts) (isHit ? this.l2Counts.hits : this.l2Counts.misses)[this.core]++;
    if (!isHit) return this.demand(l2.blockOf(address), slot, isWrite, time + this.context.config.l2.latency);
    l2.touch(slot);
    return this.noteUse(l2, slot, address, time);
  }

  private demand(block: number, held: number, isWrite: boolean, time: number): number {
    if (held < 0) this.prefetcher?.observe(block, time);
    else this.noteUse(this.outer.front, held, block, time);
    if (this.holds.isAnyAfter(this.context.clock.now)) this.holds.served(block, this.core);
    return this.controller.request(block, held, isWrite, time);
  }

  private noteUse(cache: Cache, slot: number, address: number, time: number): number {
    if (!cache.prefetched[slot] || !this.prefetchCounts) return slot;
    cache.prefetched[slot] = 0;
    this.prefetchCounts.useful[this.core]++;
    this.prefetcher?.observe(cache.blockOf(address), time);
    return slot;
  }
}
