import { isCompressed } from '../isa/fields.ts';
import { Cause } from '../isa/traps.ts';
import { type Cache, Shortcut } from '../memory/cache.ts';
import { BLOCKED, type PrivateCaches } from '../memory/private-caches.ts';
import type { Core } from './core.ts';

const FAILED = -1;

/** A core's way to its instruction cache, for the fetches that have no shortcut. */
export class FetchPort {
  readonly cache: Cache;
  private readonly caches: PrivateCaches;
  /** The instruction that `fetch` found. */
  word = 0;

  constructor(private readonly core: Core) {
    this.caches = core.environment.hierarchy.nodes[core.id];
    this.cache = this.caches.instructions.cache;
  }

  /** Returns false on a trap or a miss. After a miss the core fetches again when the line has arrived. */
  fetch(pc: number): boolean {
    if (pc & 1) return this.core.raise(Cause.FetchMisaligned, pc);
    const { cache } = this;
    if (((pc + 2) & (cache.line - 1)) !== 0 && cache.hasShortcut(pc, Shortcut.Read)) {
      const word = cache.view.getInt32(cache.offsetOf(cache.shortcutSlot(pc), pc), true);
      this.word = isCompressed(word) ? word & 0xffff : word;
      return true;
    }
    const low = this.halfword(pc);
    if (low === FAILED) return false;
    const high = isCompressed(low) ? 0 : this.halfword((pc + 2) | 0);
    this.word = low | (high << 16);
    return high !== FAILED;
  }

  invalidate(): void {
    this.caches.instructions.invalidateAll();
  }

  private halfword(address: number): number {
    const { cache } = this;
    if (cache.hasShortcut(address, Shortcut.Read))
      return cache.view.getUint16(cache.offsetOf(cache.shortcutSlot(address), address), true);
    const slot = cache.lookup(address);
    if (slot < 0) {
      this.miss(address);
      return FAILED;
    }
    const halfword = cache.readHalfword(slot, address & (cache.line - 1));
    cache.use(slot, address, false);
    return halfword;
  }

  private miss(address: number): void {
    const { core } = this;
    if (!core.environment.map.contains(address)) return void core.raise(Cause.FetchFault, address);
    if (!core.order()) return;
    const start = core.now();
    const delay = this.caches.delayFor(address, start);
    if (delay > 0) return core.stall('fetch', delay);
    const refusal = this.caches.admitFetch(address, start);
    if (refusal > 0) return core.stall('scheme', refusal);
    const slot = this.caches.obtainInstructions(address, start);
    core.counts.fetchMisses[core.id]++;
    core.hasMissedFetch = true;
    if (slot === BLOCKED) return core.suspend('blocked');
    this.cache.use(slot, address, false);
    core.stall('fetch', Math.max(1, this.cache.readyAt[slot] - start));
  }
}
