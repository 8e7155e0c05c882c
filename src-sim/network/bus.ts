import { type Delivery, Network } from './network.ts';

/** Split-transaction buses: one is free between a request and its reply, and every node hears every message. */
export class Buses extends Network {
  carry(from: number, _to: number, bytes: number, departure: number, lane: number): Delivery {
    return this.broadcast(from, bytes, departure, lane);
  }

  broadcast(_from: number, bytes: number, departure: number, lane: number): Delivery {
    const delivery = this.begin();
    delivery.arrival =
      this.cross(this.busFor(lane), bytes, departure) + this.config.busLatency + this.cyclesFor(bytes);
    return delivery;
  }

  reaches(): boolean {
    return true;
  }

  /** A block keeps to one bus, or to the next that works. */
  private busFor(lane: number): number {
    const { buses } = this.config;
    if (this.damage.deaths.length === 0) return lane % buses;
    const avoided = this.avoided();
    let step = 0;
    while (step < buses && avoided.includes((lane + step) % buses)) step++;
    return (lane + step) % buses;
  }
}
