import type { Ports } from '../../machine/ports.ts';
import { type Cache, LARGEST_ACCESS } from '../../memory/cache.ts';
import { LineState } from '../../memory/protocol.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { l0Shape } from '../decoupling/settings.ts';
import type { Settings } from './settings.ts';

const NONE = -1;

const enum Write {
  Slot,
  Offset,
  Length,
  /** The next write to the same line, in order of time. */
  Next,
  Size,
}

/**
 * The front end's cache. Stores come to it in program order, each with the cycle at which it executes, and reach the
 * data array only when no load can come before that any more. Until then a load sees those that precede its own cycle.
 */
export class TimedL0 {
  readonly cache: Cache;
  /** Only with the age filter. */
  readonly ages: DenseArray | undefined;
  private readonly ring: { head: number; count: number };
  private readonly mask: number;
  private readonly writes: Int32Array;
  private readonly times: Float64Array;
  private readonly values: Uint8Array;
  /** For each line, its earliest write that is still to come. */
  private readonly first: Int32Array;

  constructor({ state, speculation, config }: Ports, core: number, settings: Settings) {
    const length = 2 ** Math.ceil(Math.log2(2 * config.core.rob));
    const cache = (this.cache = speculation.cache('smde.l0', 'L0', core, l0Shape(settings)));
    const help = 'The sequence number of the last store to each L0 line.';
    if (settings.ageFilter === 'on')
      this.ages = state.array({ name: 'smde.l0.age', core, entries: cache.slots, width: 32, help });
    this.mask = length - 1;
    this.ring = state.data(`smde writes ${core}`, { head: 0, count: 0 });
    this.writes = state.numbers(`smde write places ${core}`, new Int32Array(length * Write.Size));
    this.times = state.numbers(`smde write times ${core}`, new Float64Array(length));
    this.values = state.numbers(`smde write values ${core}`, new Uint8Array(length * LARGEST_ACCESS));
    this.first = state.numbers(`smde first writes ${core}`, new Int32Array(cache.slots).fill(NONE));
  }

  /** Whether an access lies within one line. */
  fits(address: number, size: number): boolean {
    return (address & (this.cache.line - 1)) + size <= this.cache.line;
  }

  get hasWritesToCome(): boolean {
    return this.ring.count > 0;
  }

  /** No access executes before `time` from now on. */
  advance(time: number): void {
    while (this.ring.count > 0 && this.times[this.ring.head] <= time) this.settleOldest(time);
  }

  read(slot: number, address: number, size: number, time: number, target: Uint8Array): void {
    const { cache, writes, times, values } = this;
    const offset = address & (cache.line - 1);
    cache.data.read(slot, offset, size, target);
    cache.touch(slot);
    for (
      let write = this.first[slot];
      write !== NONE && times[write] <= time;
      write = writes[write * Write.Size + Write.Next]
    ) {
      const start = writes[write * Write.Size + Write.Offset] - offset;
      const end = Math.min(size, start + writes[write * Write.Size + Write.Length]);
      for (let i = Math.max(0, start); i < end; i++) target[i] = values[write * LARGEST_ACCESS + i - start];
    }
  }

  write(slot: number, address: number, size: number, time: number, bytes: Uint8Array, age: number): void {
    const { ring, writes, times, first } = this;
    if (ring.count > this.mask) this.settleOldest(times[ring.head]);
    const write = (ring.head + ring.count++) & this.mask;
    const at = write * Write.Size;
    let before = NONE;
    let after = first[slot];
    while (after !== NONE && times[after] <= time) after = writes[(before = after) * Write.Size + Write.Next];
    if (before === NONE) first[slot] = write;
    else writes[before * Write.Size + Write.Next] = write;
    writes[at + Write.Slot] = slot;
    writes[at + Write.Offset] = address & (this.cache.line - 1);
    writes[at + Write.Length] = size;
    writes[at + Write.Next] = after;
    times[write] = time;
    for (let i = 0; i < size; i++) this.values[write * LARGEST_ACCESS + i] = bytes[i];
    this.cache.touch(slot);
    if (after === NONE) this.ages?.set(slot, age);
  }

  /** Replaces a line, with whatever was written to it. `age` is older than any instruction to come. */
  fill(address: number, line: Uint8Array, time: number, age: number): number {
    const { cache } = this;
    const slot = cache.victimFor(address);
    this.first[slot] = NONE;
    cache.data.write(slot, 0, cache.line, line);
    cache.install(slot, address, LineState.Shared, time);
    this.ages?.set(slot, age);
    return slot;
  }

  drop(address: number): void {
    const slot = this.cache.lookup(address);
    if (slot >= 0) this.cache.setState(slot, LineState.Invalid);
  }

  private settleOldest(time: number): void {
    const { ring, writes, times, first } = this;
    const slot = writes[ring.head * Write.Size + Write.Slot];
    for (let write = first[slot]; write !== NONE && times[write] <= time; write = first[slot]) {
      const at = write * Write.Size;
      this.cache.data.write(
        slot,
        writes[at + Write.Offset],
        writes[at + Write.Length],
        this.values,
        write * LARGEST_ACCESS,
      );
      first[slot] = writes[at + Write.Next];
    }
    ring.head = (ring.head + 1) & this.mask;
    ring.count--;
  }
}
