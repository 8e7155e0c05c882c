import type { Core } from './core.ts';
import type { StallCause } from './statistics.ts';
import type { Timing } from './timing.ts';

/**
 * The in-order core finishes each instruction before it starts the next, so an operation's timing is its latency.
 * The interpreter adds those up itself; misses stall the core.
 */
export class InOrder implements Timing {
  constructor(private readonly core: Core) {}

  get booked(): number {
    return this.core.progress.clock;
  }

  charge(cause: StallCause, cycles: number): void {
    this.core.cycles[cause][this.core.id] += cycles;
  }

  account(elapsed: number, retired: number, branchCycles: number): void {
    const { cycles, id } = this.core;
    cycles.issue[id] += retired;
    cycles.branch[id] += branchCycles;
    cycles.units[id] += elapsed - retired - branchCycles;
  }

  drain(): number {
    return this.core.now();
  }

  accessTime(): number {
    return this.core.now();
  }

  accessed(slot: number): void {
    const { core } = this;
    if (slot >= 0) core.stall('data', core.data.cache.readyAt[slot] - core.now());
  }

  served(time: number): void {
    this.core.stall('data', time - this.core.now());
  }

  forwarded(): void {
    this.core.data.noteForwarding();
  }

  commitTime(): number {
    return this.core.now() + this.core.environment.config.l1d.latency;
  }
}
