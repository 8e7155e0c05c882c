import type { Core } from '../core.ts';
import { CYCLE_STATISTICS, type StallCause } from '../statistics.ts';
import { capTimes, shiftTimes } from './epoch.ts';

export const CAUSES = Object.keys(CYCLE_STATISTICS) as StallCause[];
const ISSUE = CAUSES.indexOf('issue');

/** The queue in which an instruction has a place as well. */
export const enum Queue {
  None,
  Load,
  Store,
}

/** Where each part of an entry's notes starts. Causes are places in `CAUSES`. */
export const enum Note {
  Queue = 0,
  /** What held up its entering. */
  Front = 2,
  /** What held up its completion. */
  Back = 6,
}

/** Places in the buffer's one array. First come the counts for each `Queue`. */
const enum At {
  Head = 3,
  Count,
  /** The cycle of the latest retirement, and how many retired in it. */
  RetiredAt,
  RetiredThen,
  /** Cycles of issue that are not in the statistics yet. */
  Issuing,
  Entries,
}

const enum Entry {
  EnteredAt,
  DoneAt,
  Notes,
  Size,
}

/**
 * The instructions that have been scheduled and not retired. One retires when its place is needed or the core drains.
 * Each cycle in which some retire counts as issue; any other goes to whatever held up the oldest.
 */
export class ReorderBuffer {
  private readonly cells: Int32Array;
  private readonly size: number;
  private readonly width: number;
  /** The places in all, and in each other `Queue`. A scheme may change them as it attaches. */
  readonly limits: number[];
  private readonly cycles: Float64Array[];
  private readonly id: number;

  constructor({ id, cycles, environment: { state, config } }: Core) {
    this.id = id;
    this.size = config.core.rob;
    this.width = config.core.retireWidth;
    this.limits = [this.size, config.core.loadQueue, config.core.storeQueue];
    this.cells = state.numbers(`rob ${id}`, new Int32Array(At.Entries + this.size * Entry.Size));
    this.cycles = CAUSES.map((cause) => cycles[cause]);
  }

  get isEmpty(): boolean {
    return this.cells[At.Count] === 0;
  }

  get retiredAt(): number {
    return this.cells[At.RetiredAt];
  }

  /** Retires until the load or store queue has room, and returns the cycle of the latest retirement. */
  makeRoom(queue: Queue): number {
    while (this.cells[queue] >= this.limits[queue]) this.retire();
    return this.retiredAt;
  }

  /** Adds an instruction, and retires the oldest if that leaves no room for the next. Returns as `makeRoom` does. */
  push(enteredAt: number, doneAt: number, notes: number): number {
    const { cells, size } = this;
    const count = cells[At.Count];
    const tail = (cells[At.Head] + count) | 0;
    const at = (At.Entries + (tail < size ? tail : tail - size) * Entry.Size) | 0;
    cells[at + Entry.EnteredAt] = enteredAt;
    cells[at + Entry.DoneAt] = doneAt;
    cells[at + Entry.Notes] = notes;
    cells[notes & 3]++;
    cells[At.Count] = count + 1;
    return count + 1 === this.limits[Queue.None] ? this.retire() : cells[At.RetiredAt];
  }

  drain(): void {
    while (!this.isEmpty) this.retire();
  }

  /** None that is in flight is done later than `time`, by which all have entered. */
  cutShort(time: number): void {
    capTimes(this.cells, time, At.Entries + Entry.DoneAt, this.cells.length, Entry.Size);
  }

  /** While the buffer is empty: books some cycles, which end at `time`. */
  idle(cause: number, cycles: number, time: number): void {
    if (cycles <= 0) return;
    this.cycles[cause][this.id] += cycles;
    this.cells[At.RetiredAt] = time;
    this.cells[At.RetiredThen] = 0;
  }

  /** Brings the statistics up to date. */
  account(): void {
    this.cycles[ISSUE][this.id] += this.cells[At.Issuing];
    this.cells[At.Issuing] = 0;
  }

  shift(by: number): void {
    const { cells } = this;
    shiftTimes(cells, by, At.RetiredAt, At.RetiredAt + 1);
    for (const part of [Entry.EnteredAt, Entry.DoneAt])
      shiftTimes(cells, by, At.Entries + part, cells.length, Entry.Size);
  }

  private retire(): number {
    const { cells } = this;
    const head = cells[At.Head];
    const at = (At.Entries + head * Entry.Size) | 0;
    const notes = cells[at + Entry.Notes];
    const last = cells[At.RetiredAt];
    const together = cells[At.RetiredThen];
    const time = Math.max(cells[at + Entry.DoneAt], together < this.width ? last : (last + 1) | 0);
    cells[At.Head] = head + 1 === this.size ? 0 : head + 1;
    cells[At.Count]--;
    cells[notes & 3]--;
    cells[At.RetiredThen] = time === last ? together + 1 : 1;
    if (time === last) return time;
    cells[At.RetiredAt] = time;
    cells[At.Issuing]++;
    if (time - last > 1) this.blame(notes, time - last - 1, Math.max(0, cells[at + Entry.EnteredAt] - last));
    return time;
  }

  /** Of the cycles `lost` before an instruction retired, it had not entered for `starved`. */
  private blame(notes: number, lost: number, starved: number): void {
    this.cycles[(notes >> Note.Front) & 15][this.id] += starved;
    this.cycles[notes >> Note.Back][this.id] += lost - starved;
  }
}
