import { type Cache, Shortcut } from '../memory/cache.ts';
import type { Core } from './core.ts';

/** A core's L1 caches, for a scheme that keeps a cache of its own in front of them. */
export class FirstLevel {
  private readonly cache: Cache;
  private readonly staged: Uint8Array;
  private readonly bytes: Uint8Array;

  constructor(private readonly core: Core) {
    ({ cache: this.cache, staged: this.staged } = core.data);
    this.bytes = new Uint8Array(this.cache.view.buffer);
  }

  /** For a route: the core's ordinary load, by the shortcut if there is one. */
  load(address: number, size: number): boolean {
    const offset = this.hit(address, size, Shortcut.Read);
    if (offset < 0) return this.core.data.loadDirectly(address, size);
    for (let i = 0; i < size; i++) this.staged[i] = this.bytes[offset + i];
    return true;
  }

  /** The same for a store. It leaves in `replaced` what the L1 held there, unless that is a device or two lines. */
  store(address: number, size: number, replaced: Uint8Array): boolean {
    const { core, cache, bytes, staged } = this;
    const offset = this.hit(address, size, Shortcut.Write);
    if (offset >= 0) {
      for (let i = 0; i < size; i++) {
        replaced[i] = bytes[offset + i];
        bytes[offset + i] = staged[i];
      }
      return true;
    }
    const isAbsent = cache.find(address) < 0 && core.environment.map.contains(address);
    if (isAbsent && !core.data.fetchForStore(address)) return false;
    this.copy(address, size, replaced);
    if (!core.data.storeDirectly(address, size)) return false;
    // It has been counted as a miss.
    if (isAbsent) core.counts.hits[core.id]--;
    return true;
  }

  /** No other core gets the line of an address before `time`. */
  keepUntil(address: number, time: number): void {
    const { cache } = this;
    const slot = cache.find(address);
    if (slot >= 0 && time > cache.settledAt[slot]) cache.settledAt[slot] = time;
  }

  has(address: number): boolean {
    return this.cache.find(address) >= 0;
  }

  /** Copies bytes of one line, and returns when that is there; -1 if the L1 lacks it. */
  copy(address: number, length: number, target: Uint8Array): number {
    const { cache } = this;
    const slot = cache.lookup(address);
    const offset = address & (cache.line - 1);
    if (slot < 0 || offset + length > cache.line) return -1;
    cache.data.read(slot, offset, length, target);
    cache.touch(slot);
    return cache.readyAt[slot];
  }

  /**
   * Whoever has the ordering point at `now` asks for a readable copy of a line from `time` on. Returns when it arrives;
   * never, if the request is refused or stays open.
   */
  request(address: number, now: number, time: number): number {
    const { cache } = this;
    const { caches } = this.core.data;
    if (caches.delayFor(address, now) + caches.admit(address, false, now) > 0) return Infinity;
    const slot = caches.obtain(address, cache.lookup(address), false, time);
    return slot < 0 ? Infinity : cache.readyAt[slot];
  }

  forgetInstructions(): void {
    this.core.fetcher.invalidate();
  }

  /** The place in the data array that a shortcut gives, or -1. */
  private hit(address: number, size: number, kind: Shortcut): number {
    const { core, cache } = this;
    const { shortcuts, lineBits } = cache;
    const set = ((address >>> lineBits) & cache.setMask) * Shortcut.Size;
    const isHit = shortcuts[set + kind] === (address & ((-1 << lineBits) | (size - 1)));
    if (!isHit || core.data.stores?.isEmpty === false) return -1;
    const offset = (address + shortcuts[set + Shortcut.Delta]) | 0;
    core.counts.hits[core.id]++;
    core.timing.accessed(offset >> lineBits);
    return offset;
  }
}
