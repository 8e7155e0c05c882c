import type { StateRegistry } from '../../state/registry.ts';
import { capTimes, shiftTimes } from './epoch.ts';

const enum Store {
  Word,
  DataAt,
  LeavesAt,
  Size = 4,
  Count = 512,
}

/** The timing of recent stores, by word, for the loads that depend on them. A load waits only for a true producer. */
export class StoreQueue {
  private readonly cells: Int32Array;

  constructor(state: StateRegistry, core: number) {
    this.cells = state.numbers(`recent stores ${core}`, new Int32Array(Store.Count * Store.Size));
  }

  add(address: number, dataAt: number, leavesAt: number): void {
    const { cells } = this;
    const at = ((address >> 2) & (Store.Count - 1)) * Store.Size;
    cells[at + Store.Word] = address >> 2;
    cells[at + Store.DataAt] = dataAt;
    cells[at + Store.LeavesAt] = leavesAt;
  }

  /** When the value is known for a load that starts at `time`, or -1 if no store has to forward it. */
  forwardedAt(address: number, time: number): number {
    const { cells } = this;
    const at = ((address >> 2) & (Store.Count - 1)) * Store.Size;
    return cells[at + Store.Word] === address >> 2 && cells[at + Store.LeavesAt] > time
      ? Math.max(time, cells[at + Store.DataAt])
      : -1;
  }

  /** All have left by `time`. */
  cutShort(time: number): void {
    capTimes(this.cells, time, Store.LeavesAt, this.cells.length, Store.Size);
  }

  shift(by: number): void {
    for (const part of [Store.DataAt, Store.LeavesAt])
      shiftTimes(this.cells, by, part, this.cells.length, Store.Size);
  }
}
