import type { Ports } from '../../../machine/ports.ts';

/** How much may be unchecked at once. */
export interface Capacity {
  instructions: number;
  loads: number;
  stores: number;
}

export const enum Close {
  /** It retires when the partner's fingerprint has come. */
  Timed,
  /** Its intent was checked before it was performed, so it retires at once and cannot be undone. */
  Performed,
  /** It holds no instruction, but an intent. */
  Intent,
  Meeting,
}

const enum Entry {
  /** When its fingerprint was made. */
  Time,
  /** The instructions up to its end. */
  Count,
  Stores,
  Close,
  Size,
}

/** A power of two with room for all that can be unchecked, and for an intent and a meeting. */
export const ringSizeFor = ({ instructions, loads, stores }: Capacity): number =>
  1 << Math.ceil(Math.log2(Math.max(instructions, loads, stores) + 3));

/** One replica's unchecked instructions, in intervals, and when the checked ones retired. */
export class UncheckedWindow {
  readonly mask: number;
  /** `closed` counts intervals, `loads` and `stores` count from the last rollback, and the `open` ones are in no interval yet. */
  readonly state;
  readonly entries: Float64Array;
  private readonly retirements: Float64Array;
  /** The number of each recent load, and after those of each recent store. */
  readonly accesses: Float64Array;

  constructor(
    { state, id }: Ports,
    core: number,
    private readonly capacity: Capacity,
  ) {
    const size = ringSizeFor(capacity);
    this.mask = size - 1;
    const counts = { closed: 0, loads: 0, stores: 0, open: 0, openLoads: 0, openStores: 0 };
    this.state = state.data(`${id} window ${core}`, { ...counts, completedAt: 0, retiredAt: 0 });
    this.entries = state.numbers(`${id} intervals ${core}`, new Float64Array(size * Entry.Size));
    this.retirements = state.numbers(`${id} retirements ${core}`, new Float64Array(size));
    this.accesses = state.numbers(`${id} accesses ${core}`, new Float64Array(2 * size));
  }

  /** Of the open interval. */
  get slot(): number {
    return this.state.closed & this.mask;
  }

  /** Whether the open interval has taken all of some queue, and so must close. */
  get isFull(): boolean {
    const { state, capacity } = this;
    return (
      state.open >= capacity.instructions ||
      state.openLoads >= capacity.loads ||
      state.openStores >= capacity.stores
    );
  }

  /** The youngest instruction that must retire before number `count` can enter; negative if none. */
  blockerOf(count: number, isLoad: boolean, isStore: boolean): number {
    const { state, capacity, accesses, mask } = this;
    const blocker = count - capacity.instructions;
    if (isLoad && state.loads >= capacity.loads)
      return Math.max(blocker, accesses[(state.loads - capacity.loads) & mask]);
    if (isStore && state.stores >= capacity.stores)
      return Math.max(blocker, accesses[mask + 1 + ((state.stores - capacity.stores) & mask)]);
    return blocker;
  }

  retirementOf(count: number): number {
    return this.retirements[count & this.mask];
  }

  add(count: number, isLoad: boolean, isStore: boolean, completedAt: number): void {
    const { state, accesses, mask } = this;
    state.open++;
    state.completedAt = completedAt;
    if (isLoad) {
      accesses[state.loads++ & mask] = count;
      state.openLoads++;
    } else if (isStore) {
      accesses[mask + 1 + (state.stores++ & mask)] = count;
      state.openStores++;
    }
  }

  close(count: number, time: number, close: Close): void {
    const { state, entries } = this;
    const at = (state.closed++ & this.mask) * Entry.Size;
    entries[at + Entry.Time] = time;
    entries[at + Entry.Count] = count;
    entries[at + Entry.Stores] = state.openStores;
    entries[at + Entry.Close] = close;
    state.open = state.openLoads = state.openStores = 0;
  }

  timeOf(slot: number): number {
    return this.entries[slot * Entry.Size + Entry.Time];
  }

  countOf(slot: number): number {
    return this.entries[slot * Entry.Size + Entry.Count];
  }

  storesOf(slot: number): number {
    return this.entries[slot * Entry.Size + Entry.Stores];
  }

  closeOf(slot: number): Close {
    return this.entries[slot * Entry.Size + Entry.Close];
  }

  /** The instructions from `first` up to `end` retire, in order. Returns when. */
  retire(first: number, end: number, time: number): number {
    const { state, retirements, mask } = this;
    if (time > state.retiredAt) state.retiredAt = time;
    for (let count = first; count < end; count++) retirements[count & mask] = state.retiredAt;
    return state.retiredAt;
  }

  /** Drops all but the first `closed` intervals. */
  cut(closed: number): void {
    Object.assign(this.state, { closed, loads: 0, stores: 0, open: 0, openLoads: 0, openStores: 0 });
  }
}
