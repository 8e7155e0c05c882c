import { statistic, type Statistics } from '../declarations/statistics.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { Cache } from './cache.ts';
import type { Fabric } from './fabric.ts';
import { type Leg, LegKind, Port, Purpose, type Receiver } from './legs.ts';
import { isDirty, isOwner, LineState } from './protocol.ts';

export const CONTROLLER_STATISTICS = {
  upgrades: statistic(
    'l1d.upgrades',
    'Upgrades',
    'misses',
    'Misses that had the data and lacked write permission.',
  ),
  evictions: statistic('l1d.evictions', 'Evictions', 'lines', 'Valid lines replaced.'),
  writebacks: statistic('l1d.writebacks', 'Writebacks', 'lines', 'Dirty lines written to memory.'),
  invalidations: statistic(
    'l1d.invalidations',
    'Invalidations',
    'lines',
    "Lines lost to another core's write.",
  ),
  supplied: statistic(
    'l1d.supplied',
    'Lines supplied',
    'lines',
    "Lines sent in answer to another cache's miss.",
  ),
};

/** The one miss that a controller has outstanding. */
export interface Miss {
  isOpen: boolean;
  block: number;
  slot: number;
  /** Invalid until the reply arrives. */
  grant: LineState;
  /** Announced less received. They can overtake the reply that announces them. */
  acknowledgements: number;
  /** The arrival of the last leg so far. */
  time: number;
}

export interface ControllerConfig {
  supplyLatency: number;
  reportsSharedEvictions: boolean;
}

/** A data cache's side of the protocol, for a bus and for a directory. It acts only on the legs that it receives. */
export class CacheController implements Receiver {
  readonly miss: Miss;
  /** Told of each block that leaves the cache. */
  onLoss: (block: number) => void = () => undefined;
  /** When each line's bytes arrive. A line cannot be passed on before that. */
  private readonly arrivals: Float64Array;
  private readonly counts;

  constructor(
    state: StateRegistry,
    statistics: Statistics,
    private readonly node: number,
    readonly cache: Cache,
    private readonly fabric: Fabric,
    private readonly config: ControllerConfig,
  ) {
    this.miss = state.data<Miss>(`data miss ${node}`, {
      isOpen: false,
      block: 0,
      slot: 0,
      grant: LineState.Invalid,
      acknowledgements: 0,
      time: 0,
    });
    this.arrivals = state.numbers(`line arrivals ${node}`, new Float64Array(cache.slots));
    this.counts = statistics.declare(CONTROLLER_STATISTICS);
    fabric.connect(node, Port.DataCache, this);
  }

  /** Orders a miss. `held` is the slot that has a read-only copy, or -1. A miss still open afterwards is blocked. */
  request(block: number, held: number, isWrite: boolean, time: number): Miss {
    const { miss, fabric } = this;
    const purpose = held >= 0 ? Purpose.Upgrade : isWrite ? Purpose.Write : Purpose.Read;
    miss.isOpen = true;
    miss.block = block;
    miss.slot = held >= 0 ? held : this.cache.victimFor(block);
    miss.grant = LineState.Invalid;
    miss.acknowledgements = 0;
    miss.time = time;
    fabric.send(fabric.begin(LegKind.Request, purpose, block, this.node, time));
    if (held >= 0) this.counts.upgrades[this.node]++;
    else this.evict(miss.slot, time);
    fabric.settle();
    return miss;
  }

  receive(leg: Leg): void {
    switch (leg.kind) {
      case LegKind.Request:
        if (leg.requester !== this.node || leg.purpose === Purpose.Fetch) this.answer(leg);
        // On a bus, an upgrade is complete when the requester hears its own request.
        else if (leg.purpose === Purpose.Upgrade) this.collect(leg, LineState.Modified);
        return;
      case LegKind.Forward:
        return this.answer(leg);
      case LegKind.Invalidation:
        return this.acknowledgeInvalidation(leg);
      default:
        if (leg.purpose !== Purpose.Evict) this.collect(leg, leg.grant);
    }
  }

  private evict(slot: number, time: number): void {
    const state = this.cache.stateAt(slot);
    if (state === LineState.Invalid) return;
    const block = this.cache.addressAt(slot);
    if (isOwner(state) || this.config.reportsSharedEvictions) {
      this.release(this.fabric.begin(LegKind.EvictionNotice, Purpose.Evict, block, this.node, time), slot);
    }
    this.counts.evictions[this.node]++;
    this.drop(slot, block);
  }

  /** Sends a notice to the home, as a writeback if the line is dirty. */
  private release(notice: Leg, slot: number): void {
    if (isDirty(this.cache.stateAt(slot))) {
      notice.kind = LegKind.Writeback;
      this.cache.data.read(slot, 0, this.cache.line, notice.data);
      this.counts.writebacks[this.node]++;
    }
    this.fabric.send(notice);
  }

  private drop(slot: number, block: number): void {
    this.cache.setState(slot, LineState.Invalid);
    this.onLoss(block);
  }

  /** Another's request, snooped or forwarded. A cache that should own the block and does not stays silent. */
  private answer(leg: Leg): void {
    const slot = this.cache.lookup(leg.block);
    if (slot < 0) return;
    const state = this.cache.stateAt(slot);
    const time = Math.max(leg.time, this.arrivals[slot]) + this.config.supplyLatency;
    this.fabric.sharedLine = true;
    if (isOwner(state) && leg.purpose !== Purpose.Upgrade) this.supply(leg, slot, time);
    if (leg.purpose === Purpose.Write || leg.purpose === Purpose.Upgrade) this.invalidate(slot, leg.block);
    else if (leg.purpose === Purpose.Read && isOwner(state)) this.share(leg, slot, time);
  }

  private supply(request: Leg, slot: number, time: number): void {
    const reply = this.fabric.toCache(request, LegKind.Data, request.requester, time);
    reply.grant = request.purpose === Purpose.Write ? LineState.Modified : LineState.Shared;
    reply.acknowledgements = request.acknowledgements;
    this.cache.data.read(slot, 0, this.cache.line, reply.data);
    this.counts.supplied[this.node]++;
    this.fabric.send(reply);
  }

  /** The owner has let a reader in. It stays the owner only of a dirty line, and only with an O state. */
  private share(request: Leg, slot: number, time: number): void {
    const staysOwner = this.cache.protocol.hasOwned && isDirty(this.cache.stateAt(slot));
    if (!staysOwner) this.release(this.fabric.toHome(request, LegKind.EvictionNotice, time), slot);
    this.cache.setState(slot, staysOwner ? LineState.Owned : LineState.Shared);
  }

  private invalidate(slot: number, block: number): void {
    this.counts.invalidations[this.node]++;
    this.drop(slot, block);
  }

  private acknowledgeInvalidation(leg: Leg): void {
    const slot = this.cache.lookup(leg.block);
    const held = slot < 0 ? 0 : this.arrivals[slot];
    if (slot >= 0) this.invalidate(slot, leg.block);
    const time = Math.max(leg.time, held) + this.config.supplyLatency;
    this.fabric.send(this.fabric.toCache(leg, LegKind.Acknowledgement, leg.requester, time));
  }

  /** A reply or an acknowledgement for our own miss. Where faults have made two owners, the first reply counts. */
  private collect(leg: Leg, grant: LineState): void {
    const { miss, cache } = this;
    if (!miss.isOpen || leg.block !== miss.block) return;
    if (grant === LineState.Invalid) miss.acknowledgements--;
    else if (miss.grant === LineState.Invalid) {
      miss.grant = grant;
      miss.acknowledgements += leg.acknowledgements;
      if (leg.hasData) cache.data.write(miss.slot, 0, cache.line, leg.data);
    } else return;
    miss.time = Math.max(miss.time, leg.time);
    if (miss.grant === LineState.Invalid || miss.acknowledgements > 0) return;
    miss.isOpen = false;
    cache.setTag(miss.slot, miss.block);
    cache.setState(miss.slot, miss.grant);
    this.arrivals[miss.slot] = miss.time;
  }
}
