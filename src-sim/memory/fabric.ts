import { statistic, type Statistics } from '../declarations/statistics.ts';
import type { Network } from '../network/network.ts';
import { Leg, LEG_NAMES, LegKind, Port, Purpose, type Receiver } from './legs.ts';
import { LineState } from './protocol.ts';

const LEG_LABELS = [
  'Request',
  'Forward',
  'Invalidation',
  'Data',
  'Acknowledgement',
  'Writeback',
  'Eviction notice',
];

export const TRAFFIC_STATISTICS = {
  messages: statistic('traffic.messages', 'Messages', 'messages', 'Messages sent; a broadcast counts once.'),
  bytes: statistic('traffic.bytes', 'Traffic', 'bytes', 'Bytes sent, each counted once however far it goes.'),
  byteHops: statistic(
    'traffic.byteHops',
    'Link traffic',
    'byte-hops',
    'Bytes sent times the links that they crossed.',
  ),
  waited: statistic('traffic.waited', 'Contention', 'cycles', 'Cycles that messages waited for a busy link.'),
};

export const LEG_STATISTICS = Object.fromEntries(
  LEG_NAMES.map((name, kind) => [
    name,
    statistic(`traffic.bytes.${name}`, `${LEG_LABELS[kind]} traffic`, 'bytes', `Bytes in ${name} messages.`),
  ]),
);

export interface FabricConfig {
  nodes: number;
  line: number;
  header: number;
  isSnooping: boolean;
}

/**
 * Carries legs between caches and homes. A transaction is ordered at one instant: its first leg is sent, and
 * `settle` delivers that and all that follow from it. Each leg is timed over the network, and the requester waits
 * for the last. Traffic is charged to the requester.
 */
export class Fabric {
  /** The bus's wired-OR line, which a cache raises when it holds the block of the current request. */
  sharedLine = false;
  private readonly receivers: Receiver[][] = [[], [], []];
  private readonly queue: Leg[] = [];
  private queued = 0;
  private readonly spare: Leg[] = [];
  private readonly counts;
  private readonly bytesByKind: Float64Array[];

  constructor(
    statistics: Statistics,
    private readonly network: Network,
    readonly config: FabricConfig,
  ) {
    this.counts = statistics.declare(TRAFFIC_STATISTICS);
    this.bytesByKind = Object.values(statistics.declare(LEG_STATISTICS));
  }

  connect(node: number, port: Port, receiver: Receiver): void {
    this.receivers[port][node] = receiver;
  }

  /** Blocks are interleaved over the nodes. */
  homeOf(block: number): number {
    return Math.floor((block >>> 0) / this.config.line) % this.config.nodes;
  }

  /** The first leg of a transaction, addressed to the block's home. */
  begin(kind: LegKind, purpose: Purpose, block: number, requester: number, time: number): Leg {
    const leg = this.spare.pop() ?? new Leg(this.config.line);
    leg.kind = kind;
    leg.purpose = purpose;
    leg.block = block;
    leg.requester = leg.from = requester;
    leg.to = this.homeOf(block);
    leg.port = Port.Home;
    leg.time = time;
    leg.grant = LineState.Invalid;
    leg.acknowledgements = 0;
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

  send(leg: Leg): void {
    const { requester } = leg;
    // A corrupt directory can name a node that does not exist. Nothing routes there.
    if (leg.to >= this.config.nodes) return void this.spare.push(leg);
    const bytes = this.config.header + (leg.hasData ? this.config.line : 0);
    const { arrival, waited, hops } = this.network.carry(leg.from, leg.to, bytes, leg.time);
    leg.time = arrival;
    this.counts.messages[requester]++;
    this.counts.bytes[requester] += bytes;
    this.counts.byteHops[requester] += bytes * hops;
    this.counts.waited[requester] += waited;
    this.bytesByKind[leg.kind][requester] += bytes;
    this.queue[this.queued++] = leg;
  }

  settle(): void {
    for (let next = 0; next < this.queued; next++) {
      const leg = this.queue[next];
      if (this.config.isSnooping && leg.kind === LegKind.Request) this.broadcast(leg);
      else this.deliver(leg);
      this.spare.push(leg);
    }
    this.queued = 0;
  }

  /** One bus transfer is a leg to each cache, and last to memory, which sees the caches' shared line. */
  private broadcast(leg: Leg): void {
    const home = leg.to;
    this.sharedLine = false;
    leg.port = Port.DataCache;
    for (leg.to = 0; leg.to < this.config.nodes; leg.to++) this.deliver(leg);
    leg.port = Port.Home;
    leg.to = home;
    this.deliver(leg);
  }

  private deliver(leg: Leg): void {
    this.receivers[leg.port][leg.to].receive(leg);
  }
}
