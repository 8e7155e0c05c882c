import { blockSizeOf } from '../machine/parameters.ts';
import type { Interconnect } from '../network/interconnect.ts';
import type { Delivery } from '../network/network.ts';
import type { Context } from './context.ts';
import type { MemoryHooks } from './hooks.ts';
import { Leg, LEG_NAMES, LegKind, Port, Purpose, type Receiver } from './legs.ts';
import type { Placement } from './placement.ts';
import { LineState } from './protocol.ts';
import { LEG_STATISTICS, TRAFFIC_STATISTICS } from './statistics.ts';

/** Stands between the network and the receivers, and passes on what it chooses to. */
export interface LegTap {
  readonly isArmed: boolean;
  /** A whole message, for `Fabric.distribute`. */
  message(leg: Leg): void;
  /** One destination's leg of it, for `Fabric.deliver`. */
  arrival(leg: Leg): void;
  /** A scheme's message. Returns when it arrives, which may be never. `to` is absent for a broadcast. */
  signal(from: number, to: number | undefined, arrival: number): number;
}

/**
 * Carries legs between caches and homes. A transaction is ordered at one instant: its first leg is sent, and
 * `settle` delivers that and all that follow from it. Each leg is timed over the network, and the requester waits
 * for the last. Traffic is charged to the requester.
 */
export class Fabric {
  readonly blockSize: number;
  /** Cycles that a request takes to leave. */
  readonly headerCycles: number;
  /** The wired-OR line that a snooping cache raises when it holds the block of the current request. */
  sharedLine = false;
  tap: LegTap | undefined = undefined;
  /** How many each leg carries. */
  notes = 0;
  readonly hooks: MemoryHooks = {
    admit: undefined,
    access: undefined,
    performed: undefined,
    leaving: undefined,
    broadcast: undefined,
    filled: undefined,
    withholds: undefined,
    sent: undefined,
    received: undefined,
    handled: undefined,
    serve: undefined,
    fetch: undefined,
  };
  /** The nodes whose caches, and whose homes, have died and hear nothing more. */
  readonly dead: { caches: number[]; homes: number[] };
  private readonly nodes: number;
  private readonly header: number;
  private readonly blockBits: number;
  private readonly isSnooping: boolean;
  private readonly receivers: Receiver[][] = [[], [], []];
  private readonly queue: Leg[] = [];
  private queued = 0;
  private readonly spare: Leg[] = [];
  private readonly counts;
  private readonly bytesByKind: Float64Array[];

  constructor(
    { config, state, statistics }: Context,
    private readonly networks: Interconnect,
    readonly placement: Placement,
  ) {
    this.dead = state.data('dead parts', { caches: [], homes: [] });
    this.blockSize = blockSizeOf(config);
    this.blockBits = Math.log2(this.blockSize);
    this.nodes = config.cores;
    this.header = config.network.header;
    this.headerCycles = networks.requests.cyclesFor(this.header);
    this.isSnooping = config.coherence.kind === 'snooping';
    this.counts = statistics.declare(TRAFFIC_STATISTICS);
    this.bytesByKind = Object.values(statistics.declare(LEG_STATISTICS));
  }

  connect(node: number, port: Port, receiver: Receiver): void {
    this.receivers[port][node] = receiver;
  }

  /** The first leg of a transaction, addressed to the block's home. */
  begin(kind: LegKind, purpose: Purpose, block: number, requester: number, time: number): Leg {
    const leg = this.spare.pop() ?? new Leg(this.blockSize);
    if (kind === LegKind.Request) this.placement.touch(block, requester);
    leg.kind = kind;
    leg.purpose = purpose;
    leg.block = block;
    leg.requester = leg.from = requester;
    leg.to = this.placement.homeOf(block);
    leg.port = Port.Home;
    leg.time = time;
    leg.grant = LineState.Invalid;
    leg.acknowledgements = 0;
    for (let place = 0; place < this.notes; place++) leg.notes[place] = 0;
    return leg;
  }

  /** A leg that the receiver of `cause` sends to the block's home. */
  toHome(cause: Leg, kind: LegKind, time: number): Leg {
    const leg = this.begin(kind, cause.purpose, cause.block, cause.requester, time);
    leg.from = cause.to;
    return leg;
  }

  toCache(cause: Leg, kind: LegKind, node: number, time: number): Leg {
    const leg = this.toHome(cause, kind, time);
    leg.to = node;
    leg.port =
      kind === LegKind.Data && cause.purpose === Purpose.Fetch ? Port.InstructionCache : Port.DataCache;
    return leg;
  }

  isBroadcast({ kind }: Leg): boolean {
    return this.isSnooping && (kind === LegKind.Request || kind === LegKind.Recall);
  }

  send(leg: Leg): void {
    const { networks } = this;
    const { requester, kind, hasData } = leg;
    // A corrupt directory or message can name a node that does not exist. Nothing routes there.
    if (leg.to >= this.nodes || this.hooks.withholds?.(leg)) return void this.spare.push(leg);
    leg.addressee = leg.to;
    this.hooks.sent?.(leg);
    const bytes = this.header + (hasData ? this.blockSize : 0);
    const lane = leg.block >>> this.blockBits;
    const network = hasData || kind === LegKind.Acknowledgement ? networks.replies : networks.requests;
    const delivery = this.isBroadcast(leg)
      ? network.broadcast(leg.from, bytes, leg.time, lane)
      : network.carry(leg.from, leg.to, bytes, leg.time, lane);
    leg.time = delivery.arrival;
    this.count(delivery, bytes, kind, requester);
    if (leg.time < Infinity) this.queue[this.queued++] = leg;
  }

  /** Sends a scheme's message with `payload` bytes after its header, and returns when it arrives, which may be never. */
  signal(from: number, to: number | undefined, payload: number, time: number): number {
    if (time === Infinity) return Infinity;
    const bytes = this.header + payload;
    const { requests, replies } = this.networks;
    const delivery =
      to === undefined
        ? requests.broadcast(from, bytes, time, 0)
        : (payload > 0 ? replies : requests).carry(from, to, bytes, time, from);
    const { arrival } = delivery;
    this.count(delivery, bytes, LEG_NAMES.length, from);
    return this.tap?.isArmed && arrival < Infinity ? this.tap.signal(from, to, arrival) : arrival;
  }

  settle(): void {
    for (let next = 0; next < this.queued; next++) {
      const leg = this.queue[next];
      if (this.tap?.isArmed) this.tap.message(leg);
      else this.distribute(leg);
      this.spare.push(leg);
    }
    this.queued = 0;
  }

  /** A broadcast is a leg to each cache, and last to the home, which sees the caches' shared line. */
  distribute(leg: Leg): void {
    if (!this.isBroadcast(leg)) return this.arrive(leg);
    const { requests } = this.networks;
    this.hooks.broadcast?.(leg);
    this.sharedLine = false;
    leg.port = Port.DataCache;
    for (leg.to = 0; leg.to < this.nodes; leg.to++)
      if (requests.reaches((leg.addressee = leg.to))) this.arrive(leg);
    leg.port = Port.Home;
    leg.to = leg.addressee = this.placement.homeOf(leg.block);
    if (leg.kind === LegKind.Request && requests.reaches(leg.to)) this.arrive(leg);
  }

  deliver(leg: Leg): void {
    if (this.hooks.received?.(leg)) return;
    this.receivers[leg.port][leg.to].receive(leg);
    this.hooks.handled?.(leg);
  }

  private count({ waited, hops, arrival }: Delivery, bytes: number, kind: number, payer: number): void {
    const { counts } = this;
    counts.messages[payer]++;
    counts.bytes[payer] += bytes;
    counts.byteHops[payer] += bytes * hops;
    counts.waited[payer] += waited;
    this.bytesByKind[kind][payer] += bytes;
    if (arrival === Infinity) counts.lost[payer]++;
  }

  private arrive(leg: Leg): void {
    if (this.tap?.isArmed) this.tap.arrival(leg);
    else this.deliver(leg);
  }
}
