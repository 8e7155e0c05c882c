import type { StallCause } from '../../core/statistics.ts';
import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { grouped } from '../../text.ts';
import type { Raise } from './alarms.ts';

/** The times kept of the latest stall. */
const enum Stall {
  /** The cycle at which the counter was, or would have been, zero. */
  From,
  /** Infinite for a core that is blocked or dead. */
  Until,
  /** When a scheme last stalled the core, which does not count. */
  OrderedAt,
  Size,
}

/**
 * Counts one core's stalled cycles (section 3.5). The count follows from when the stall began, so a timer stands in for
 * the counting, and the declared counter holds only the bits in which a fault has made it differ.
 */
export class Watchdog {
  private readonly counter: DenseArray;
  private readonly stall: Float64Array;
  private readonly post: Post<void>;
  private readonly pending: { isSet: boolean };

  constructor(
    private readonly ports: Ports,
    readonly limit: number,
    private readonly core: number,
    private readonly raise: Raise,
  ) {
    const { state } = ports;
    const help = 'The count of cycles for which the core has been stalled.';
    this.counter = state.array({
      name: 'argus.watchdog',
      core,
      entries: 1,
      width: 32 - Math.clz32(limit),
      help,
    });
    this.stall = state.numbers(`argus stall ${core}`, new Float64Array(Stall.Size).fill(-1));
    this.pending = state.data(`argus watchdog ${core}`, { isSet: false });
    this.post = ports.timer(`watchdog ${core}`, () => this.expire());
    state.onOutsideChange(() => this.takeUpset());
  }

  /** When a core that is blocked or dead came to be so; undefined for any other. */
  get stuckSince(): number | undefined {
    const status = this.ports.harts.statusOf(this.core);
    return status === 'blocked' || status === 'dead' ? this.stall[Stall.From] : undefined;
  }

  hasBeenOrderedSince(time: number): boolean {
    return this.stall[Stall.OrderedAt] >= time;
  }

  stalled(cause: StallCause, time: number, cycles: number): void {
    const { stall, counter } = this;
    if (cause === 'scheme') stall[Stall.OrderedAt] = time;
    if (cause === 'scheme' || cause === 'host') return;
    // A checkpoint's traffic can delay a miss for any time, so there only one that goes unanswered counts.
    if (cycles < Infinity && this.ports.recovery.isAdopted()) return;
    // A core that dies in a stall goes on counting.
    const now = this.ports.now();
    const isDying = this.ports.actingCore() === undefined;
    if (!isDying) stall[Stall.From] = time - (counter.watchers.length > 0 ? this.takeCounter() : 0);
    else if (!this.isStalledAt(now)) stall[Stall.From] = Math.max(time, now);
    stall[Stall.Until] = time + cycles;
    this.arm();
  }

  /** The core has been taken back to a checkpoint. */
  clear(): void {
    this.stall[Stall.Until] = -1;
    this.arm();
  }

  private isStalledAt(time: number): boolean {
    const until = this.stall[Stall.Until];
    if (until === Infinity) return this.stuckSince !== undefined && this.pending.isSet;
    return time >= this.stall[Stall.From] && time <= until;
  }

  private arm(): void {
    const { stall, pending } = this;
    const dueAt = stall[Stall.From] + this.limit;
    if (pending.isSet) this.post.cancel();
    pending.isSet = dueAt <= stall[Stall.Until];
    if (pending.isSet) this.post(dueAt);
  }

  private expire(): void {
    const { ports, core, stall } = this;
    const isStalled = this.isStalledAt(ports.now());
    this.pending.isSet = false;
    if (!isStalled) return;
    if (!ports.recovery.isBusy())
      this.raise('watchdog', `core ${core} has been stalled for ${grouped(this.limit)} cycles`, core);
    stall[Stall.From] = ports.now();
    this.arm();
  }

  private takeCounter(): number {
    const bits = this.counter.get(0);
    this.counter.erase(0);
    return bits;
  }

  /** Outside a stall, the next cycle clears whatever a fault has left in the counter. */
  private takeUpset(): void {
    if (this.counter.field(0, 0, this.counter.width) === 0) return;
    const now = this.ports.now();
    const bits = this.takeCounter();
    if (!this.isStalledAt(now)) return;
    this.stall[Stall.From] = now - (Math.max(0, now - this.stall[Stall.From]) ^ bits);
    this.arm();
  }
}
