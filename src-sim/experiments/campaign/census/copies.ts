import { storageOf } from '../../../faults/sites.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { Cache } from '../../../memory/cache.ts';
import type { BitArray } from '../../../state/bit-array.ts';
import { DEAF_TRACER, type Tracer } from '../../../state/tracer.ts';
import type { LiveSink } from './lifetimes.ts';
import type { StrikeClock } from './strike-clock.ts';

/** Flips in some bytes of one granule that have been copied, and that no load or store has reached since. */
interface Carried {
  sink: LiveSink;
  core: number;
  entry: number;
  /** Added to eight times a byte's place in the granule, gives its first bit in the entry. */
  bitShift: number;
  /** Places in the granule. */
  first: number;
  end: number;
  from: number;
  to: number;
}

/** Carried flips are filed by their address, in granules of this many bytes. */
const GRANULE_BITS = 6;
const GRANULE = 1 << GRANULE_BITS;
/** These bound the memory and the time. Flips beyond them count as live, which is always safe. */
const MOST_CARRIED = 400_000;
const MOST_IN_A_GRANULE = 48;

/**
 * Follows flips in program data through the moves of their line between memory and the caches. A move reads a whole
 * line, but only carries a flip along. The flip is live if its byte is then loaded or fetched, by any core. If a store
 * to the byte comes first, coherence makes every flipped copy obsolete, and the flip is dead.
 */
export class Copies {
  private readonly carried = new Map<number, Carried[]>();
  private count = 0;

  constructor(
    private readonly machine: Machine,
    private readonly clock: StrikeClock,
  ) {}

  /** Where an array's copied flips go, on their way to `sink`; undefined if it does not hold program data. */
  sinkFor(array: BitArray, sink: LiveSink): LiveSink | undefined {
    const storage = storageOf(this.machine, array.name, array.core);
    if (!storage.holdsBytes) return undefined;
    return {
      add: (core, entry, bit, bits, from, to) => {
        const line = storage.addressOf(entry);
        if (line === undefined) return sink.add(core, entry, bit, bits, from, to);
        for (let byte = bit >> 3, last = (bit + bits) >> 3; byte < last;) {
          const first = (line + byte) & (GRANULE - 1);
          const end = Math.min(GRANULE, first + last - byte);
          const bitShift = 8 * (byte - first);
          this.keep((line + byte) >> GRANULE_BITS, { sink, core, entry, bitShift, first, end, from, to });
          byte += end - first;
        }
      },
    };
  }

  /** Call it once the first-level caches have their tracers. */
  watchAccesses(): void {
    const nothing = (): void => undefined;
    for (const { l1d, instructions } of this.machine.hierarchy.nodes) {
      l1d.data.tracer = this.tracerOver(l1d, l1d.data.tracer ?? DEAF_TRACER);
      // An instruction cache is not coherent, so all of a line counts as fetched once it is there.
      const { cache } = instructions;
      const written = (slot: number): void => this.settle(cache.addressAt(slot), cache.line, true);
      const watcher = { reading: nothing, writing: nothing, written, isQuiet: () => true };
      cache.tags.watchers = [...cache.tags.watchers, watcher];
    }
  }

  private tracerOver(cache: Cache, inner: Tracer): Tracer {
    return {
      used: (slot, from, to) => {
        inner.used(slot, from, to);
        this.settle(cache.addressAt(slot) + (from >> 3), (to - from) >> 3, true);
      },
      replaced: (slot, from, to) => {
        inner.replaced(slot, from, to);
        this.settle(cache.addressAt(slot) + (from >> 3), (to - from) >> 3, false);
      },
      copiedOut: (slot, from, to) => inner.copiedOut(slot, from, to),
      copiedIn: (slot, from, to) => inner.copiedIn(slot, from, to),
      usedEntries: (first, end) => inner.usedEntries(first, end),
      replacedAll: () => inner.replacedAll(),
    };
  }

  private keep(granule: number, flips: Carried): void {
    const list = this.carried.get(granule);
    if (this.count >= MOST_CARRIED || (list && list.length >= MOST_IN_A_GRANULE))
      return this.release(flips, flips.first, flips.end);
    this.count++;
    if (list) list.push(flips);
    else this.carried.set(granule, [flips]);
  }

  /** A load or a store has reached `length` bytes. */
  private settle(address: number, length: number, isLoad: boolean): void {
    for (let done = 0; done < length;) {
      const granule = (address + done) >> GRANULE_BITS;
      const first = (address + done) & (GRANULE - 1);
      const end = Math.min(GRANULE, first + length - done);
      const list = this.carried.get(granule);
      if (list !== undefined) {
        this.count -= list.length;
        this.cut(list, first, end, isLoad);
        this.count += list.length;
        if (list.length === 0) this.carried.delete(granule);
      }
      done += end - first;
    }
  }

  /** Takes the bytes from `first` up to `end` out of a granule's list. */
  private cut(list: Carried[], first: number, end: number, isLoad: boolean): void {
    for (let place = list.length - 1; place >= 0; place--) {
      const flips = list[place];
      if (flips.end <= first || flips.first >= end) continue;
      // A store undoes only the flips that are sure to have been made before it.
      if (isLoad || flips.to > this.clock.surelyBelow(flips.core))
        this.release(flips, Math.max(first, flips.first), Math.min(end, flips.end));
      if (flips.first < first && flips.end > end) list.push({ ...flips, first: end });
      if (flips.first < first) flips.end = first;
      else if (flips.end > end) flips.first = end;
      else {
        list[place] = list[list.length - 1];
        list.pop();
      }
    }
  }

  private release({ sink, core, entry, bitShift, from, to }: Carried, first: number, end: number): void {
    sink.add(core, entry, bitShift + 8 * first, 8 * (end - first), from, to);
  }
}
