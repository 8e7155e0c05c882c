import type { StateRegistry } from '../state/registry.ts';
import { type Cache, Guard } from './cache.ts';
import type { Hierarchy } from './hierarchy.ts';
import { Keep } from './inner-level.ts';
import { type Leg, LegKind } from './legs.ts';
import { isDirty, type LineState } from './protocol.ts';

/** A scheme's hold on the private caches. It works on each core's coherent level, and keeps the L1 above in step. */
export class CacheControl {
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly state: StateRegistry,
    private readonly scheme: string,
  ) {}

  /** Whether a core's caches respond. */
  answers(core: number): boolean {
    return !this.hierarchy.fabric.dead.caches.includes(core);
  }

  /** Has a core's caches do something. Dead ones do nothing, which a timeout must find. */
  ask(core: number, action: () => void): void {
    if (!this.hierarchy.fabric.dead.caches.includes(core)) action();
  }

  /** The front cache first, and then those that take its victims. */
  of(core: number): readonly Cache[] {
    return this.hierarchy.nodes[core].outer.caches;
  }

  firstLevel(core: number): Cache {
    return this.hierarchy.nodes[core].l1d;
  }

  /** Every cache of the machine but the instruction caches, core by core, and last any shared one. */
  dataCaches(): Cache[] {
    const { nodes, llc } = this.hierarchy;
    const own = nodes.flatMap(({ all, instructions }) => all.filter((cache) => cache !== instructions.cache));
    return llc ? [...own, llc] : own;
  }

  /** The one that has a block, out of the watchers' sight. */
  holderOf(core: number, block: number): Cache | undefined {
    for (const cache of this.of(core)) if (cache.find(block) >= 0) return cache;
    return undefined;
  }

  /** The block that a request would push out. */
  evicteeFor(core: number, block: number): number | undefined {
    const evictee = this.holderOf(core, block) ? block : this.hierarchy.nodes[core].outer.evicteeFor(block);
    return evictee === block ? undefined : evictee;
  }

  /** Gives every line some bits, and returns their place in each cache's `notes`. */
  annotate(what: string, width: number, help: string): number {
    for (const { outer } of this.hierarchy.nodes) {
      for (const cache of outer.caches)
        cache.notes.push(
          this.state.beside(cache.tags, { name: `${this.scheme}.${cache.name}.${what}`, width, help }),
        );
    }
    return this.of(0)[0].notes.length - 1;
  }

  /** Chooses the accesses that the `access` hook sees. With `firstLoads` it sees at least the first load of a line in each state. */
  guard(guard: Guard, firstLoads = false): void {
    for (const { l1d } of this.hierarchy.nodes) {
      l1d.guard = Math.max(l1d.guard, guard);
      l1d.guardsLoads ||= firstLoads || guard === Guard.All;
    }
  }

  /** The next store to each line counts as its first. */
  reguard(core: number): void {
    this.hierarchy.nodes[core].l1d.dropShortcuts();
  }

  /** Brings a line up to date with the L1 above it. */
  gather(core: number, cache: Cache, slot: number): void {
    this.hierarchy.nodes[core].inner?.surrender(cache.addressAt(slot), slot, Keep.Clean);
  }

  /** The same for the lines that `isWanted`. The hardware looks at the state of every L1 line. */
  gatherAll(core: number, isWanted: (slot: number) => boolean = () => true): void {
    const { all, outer, inner, instructions } = this.hierarchy.nodes[core];
    for (const cache of inner ? all : []) {
      if (cache === outer.front || cache === instructions.cache) continue;
      for (let slot = 0; slot < cache.slots; slot++) {
        cache.states.reading(slot);
        if (!isDirty(cache.stateAt(slot))) continue;
        cache.tags.reading(slot);
        const below = outer.front.find(cache.addressAt(slot));
        if (below >= 0 && isWanted(below)) this.gather(core, outer.front, below);
      }
    }
  }

  /** Every valid line, with the newest bytes. */
  linesOf(core: number): { cache: Cache; slot: number }[] {
    this.gatherAll(core);
    return this.of(core).flatMap((cache) => cache.scan().map((slot) => ({ cache, slot })));
  }

  dirtyBlocks(core: number): number[] {
    return this.linesOf(core).flatMap(({ cache, slot }) =>
      isDirty(cache.stateAt(slot)) ? cache.addressAt(slot) : [],
    );
  }

  /** Writes a block back if it is dirty. It needs the ordering point, outside any other transaction. */
  flush(core: number, block: number, time: number, keep?: LineState): void {
    this.hierarchy.nodes[core].controller.flush(block, time, keep);
  }

  /** When the last of a core's flushes is acknowledged; infinite while one is lost or late. */
  flushedAt(core: number): number {
    const { open, doneAt } = this.hierarchy.nodes[core].controller.flushes;
    return open > 0 ? Infinity : doneAt;
  }

  /** While a dirty line is handed to another's write, sends its home a copy too. */
  copyHome(request: Leg, cache: Cache, slot: number): void {
    const { fabric, nodes } = this.hierarchy;
    nodes[request.to].controller.release(
      fabric.toHome(request, LegKind.Writeback, request.time),
      cache,
      slot,
    );
  }

  /** Lowers a line's state, and tells no home. */
  demote(core: number, cache: Cache, slot: number, state: LineState): void {
    this.hierarchy.nodes[core].controller.demote(cache, slot, cache.addressAt(slot), state);
  }

  /** Drops all of a core's lines without writing them back, but for those of the coherent level that it `keeps`. */
  clear(core: number, keeps: (cache: Cache, slot: number) => boolean = () => false): void {
    this.clearData(core, keeps);
    this.clearInstructions(core);
  }

  /** The same, leaving the instruction cache alone. */
  clearData(core: number, keeps: (cache: Cache, slot: number) => boolean): void {
    const { all, outer, instructions } = this.hierarchy.nodes[core];
    for (const cache of all)
      if (cache !== instructions.cache)
        cache.clear((slot) => outer.caches.includes(cache) && keeps(cache, slot));
  }

  clearInstructions(core: number): void {
    this.hierarchy.nodes[core].instructions.cache.clear();
  }

  /** Puts a line into a slot, and tells no home. */
  install(cache: Cache, slot: number, block: number, state: LineState, words: Int32Array): void {
    cache.data.writeWords(slot, 0, words);
    cache.install(slot, block, state, 0);
  }

  /** Gives up a core's open misses, and tells no home. */
  withdraw(core: number): void {
    const { controller, instructions } = this.hierarchy.nodes[core];
    controller.miss.isOpen = false;
    instructions.fill.awaited = [];
  }

  /** Whether a core still waits for the answer to a request that has been ordered. */
  isWaiting(core: number): boolean {
    const { controller, instructions } = this.hierarchy.nodes[core];
    return controller.miss.isOpen || instructions.fill.awaited.length > 0;
  }
}
