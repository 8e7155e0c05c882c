import type { OrderingClock } from '../state/calendar.ts';
import type { StateRegistry } from '../state/registry.ts';

interface Hold {
  block: number;
  /** The core that it is held for, or `NOBODY`. */
  core: number;
  until: number;
  waiters: number;
}

export const NOBODY = -1;

/**
 * Blocks that may not be requested for a while. One is held for the core that fetched it with `lr.w`, or contending
 * cores would take it from each other for ever, each before the last had reached its `sc.w`. And one is held for
 * nobody while a leg of its transaction is late, as a protocol's transient states would hold it.
 */
export class Holds {
  /** Whether a request for one block could make an inclusive shared cache recall another. */
  threatens: (block: number, held: number) => boolean = () => false;
  private readonly state: { holds: Hold[]; last: number };

  constructor(
    state: StateRegistry,
    private readonly clock: OrderingClock,
  ) {
    this.state = state.data('held blocks', { holds: [], last: 0 });
  }

  hold(block: number, core: number, until: number): void {
    this.state.holds = this.state.holds.filter((hold) => hold.until > this.clock.now);
    this.state.holds.push({ block, core, until, waiters: 0 });
    this.state.last = Math.max(this.state.last, until);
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

  /** Cycles that a request or an eviction must wait. Waiters come back a cycle apart, so they keep their order. */
  delay(block: number, core: number, now: number, isEviction = false): number {
    for (const hold of this.state.holds) {
      const applies = isEviction ? hold.core === NOBODY : hold.core !== core;
      const isThreat = !isEviction && hold.core !== NOBODY && this.threatens(block, hold.block);
      if ((hold.block === block || isThreat) && applies && hold.until > now)
        return hold.until + hold.waiters++ - now;
    }
    return 0;
  }
}
