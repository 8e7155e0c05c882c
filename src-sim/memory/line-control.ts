import type { Cache } from './cache.ts';
import { Role } from './cache-controller.ts';
import type { Hierarchy } from './hierarchy.ts';
import { Keep } from './inner-level.ts';
import { type Leg, LegKind, Purpose } from './legs.ts';
import { isWritable, LineState } from './protocol.ts';

/** For schemes that give caches another part in coherence, or make requests themselves. What sends a leg needs the ordering point. */
export class LineControl {
  /** Bytes in a block. */
  readonly size: number;
  private readonly words: Int32Array;

  constructor(private readonly hierarchy: Hierarchy) {
    this.size = hierarchy.fabric.blockSize;
    this.words = new Int32Array(this.size / 4);
  }

  blockOf(address: number): number {
    return address & -this.size;
  }

  setRole(core: number, role: Role): void {
    this.hierarchy.nodes[core].controller.standing.role = role;
  }

  isVocal(core: number): boolean {
    return this.hierarchy.nodes[core].controller.standing.role === Role.Vocal;
  }

  /** The slot of `holder` that has a block, or -1. */
  locate(core: number, block: number): number {
    return this.hierarchy.nodes[core].outer.locate(block);
  }

  holder(core: number): Cache {
    return this.hierarchy.nodes[core].outer.holder;
  }

  /** From when a core may write a block; infinite if it may not. */
  writableAt(core: number, block: number): number {
    const slot = this.locate(core, block);
    const cache = this.holder(core);
    return slot >= 0 && isWritable(cache.stateAt(slot)) ? cache.readyAt[slot] : Infinity;
  }

  /** Drops a block, and tells no home. */
  drop(core: number, block: number): void {
    const slot = this.locate(core, block);
    if (slot >= 0)
      this.hierarchy.nodes[core].controller.demote(this.holder(core), slot, block, LineState.Invalid);
  }

  /** Gives a block up as a replacement would. */
  evict(core: number, block: number, time: number): void {
    const slot = this.locate(core, block);
    if (slot < 0) return;
    this.hierarchy.nodes[core].controller.evict(this.holder(core), slot, time);
    this.hierarchy.fabric.settle();
  }

  /** Gives a core a line with these words from `time` on, in place of any that it has. Returns the front cache's slot. */
  fill(core: number, block: number, words: Int32Array, state: LineState, time: number): number {
    const { outer } = this.hierarchy.nodes[core];
    this.drop(core, block);
    const slot = outer.vacate(block, time);
    outer.front.data.writeWords(slot, 0, words);
    outer.front.install(slot, block, state, time);
    return slot;
  }

  /** The same with another core's copy. If that has none, the block is only dropped. */
  copy(from: number, to: number, block: number, time: number): void {
    const slot = this.locate(from, block);
    if (slot < 0) return this.drop(to, block);
    this.hierarchy.nodes[from].inner?.surrender(block, slot, Keep.Clean);
    this.holder(from).data.readWords(slot, 0, this.words);
    this.fill(to, block, this.words, LineState.Modified, time);
  }

  /** In a timer: asks for write permission. Returns the cycles after which a request that is refused may be made again, or 0. */
  acquire(core: number, address: number, time: number): number {
    const caches = this.hierarchy.nodes[core];
    const wait = caches.delayFor(address, time) || caches.admit(address, true, time);
    if (wait === 0) caches.obtain(address, caches.l1d.lookup(address), true, time);
    return wait;
  }

  /** In a timer: stores within one L1 line, getting it first if need be. Returns false if the miss stays open. */
  write(core: number, address: number, bytes: Uint8Array, length: number, time: number): boolean {
    const caches = this.hierarchy.nodes[core];
    const slot = caches.obtain(address, caches.l1d.lookup(address), true, time);
    if (slot >= 0) caches.write(slot, address, length, bytes);
    return slot >= 0;
  }

  /** The scheme keeps the line of an `lr.w` itself. Two queues for one line would each cost a core its place in the other. */
  takeOverReservations(): void {
    this.hierarchy.holds.coversReservations = false;
  }

  /** Whether a request for one block could make an inclusive shared cache recall another. */
  threatens(block: number, other: number): boolean {
    return this.hierarchy.holds.threatens(block, other);
  }

  /** Whether the shared cache has a block. */
  isInSharedCache(block: number): boolean {
    return (this.hierarchy.llc?.find(block) ?? -1) >= 0;
  }

  /** On hearing a request: the cache that it has reached answers with these words. */
  answer(request: Leg, words: Int32Array, grant: LineState, time: number): void {
    const reply = this.replyTo(request, grant, time);
    reply.data.set(words);
    this.hierarchy.fabric.send(reply);
  }

  /** The same for the home, whoever owns the block. */
  answerFromHome(request: Leg, grant: LineState): void {
    const { fabric, shared, memory } = this.hierarchy;
    const reply = this.replyTo(request, grant, request.time);
    (shared ?? memory).read(reply);
    fabric.send(reply);
  }

  /** Sends words to a block's home, from a buffer of a core's. */
  writeBack(core: number, block: number, words: Int32Array, time: number): void {
    const { fabric } = this.hierarchy;
    const leg = fabric.begin(LegKind.Writeback, Purpose.Evict, block, core, time);
    leg.data.set(words);
    fabric.send(leg);
    fabric.settle();
  }

  private replyTo(request: Leg, grant: LineState, time: number): Leg {
    const reply = this.hierarchy.fabric.toCache(request, LegKind.Data, request.requester, time);
    reply.grant = grant;
    return reply;
  }
}
