import { storageOf } from '../../../faults/sites.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { Cache } from '../../../memory/cache.ts';
import type { BitArray } from '../../../state/bit-array.ts';
import { DEAF_TRACER, type Tracer } from '../../../state/tracer.ts';
import { CarriedFlips } from './carried-flips.ts';
import type { LiveSink } from './lifetimes.ts';

/**
 * Follows flips in program data through the moves of their line between memory and the caches. A move reads a whole
 * line, but only carries a flip along. The flip is live if its byte is then loaded or fetched, by any core. If a store
 * to the byte comes first, coherence makes every flipped copy obsolete, and the flip is dead.
 */
export class Copies {
  private readonly carried = new CarriedFlips();

  constructor(private readonly machine: Machine) {}

  /** Where an array's copied flips go, on their way to `sink`; undefined if it does not hold program data. */
  sinkFor(array: BitArray, sink: LiveSink): LiveSink | undefined {
    const storage = storageOf(this.machine, array.name, array.core);
    if (!storage.holdsBytes) return undefined;
    const source = this.carried.sinks.push(sink) - 1;
    return {
      add: (core, entry, bit, bits, from, to) => {
        const line = storage.addressOf(entry);
        if (line === undefined) sink.add(core, entry, bit, bits, from, to);
        else this.carried.keep({ source, core, entry, line, from, to }, bit >> 3, (bit + bits) >> 3);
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
      const written = (slot: number): void => this.carried.settle(cache.addressAt(slot), cache.line, true);
      const watcher = { reading: nothing, writing: nothing, written, isQuiet: () => true };
      cache.tags.watchers = [...cache.tags.watchers, watcher];
    }
  }

  private tracerOver(cache: Cache, inner: Tracer): Tracer {
    return {
      used: (slot, from, to) => {
        inner.used(slot, from, to);
        this.carried.settle(cache.addressAt(slot) + (from >> 3), (to - from) >> 3, true);
      },
      replaced: (slot, from, to) => {
        inner.replaced(slot, from, to);
        this.carried.settle(cache.addressAt(slot) + (from >> 3), (to - from) >> 3, false);
      },
      copiedOut: (slot, from, to) => inner.copiedOut(slot, from, to),
      copiedIn: (slot, from, to) => inner.copiedIn(slot, from, to),
      usedEntries: (first, end) => inner.usedEntries(first, end),
      replacedAll: () => inner.replacedAll(),
    };
  }
}
