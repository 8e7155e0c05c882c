import type { FirstLevel } from '../../core/first-level.ts';
import type { Counters } from '../../declarations/statistics.ts';
import type { Ports } from '../../machine/ports.ts';
import type { BackEnd } from './back-end.ts';
import { TimedL0 } from './l0.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** One core's unordered accesses: its L0, and the filling of that from the L1. */
export class FrontEnd {
  readonly l0: TimedL0;
  readonly l1: FirstLevel;
  /** Of the last access: whether it had to fill its line, and when it could use the line. */
  hasMissed = false;
  servedAt = 0;
  private readonly line: Uint8Array;
  private readonly fillLatency: number;
  private readonly counts: Counters<typeof STATISTICS>;

  constructor(
    ports: Ports,
    readonly core: number,
    settings: Settings,
    private readonly backEnd: BackEnd,
  ) {
    this.l0 = new TimedL0(ports, core, settings);
    this.l1 = ports.speculation.firstLevelOf(core);
    this.line = new Uint8Array(settings.l0Line);
    this.fillLatency = ports.config.l1d.latency;
    this.counts = ports.statistics.declare(STATISTICS);
  }

  /** Returns false if the L0 cannot serve it: it spans two lines, or the L1 has no such line. */
  load(address: number, size: number, time: number, age: number, target: Uint8Array): boolean {
    const { l0 } = this;
    if (l0.ages) this.filter(address, age);
    const slot = this.reach(address, size, time, age);
    if (slot >= 0) l0.read(slot, address, size, this.servedAt, target);
    return slot >= 0;
  }

  /** The slot of an access's line, or -1. `age` is the oldest instruction's that can still come. */
  reach(address: number, size: number, time: number, age: number): number {
    const { l0, line } = this;
    const { cache } = l0;
    if (!l0.fits(address, size)) return -1;
    const slot = cache.lookup(address);
    this.hasMissed = slot < 0;
    this.servedAt = time;
    if (slot >= 0 && cache.readyAt[slot] <= time) return slot;
    const start = cache.blockOf(address);
    const lineAt = this.l1.copy(start, slot < 0 ? line.length : 0, line);
    if (slot < 0 && lineAt < 0) return -1;
    const filledAt = Math.max(time, lineAt) + this.fillLatency;
    if (slot >= 0) {
      // An older access asked for the line, but may execute later than this one.
      this.servedAt = cache.readyAt[slot] = Math.min(cache.readyAt[slot], filledAt);
      return slot;
    }
    this.servedAt = filledAt;
    this.backEnd.undoSince(Math.max(time, lineAt), start, line, line.length);
    return l0.fill(address, line, filledAt, age);
  }

  private filter(address: number, age: number): void {
    const { l0 } = this;
    const slot = l0.cache.lookup(address);
    if (slot < 0 || (((l0.ages?.get(slot) ?? 0) - age) | 0) <= 0) return;
    l0.drop(address);
    this.counts.filtered[this.core]++;
  }
}
