import type { StateRegistry } from '../state/registry.ts';
import { Links, type OrderingClock } from './links.ts';
import type { Delivery, Network } from './network.ts';

/** A split-transaction bus: it is free between a request and its reply, and every node hears every message. */
export class Bus implements Network {
  readonly links: Links;
  private readonly delivery: Delivery = { arrival: 0, waited: 0, hops: 1 };

  constructor(
    state: StateRegistry,
    clock: OrderingClock,
    private readonly config: { width: number; busLatency: number },
  ) {
    this.links = new Links(state, clock, 'bus', 1);
  }

  carry(_from: number, _to: number, bytes: number, departure: number): Delivery {
    const duration = Math.ceil(bytes / this.config.width);
    const start = this.links.book(0, departure, duration);
    this.delivery.arrival = start + this.config.busLatency + duration;
    this.delivery.waited = start - departure;
    return this.delivery;
  }
}
