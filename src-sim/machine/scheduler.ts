import type { StateRegistry } from '../state/registry.ts';
import { Events } from './events.ts';
import { ReadyQueue } from './ready-queue.ts';

export interface Runnable {
  /** When it can next run; infinite while it waits for something with no set time. */
  readyTime(): number;
  /** A scheme has stopped it, and any of that scheme's timers may let it go. */
  readonly isHeld: boolean;
  /** Runs until its clock reaches `limit`, or it has ordered something, or it must wait its turn. */
  run(limit: number): void;
}

export type Pause = 'reached' | 'stopped' | 'deadlock';

/**
 * Advances cores and events in the order of their clocks. The earliest core runs ahead on private hits to the next
 * point of the quantum grid, and may do anything that others can see only while it is still the earliest.
 */
export class Scheduler {
  readonly events: Events;
  /** The ordering clock: the time of the latest transaction or event. It never runs backwards. */
  readonly clock: { now: number; isStopped: boolean };
  /** The core that is running, or -1 during an event. */
  current = -1;
  private readonly ready: ReadyQueue;
  private readonly cores: Runnable[] = [];

  constructor(
    state: StateRegistry,
    cores: number,
    harts: number,
    readonly quantum: number,
  ) {
    this.events = new Events(state);
    this.clock = state.data('ordering clock', { now: 0, isStopped: false });
    this.ready = new ReadyQueue(cores, harts);
    state.onOutsideChange(() => this.cores.forEach((_, core) => this.reconsider(core)));
  }

  add(core: Runnable): void {
    this.reconsider(this.cores.push(core) - 1);
  }

  /** Call when something other than its own running changes a core's ready time. */
  reconsider(core: number): void {
    if (core !== this.current) this.ready.set(core, this.cores[core].readyTime());
  }

  /** Gives the running core the ordering point at `time`, if nothing else comes before that. */
  claim(time: number): boolean {
    const { ready } = this;
    const isEarliest = ready.precedes(this.current, time, ready.first, ready.firstTime);
    if (!isEarliest || time >= this.events.nextTime || this.clock.isStopped) return false;
    this.clock.now = time;
    return true;
  }

  /** The earliest time at which anything happens next. */
  get nextTime(): number {
    return Math.min(this.ready.firstTime, this.events.nextTime);
  }

  /** Every instruction that has been executed began before this cycle. */
  get horizon(): number {
    return this.gridBelow(this.clock.now) + this.quantum;
  }

  gridBelow(time: number): number {
    return Math.floor(time / this.quantum) * this.quantum;
  }

  /**
   * Runs every instruction that starts before `stop` and every event up to it. `stop` is a grid point, where every
   * core breaks off anyway, so stopping there changes nothing.
   */
  runUntil(stop: number): Pause {
    const { ready, events, clock } = this;
    while (!clock.isStopped) {
      const start = ready.firstTime;
      const eventTime = events.nextTime;
      if (
        start === Infinity &&
        (eventTime === Infinity || !this.cores.some((core) => core.isHeld)) &&
        !events.mayWake
      )
        return 'deadlock';
      if (eventTime <= start) {
        if (eventTime > stop) return 'reached';
        clock.now = eventTime;
        events.fireNext();
        continue;
      }
      if (start >= stop) return 'reached';
      const core = ready.first;
      ready.set(core, Infinity);
      // The core would be chosen again at each grid point before anything else is due, so it need not stop at them.
      const unrivalled = this.gridBelow(Math.min(ready.firstTime, eventTime, stop));
      this.current = core;
      this.cores[core].run(Math.max(this.gridBelow(start) + this.quantum, unrivalled));
      this.current = -1;
      this.reconsider(core);
    }
    return 'stopped';
  }
}
