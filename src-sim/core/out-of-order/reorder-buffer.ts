import type { Core } from '../core.ts';
import { CYCLE_STATISTICS, type StallCause } from '../statistics.ts';

export const CAUSES = Object.keys(CYCLE_STATISTICS) as StallCause[];

/** The queue in which an instruction has a place as well. */
export const enum Queue {
  None,
  Load,
  Store,
}

/** Where each part of an entry's notes starts. Causes are places in `CAUSES`. */
export const enum Note {
  Queue = 0,
  /** What held up its dispatch. */
  Front = 2,
  /** What held up its completion. */
  Back = 6,
}

/**
 * The instructions that have been scheduled and not retired. One retires when its place is needed or the core drains.
 * Each cycle in which some retire counts as issue; any other goes to whatever held up the oldest.
 */
export class ReorderBuffer {
  /** `retiredAt` is the cycle of the latest retirement, and `retiredThen` how many retired in it. */
  readonly state: { head: number; count: number; retiredAt: number; retiredThen: number };
  private readonly queued: Int32Array;
  private readonly dispatchedAt: Float64Array;
  private readonly doneAt: Float64Array;
  private readonly notes: Int32Array;
  private readonly size: number;
  private readonly width: number;
  private readonly limits: number[];
  private readonly cycles: Float64Array[];
  private readonly issueCycles: Float64Array;
  private readonly id: number;

  constructor({ id, cycles, environment: { state, config } }: Core) {
    this.id = id;
    this.size = config.core.rob;
    this.width = config.core.retireWidth;
    this.limits = [Infinity, config.core.loadQueue, config.core.storeQueue];
    this.state = state.data(`rob ${id}`, { head: 0, count: 0, retiredAt: 0, retiredThen: 0 });
    this.queued = state.numbers(`rob queues ${id}`, new Int32Array(this.limits.length));
    this.dispatchedAt = state.numbers(`rob dispatches ${id}`, new Float64Array(this.size));
    this.doneAt = state.numbers(`rob completions ${id}`, new Float64Array(this.size));
    this.notes = state.numbers(`rob notes ${id}`, new Int32Array(this.size));
    this.cycles = CAUSES.map((cause) => cycles[cause]);
    this.issueCycles = cycles.issue;
  }

  /** Retires until the load or store queue has room. */
  makeRoom(queue: Queue): void {
    while (this.queued[queue] >= this.limits[queue]) this.retire();
  }

  /** Adds an instruction, and retires the oldest if that leaves no room for the next. */
  push(dispatchedAt: number, doneAt: number, notes: number): void {
    const { state, size } = this;
    let at = state.head + state.count;
    if (at >= size) at -= size;
    this.dispatchedAt[at] = dispatchedAt;
    this.doneAt[at] = doneAt;
    this.notes[at] = notes;
    this.queued[notes & 3]++;
    if (++state.count === size) this.retire();
  }

  drain(): void {
    while (this.state.count > 0) this.retire();
  }

  /** Books the cycles until `time`, while the buffer is empty. */
  idleUntil(time: number, cause: number): void {
    const { state } = this;
    if (time <= state.retiredAt) return;
    this.cycles[cause][this.id] += time - state.retiredAt;
    state.retiredAt = time;
    state.retiredThen = 0;
  }

  private retire(): void {
    const { state, id } = this;
    const at = state.head;
    const notes = this.notes[at];
    const last = state.retiredAt;
    const time = Math.max(this.doneAt[at], state.retiredThen < this.width ? last : last + 1);
    state.head = at + 1 === this.size ? 0 : at + 1;
    state.count--;
    this.queued[notes & 3]--;
    if (time === last) return void state.retiredThen++;
    state.retiredAt = time;
    state.retiredThen = 1;
    this.issueCycles[id]++;
    if (time === last + 1) return;
    const starved = Math.max(0, this.dispatchedAt[at] - last);
    this.cycles[(notes >> Note.Front) & 15][id] += starved;
    this.cycles[notes >> Note.Back][id] += time - last - 1 - starved;
  }
}
