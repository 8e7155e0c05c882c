import type { StateRegistry } from '../state/registry.ts';

interface Hold {
  block: number;
  core: number;
  until: number;
  waiters: number;
}

/**
 * Blocks that other cores may not request for a while. Without this, cores contending with `lr.w` would take a
 * line from each other for ever, each before the last had reached its `sc.w`.
 */
export class Holds {
  private readonly state: { holds: Hold[] };

  constructor(state: StateRegistry) {
    this.state = state.data('held blocks', { holds: [] });
  }

  hold(block: number, core: number, now: number, until: number): void {
    this.state.holds = this.state.holds.filter((hold) => hold.until > now);
    this.state.holds.push({ block, core, until, waiters: 0 });
  }

  /** Cycles that a request must wait. Waiters come back a cycle apart, so they keep their order. */
  delay(block: number, core: number, now: number): number {
    for (const hold of this.state.holds) {
      if (hold.block === block && hold.core !== core && hold.until > now)
        return hold.until + hold.waiters++ - now;
    }
    return 0;
  }
}
