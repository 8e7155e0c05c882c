import type { OrderingClock } from '../state/calendar.ts';
import type { StateRegistry } from '../state/registry.ts';

interface Hold {
  block: number;
  /** The core that it is held for, or `NOBODY`. */
  core: number;
  until: number;
  /** The cores that were refused, and are yet to be served. They come back a cycle apart, in this order. */
  waiters: { core: number; dueAt: number }[];
  /** The first waiter was late, and the others have been put back once for it. */
  hasWaited: boolean;
}

export const NOBODY = -1;
/** A waiter that is this late, such as a prefetch that never comes back, loses its place. */
const PATIENCE = 1024;

/**
 * Blocks that may not be requested for a while. One is held for the core that fetched it with `lr.w`, or contending
 * cores would take it from each other for ever, each before the last had reached its `sc.w`. And one is held for
 * nobody while a leg of its transaction is late, as a protocol's transient states would hold it.
 */
export class Holds {
  /** Whether a request for one block could make an inclusive shared cache recall another. */
  threatens: (block: number, held: number) => boolean = () => false;
  /** False where a scheme keeps reserved lines in its own way. */
  coversReservations = true;
  private readonly state: { holds: Hold[]; last: number };

  constructor(
    state: StateRegistry,
    private readonly clock: OrderingClock,
  ) {
    this.state = state.data('held blocks', { holds: [], last: 0 });
  }

  /** Those who still wait for the block keep their places, or spinning cores could starve a lock's owner. */
  hold(block: number, core: number, until: number): void {
    const { state } = this;
    const { now } = this.clock;
    if (core !== NOBODY && !this.coversReservations) return;
    const last = state.holds.find((hold) => hold.block === block && hold.until <= now);
    state.holds = state.holds.filter(
      (hold) => hold !== last && (hold.until > now || this.waitersOf(hold, now).length > 0),
    );
    state.holds.push({ block, core, until, waiters: last?.waiters ?? [], hasWaited: false });
    state.last = Math.max(state.last, until);
  }

  clear(): void {
    Object.assign(this.state, { holds: [], last: 0 });
  }

  isAnyAfter(time: number): boolean {
    return this.state.last > time;
  }

  /** Whether a leg for any of `length` bytes from `address` is late. */
  isUnsettled(address: number, length: number): boolean {
    const { now } = this.clock;
    return (
      this.isAnyAfter(now) &&
      this.state.holds.some(
        ({ block, core, until }) => core === NOBODY && until > now && (block - address) >>> 0 < length,
      )
    );
  }

  /** Cycles that a request or an eviction must wait. */
  delay(block: number, core: number, now: number, isEviction = false): number {
    for (const hold of this.state.holds) {
      const applies = isEviction ? hold.core === NOBODY : hold.core !== core;
      const isThreat = !isEviction && hold.core !== NOBODY && this.threatens(block, hold.block);
      if (!applies || (hold.block !== block && !isThreat)) continue;
      const wait = this.queue(hold, core, now);
      if (wait > 0) return wait;
    }
    return 0;
  }

  /** A core's request for a block is being ordered. */
  served(block: number, core: number): void {
    for (const hold of this.state.holds)
      if (hold.waiters.length > 0 && (hold.block === block || this.threatens(block, hold.block)))
        hold.waiters = hold.waiters.filter((waiter) => waiter.core !== core);
  }

  private waitersOf(hold: Hold, now: number): Hold['waiters'] {
    if (hold.waiters.length > 0) hold.waiters = hold.waiters.filter(({ dueAt }) => dueAt + PATIENCE > now);
    return hold.waiters;
  }

  /** Cores that a scheme has stopped all come back at once, so a late waiter gets one more chance to go first. */
  private queue(hold: Hold, core: number, now: number): number {
    const waiters = this.waitersOf(hold, now);
    const found = waiters.findIndex((waiter) => waiter.core === core);
    const place = found < 0 ? waiters.length : found;
    if (place > 0 && hold.until + place <= now && !hold.hasWaited)
      Object.assign(hold, { until: now, hasWaited: true });
    const dueAt = hold.until + place;
    if (dueAt <= now) return 0;
    waiters[place] = { core, dueAt };
    this.state.last = Math.max(this.state.last, dueAt + PATIENCE);
    return dueAt - now;
  }
}
