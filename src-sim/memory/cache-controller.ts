import type { Cache } from './cache.ts';
import type { Context } from './context.ts';
import type { Fabric } from './fabric.ts';
import { type InnerLevel, Keep } from './inner-level.ts';
import { isUntracked, type Leg, LegKind, Port, Purpose, type Receiver } from './legs.ts';
import type { Level } from './level.ts';
import { isDirty, isOwner, LineState } from './protocol.ts';
import { COHERENCE_STATISTICS } from './statistics.ts';

/** The request being ordered. It stays open only when a leg is lost or late. */
export interface Miss {
  isOpen: boolean;
  block: number;
  purpose: Purpose;
  slot: number;
  /** Invalid until the reply arrives. */
  grant: LineState;
  /** Announced less received. They can overtake the reply that announces them. */
  acknowledgements: number;
  /** The arrival of the last leg so far. */
  time: number;
}

/** A cache's part in coherence. One that is not `Vocal` answers nothing, and drops its lines without a word. */
export const enum Role {
  Vocal,
  /** Its misses are phantom requests, which change nothing elsewhere, and it may write whatever it has. */
  Mute,
  /** It makes ordinary requests, and a scheme deals with them. */
  Detached,
}

/** The outermost private cache's side of the protocol, snooping or directory. It acts only on the legs that it receives. */
export class CacheController implements Receiver {
  readonly miss: Miss;
  readonly standing: { role: Role };
  /** How many of its flushes the homes have yet to acknowledge, and when the last acknowledgement arrives. */
  readonly flushes: { open: number; doneAt: number };
  /** Told of each block that leaves the private caches. */
  onLoss: (block: number) => void = () => undefined;
  /** Told when a miss that had stayed open is complete. */
  onLateReply: (time: number) => void = () => undefined;
  /** Asked before each change of state that another node's request calls for. */
  skipsTransition: ((leg: Leg) => boolean) | undefined = undefined;
  private isRequesting = false;
  /** Only for the statistics. */
  private readonly lostToRecall: { blocks: Record<number, true | undefined>; count: number };
  private readonly counts;
  private readonly supplyLatency: number;
  private readonly hasDirectory: boolean;
  private readonly reportsShared: boolean;
  private readonly repliesToHome: boolean;

  constructor(
    { config: { coherence }, state, statistics }: Context,
    private readonly node: number,
    private readonly fabric: Fabric,
    private readonly level: Level,
    private readonly inner: InnerLevel | undefined,
  ) {
    this.miss = state.data<Miss>(`data miss ${node}`, {
      isOpen: false,
      block: 0,
      purpose: Purpose.Read,
      slot: 0,
      grant: LineState.Invalid,
      acknowledgements: 0,
      time: 0,
    });
    this.standing = state.data(`coherence role ${node}`, { role: Role.Vocal });
    this.flushes = state.data(`flushes ${node}`, { open: 0, doneAt: 0 });
    this.lostToRecall = state.data(`recalled blocks ${node}`, { blocks: {}, count: 0 });
    this.counts = statistics.declare(COHERENCE_STATISTICS);
    this.supplyLatency = coherence.supplyLatency;
    this.hasDirectory = coherence.kind === 'directory';
    this.reportsShared = this.hasDirectory && coherence.evictionNotice === 'explicit';
    this.repliesToHome = this.hasDirectory && coherence.forwarding === 'home';
    level.onEviction = (cache, slot, time) => this.evict(cache, slot, time);
    fabric.connect(node, Port.DataCache, this);
  }

  /** Orders a miss, and returns the front cache's slot, or -1 if it stays open. `held` is a read-only copy's slot, or -1. */
  request(block: number, held: number, isWrite: boolean, time: number): number {
    const { miss, fabric } = this;
    const served = fabric.hooks.serve?.(this.node, block, held, isWrite, time);
    if (served !== undefined) return served;
    this.count(block, held);
    // The victim leaves just behind the request, and is delivered first.
    miss.slot = held >= 0 ? held : this.level.vacate(block, time + fabric.headerCycles);
    miss.isOpen = this.isRequesting = true;
    miss.block = block;
    miss.purpose = held >= 0 ? Purpose.Upgrade : isWrite ? Purpose.Write : Purpose.Read;
    if (this.standing.role === Role.Mute) miss.purpose = Purpose.Peek;
    miss.grant = LineState.Invalid;
    miss.acknowledgements = 0;
    miss.time = time;
    fabric.send(fabric.begin(LegKind.Request, miss.purpose, block, this.node, time));
    fabric.settle();
    this.isRequesting = false;
    return miss.isOpen ? -1 : miss.slot;
  }

  /** Writes a block back if it is dirty. The line is left clean, in state `keep` or the highest that the protocol allows. */
  flush(block: number, time: number, keep?: LineState): void {
    const { fabric, level } = this;
    const slot = level.locate(block);
    const cache = level.holder;
    if (slot >= 0) this.inner?.surrender(block, slot, Keep.Clean);
    if (slot < 0 || !isDirty(cache.stateAt(slot))) return;
    const staysAlone = cache.protocol.hasExclusive && cache.stateAt(slot) === LineState.Modified;
    const leg = fabric.begin(
      LegKind.Writeback,
      Purpose.Flush,
      block,
      this.node,
      Math.max(time, cache.settledAt[slot]),
    );
    leg.grant = keep ?? (staysAlone ? LineState.Exclusive : LineState.Shared);
    this.flushes.open++;
    this.release(leg, cache, slot);
    this.demote(cache, slot, block, leg.grant);
    fabric.settle();
  }

  /** Lowers a line's state, and tells no home. */
  demote(cache: Cache, slot: number, block: number, state: LineState, cause?: Leg): void {
    this.fabric.hooks.leaving?.(this.node, cache, slot, state, cause);
    if (state !== LineState.Exclusive)
      this.inner?.surrender(block, slot, state === LineState.Invalid ? Keep.Nothing : Keep.ReadOnly);
    cache.setState(slot, state);
    if (state === LineState.Invalid) this.onLoss(block);
  }

  /** Sends a leg to the home, as a writeback if the line is dirty. */
  release(leg: Leg, cache: Cache, slot: number): void {
    if (isDirty(cache.stateAt(slot))) {
      leg.kind = LegKind.Writeback;
      cache.data.readWords(slot, 0, leg.data);
      this.counts.writebacks[this.node]++;
    }
    this.fabric.send(leg);
  }

  receive(leg: Leg): void {
    switch (leg.kind) {
      case LegKind.Request:
        if (leg.requester !== this.node || isUntracked(leg.purpose)) this.answer(leg);
        // When snooping, an upgrade is complete when the requester hears its own request.
        else if (leg.purpose === Purpose.Upgrade) this.collect(leg, LineState.Modified);
        return;
      case LegKind.Forward:
        return this.answer(leg);
      case LegKind.Invalidation:
        return this.acknowledgeInvalidation(leg);
      case LegKind.Recall:
        return this.giveBack(leg);
      case LegKind.Data:
      case LegKind.Acknowledgement:
        if (leg.purpose === Purpose.Flush) {
          this.flushes.open = Math.max(0, this.flushes.open - 1);
          this.flushes.doneAt = Math.max(this.flushes.doneAt, leg.time);
        } else if (leg.purpose !== Purpose.Evict) this.collect(leg, leg.grant);
    }
  }

  private count(block: number, held: number): void {
    const { counts, node, lostToRecall } = this;
    counts.requests[node]++;
    if (held >= 0) counts.upgrades[node]++;
    if (lostToRecall.count === 0 || !lostToRecall.blocks[block >>> 4]) return;
    delete lostToRecall.blocks[block >>> 4];
    lostToRecall.count--;
    counts.recallMisses[node]++;
  }

  evict(cache: Cache, slot: number, time: number): void {
    const block = cache.addressAt(slot);
    this.inner?.surrender(block, slot, Keep.Nothing);
    if (this.standing.role === Role.Vocal && (isOwner(cache.stateAt(slot)) || this.reportsShared)) {
      this.release(
        this.fabric.begin(LegKind.EvictionNotice, Purpose.Evict, block, this.node, time),
        cache,
        slot,
      );
    }
    this.fabric.hooks.leaving?.(this.node, cache, slot, LineState.Invalid);
    this.counts.evictions[this.node]++;
    cache.setState(slot, LineState.Invalid);
    this.onLoss(block);
  }

  /** The slot of `level.holder` that has a leg's block, with the newest bytes; or -1. */
  private gather(leg: Leg): number {
    const slot = this.standing.role === Role.Vocal ? this.level.locate(leg.block) : -1;
    if (slot >= 0) this.inner?.surrender(leg.block, slot, Keep.Clean);
    return slot;
  }

  private answerTime(leg: Leg, slot: number): number {
    return Math.max(leg.time, slot < 0 ? 0 : this.level.holder.settledAt[slot]) + this.supplyLatency;
  }

  /** Another's request, snooped or forwarded. A cache that should own the block and does not stays silent. */
  private answer(leg: Leg): void {
    const slot = this.gather(leg);
    if (slot < 0) return;
    const { fabric } = this;
    const cache = this.level.holder;
    const state = cache.stateAt(slot);
    const time = this.answerTime(leg, slot);
    const isWrite = leg.purpose === Purpose.Write || leg.purpose === Purpose.Upgrade;
    const isDowngrade = leg.purpose === Purpose.Read && isOwner(state);
    // An owner that lets a reader in stays the owner only of a dirty line, and only with an O state.
    const staysOwner = cache.protocol.hasOwned && isDirty(state);
    fabric.sharedLine = true;
    if (isOwner(state) && leg.purpose !== Purpose.Upgrade) {
      const isViaHome = this.repliesToHome && !isUntracked(leg.purpose);
      this.counts.supplied[this.node]++;
      if (!isViaHome) this.supply(leg, cache, slot, time);
      if (isViaHome || (isDowngrade && !staysOwner)) {
        const notice = fabric.toHome(leg, LegKind.EvictionNotice, time);
        notice.acknowledgements = leg.acknowledgements;
        this.release(notice, cache, slot);
      }
    }
    if (isWrite) this.invalidate(leg, slot, this.counts.invalidations);
    else if (isDowngrade && state !== LineState.Owned && !this.skipsTransition?.(leg)) {
      const next = staysOwner ? LineState.Owned : LineState.Shared;
      this.demote(cache, slot, leg.block, next, leg);
    }
  }

  private supply(request: Leg, cache: Cache, slot: number, time: number): void {
    const reply = this.fabric.toCache(request, LegKind.Data, request.requester, time);
    reply.grant = request.purpose === Purpose.Write ? LineState.Modified : LineState.Shared;
    reply.acknowledgements = request.acknowledgements;
    cache.data.readWords(slot, 0, reply.data);
    this.fabric.send(reply);
  }

  private invalidate(leg: Leg, slot: number, counts: Float64Array): void {
    if (this.skipsTransition?.(leg)) return;
    counts[this.node]++;
    this.demote(this.level.holder, slot, leg.block, LineState.Invalid, leg);
  }

  private acknowledgeInvalidation(leg: Leg): void {
    const slot = this.gather(leg);
    const time = this.answerTime(leg, slot);
    if (slot >= 0) this.invalidate(leg, slot, this.counts.invalidations);
    else this.counts.useless[this.node]++;
    this.fabric.send(this.fabric.toCache(leg, LegKind.Acknowledgement, leg.requester, time));
  }

  /** A directory counts the answers to its recalls. When snooping, only the owner answers. */
  private giveBack(recall: Leg): void {
    const { fabric, lostToRecall } = this;
    const slot = this.gather(recall);
    const cache = this.level.holder;
    if (this.hasDirectory || (slot >= 0 && isOwner(cache.stateAt(slot)))) {
      const answer = fabric.toHome(recall, LegKind.Acknowledgement, this.answerTime(recall, slot));
      if (slot >= 0) this.release(answer, cache, slot);
      else fabric.send(answer);
    }
    if (slot < 0) return;
    this.invalidate(recall, slot, this.counts.recalled);
    if (!lostToRecall.blocks[recall.block >>> 4]) lostToRecall.count++;
    lostToRecall.blocks[recall.block >>> 4] = true;
  }

  /** A reply or an acknowledgement for our own miss. Where faults have made two owners, the first reply counts. */
  private collect(leg: Leg, grant: LineState): void {
    const { miss } = this;
    const cache = this.level.front;
    if (!miss.isOpen || leg.block !== miss.block) return;
    if (grant === LineState.Invalid) miss.acknowledgements--;
    else if (miss.grant === LineState.Invalid) {
      miss.grant = miss.purpose === Purpose.Peek ? LineState.Modified : grant;
      miss.acknowledgements += leg.acknowledgements;
      if (leg.hasData) cache.data.writeWords(miss.slot, 0, leg.data);
    } else return;
    miss.time = Math.max(miss.time, leg.time);
    if (miss.grant === LineState.Invalid || miss.acknowledgements > 0) return;
    miss.isOpen = false;
    const hadData = miss.purpose === Purpose.Upgrade;
    const previous = cache.stateAt(miss.slot);
    cache.install(
      miss.slot,
      miss.block,
      miss.grant,
      Math.max(miss.time, hadData ? cache.readyAt[miss.slot] : 0),
    );
    this.fabric.hooks.filled?.(this.node, cache, miss.slot, previous);
    if (!this.isRequesting) this.onLateReply(miss.time);
  }
}
