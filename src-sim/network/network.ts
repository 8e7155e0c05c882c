import { Calendar, type OrderingClock } from '../state/calendar.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { NetworkConfig } from './parameters.ts';
import type { Topology } from './topology.ts';

export interface Delivery {
  /** The cycle at which the last byte arrives; infinite for a message that is lost. */
  arrival: number;
  /** Cycles spent waiting for busy links. */
  waited: number;
  hops: number;
}

export interface NetworkParts {
  state: StateRegistry;
  clock: OrderingClock;
  name: string;
  topology: Topology;
  config: NetworkConfig;
}

/** Links that each carry one message at a time, count their traffic, and can die. */
export abstract class Network {
  readonly topology: Topology;
  /** For each link. */
  readonly use: Record<'bytes' | 'busy' | 'waited', Float64Array>;
  protected readonly config: NetworkConfig;
  /** What `carry` and `broadcast` return, valid until the next call. */
  protected readonly delivery: Delivery = { arrival: 0, waited: 0, hops: 0 };
  /** The cycle at which each link died, by its number. */
  protected readonly damage: { deaths: [link: number, cycle: number][] };
  private readonly clock: OrderingClock;
  private readonly calendar: Calendar;

  constructor({ state, clock, name, topology, config }: NetworkParts) {
    const counts = (what: string): Float64Array =>
      state.numbers(`${name} ${what}`, new Float64Array(topology.links.length));
    this.topology = topology;
    this.config = config;
    this.clock = clock;
    this.use = state.asRecord(() => ({
      bytes: counts('bytes'),
      busy: counts('busy'),
      waited: counts('waited'),
    }));
    this.damage = state.data(`${name} damage`, { deaths: [] });
    this.calendar = new Calendar(state, clock, name, topology.links.length);
  }

  /** Books a message's way from one node to another. `lane` is the number of its block. */
  abstract carry(from: number, to: number, bytes: number, departure: number, lane: number): Delivery;
  /** Books a message's way to every node, all of which take it in the same cycle. */
  abstract broadcast(from: number, bytes: number, departure: number, lane: number): Delivery;
  /** Whether broadcasts get to a node. */
  abstract reaches(node: number): boolean;

  cyclesFor(bytes: number): number {
    return Math.ceil((bytes * this.config.period) / this.config.width);
  }

  kill(link: number): void {
    if (!this.isDead(link)) this.damage.deaths.push([link, this.clock.now]);
  }

  /** From now on, routes avoid every link that is dead. */
  reroute(): void {
    for (const death of this.damage.deaths) death[1] = -Infinity;
  }

  isDead(link: number): boolean {
    const { deaths } = this.damage;
    return deaths.length > 0 && deaths.some(([dead]) => dead === link);
  }

  /** The links that have been dead long enough for routes to avoid them. */
  protected avoided(): number[] {
    const known = this.clock.now - this.config.rerouteLatency;
    return this.damage.deaths.filter(([, cycle]) => cycle <= known).map(([link]) => link);
  }

  protected begin(): Delivery {
    this.delivery.waited = this.delivery.hops = 0;
    return this.delivery;
  }

  /** Returns the cycle at which the message's head enters the link. */
  protected cross(link: number, bytes: number, earliest: number): number {
    if (earliest === Infinity || this.isDead(link)) return Infinity;
    const duration = this.cyclesFor(bytes);
    const start = this.calendar.book(link, earliest, duration);
    this.use.bytes[link] += bytes;
    this.use.busy[link] += duration;
    this.use.waited[link] += start - earliest;
    this.delivery.waited += start - earliest;
    this.delivery.hops++;
    return start;
  }
}
