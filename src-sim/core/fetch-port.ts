import { isCompressed } from '../isa/fields.ts';
import { Cause } from '../isa/traps.ts';
import type { Cache } from '../memory/cache.ts';
import type { FillController } from '../memory/fill-controller.ts';
import type { Core } from './core.ts';

const FAILED = -1;

/** A core's way to its instruction cache, for the fetches that have no shortcut. */
export class FetchPort {
  readonly cache: Cache;
  readonly controller: FillController;
  /** The instruction that `fetch` found. */
  word = 0;

  constructor(private readonly core: Core) {
    this.controller = core.environment.hierarchy.instructions[core.id];
    this.cache = this.controller.cache;
  }

  /** Returns false on a trap or a miss. After a miss the core fetches again when the line has arrived. */
  fetch(pc: number): boolean {
    if (pc & 1) return this.core.raise(Cause.FetchMisaligned, pc);
    const low = this.halfword(pc);
    if (low === FAILED) return false;
    const high = isCompressed(low) ? 0 : this.halfword((pc + 2) | 0);
    this.word = low | (high << 16);
    return high !== FAILED;
  }

  invalidate(): void {
    this.controller.invalidateAll();
  }

  private halfword(address: number): number {
    const { cache } = this;
    const slot = cache.lookup(address);
    if (slot < 0) {
      this.miss(address);
      return FAILED;
    }
    const offset = address & (cache.line - 1);
    cache.data.reading(slot, offset, offset + 2);
    cache.use(slot, address, false);
    return cache.view.getUint16((slot << cache.lineBits) + offset, true);
  }

  private miss(address: number): void {
    const { core } = this;
    if (!core.environment.map.contains(address)) return void core.raise(Cause.FetchFault, address);
    if (!core.order()) return;
    const start = core.now();
    const fill = this.controller.request(address, start);
    core.counts.fetchMisses[core.id]++;
    core.progress.fetchMissed = true;
    if (fill.awaited.length > 0) return core.suspend('blocked');
    this.cache.use(fill.slot, address, false);
    core.stall('fetch', fill.time - start);
  }
}
