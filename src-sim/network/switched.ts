import { type Delivery, Network, type NetworkParts } from './network.ts';

/** Point-to-point links with cut-through switching. Routes go around dead links where there is a way. */
export class SwitchedNetwork extends Network {
  /** By source and destination. */
  private readonly routes: (number[] | undefined)[][];
  /** For each source, the link by which its shortest detour enters each vertex. */
  private readonly detours = new Map<string, (number | undefined)[]>();
  /** When a broadcast's head gets to each vertex. */
  private readonly heads: Float64Array;

  constructor(parts: NetworkParts) {
    super(parts);
    const { vertices } = this.topology;
    this.routes = Array.from({ length: vertices }, () => new Array<undefined>(vertices).fill(undefined));
    this.heads = new Float64Array(vertices);
    parts.state.onOutsideChange(() => this.detours.clear());
  }

  carry(from: number, to: number, bytes: number, departure: number): Delivery {
    const delivery = this.begin();
    delivery.arrival =
      from === to ? departure : this.travel(from, to, bytes, departure) + this.cyclesFor(bytes);
    return delivery;
  }

  /** Only for a tree: up to the root, which orders broadcasts, and then down every branch. */
  broadcast(from: number, bytes: number, departure: number): Delivery {
    const { heads, topology } = this;
    const delivery = this.begin();
    const root = topology.vertices - 1;
    let last = (heads[root] = this.travel(from, root, bytes, departure));
    const waitedGoingUp = delivery.waited;
    for (let vertex = root - 1; vertex >= 0; vertex--) {
      const link = 2 * vertex + 1;
      heads[vertex] = this.cross(link, bytes, heads[topology.links[link].from]) + this.config.hopLatency;
      if (heads[vertex] < Infinity) last = Math.max(last, heads[vertex]);
    }
    // The branches wait side by side, so only the longest wait counts.
    const depth = this.routeOf(root, 0).length;
    delivery.waited =
      waitedGoingUp +
      (last === Infinity ? 0 : Math.max(0, last - heads[root] - depth * this.config.hopLatency));
    delivery.arrival = last + this.cyclesFor(bytes);
    return delivery;
  }

  reaches(node: number): boolean {
    return (
      this.damage.deaths.length === 0 ||
      !this.routeOf(this.topology.vertices - 1, node).some((link) => this.isDead(link))
    );
  }

  /** Returns the cycle at which the message's head arrives. */
  private travel(from: number, to: number, bytes: number, departure: number): number {
    const route = this.damage.deaths.length === 0 ? this.routeOf(from, to) : this.routeAroundDamage(from, to);
    let head = departure;
    for (let hop = 0; hop < route.length; hop++)
      head = this.cross(route[hop], bytes, head) + this.config.hopLatency;
    return head;
  }

  private routeOf(from: number, to: number): number[] {
    return (this.routes[from][to] ??= this.topology.route(from, to));
  }

  /** With no way around, it is the usual route, on which the message is lost. */
  private routeAroundDamage(from: number, to: number): number[] {
    const usual = this.routeOf(from, to);
    if (!usual.some((link) => this.isDead(link))) return usual;
    const entries = this.search(from, this.avoided());
    const route: number[] = [];
    for (let link = entries[to]; link !== undefined; link = entries[this.topology.links[link].from])
      route.unshift(link);
    return route.length > 0 && usual.some((link) => this.avoided().includes(link)) ? route : usual;
  }

  /** Breadth first. */
  private search(from: number, avoided: number[]): (number | undefined)[] {
    const key = `${from} ${avoided.length}`;
    const known = this.detours.get(key);
    if (known) return known;
    const entries: (number | undefined)[] = [];
    const frontier = [from];
    for (const vertex of frontier) {
      this.topology.links.forEach(({ from: start, to }, link) => {
        if (start !== vertex || to === from || entries[to] !== undefined || avoided.includes(link)) return;
        entries[to] = link;
        frontier.push(to);
      });
    }
    this.detours.set(key, entries);
    return entries;
  }
}
