import { mix } from '../state/random.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { CacheShape } from './parameters.ts';

/** Ranks the lines of each set for replacement. Asking changes nothing. */
export class Replacement {
  private readonly isLru: boolean;
  private readonly isRandom: boolean;
  /** For each slot, its set's count when the line was last used or, except under LRU, filled. */
  private readonly stamps: Float64Array;
  private readonly counts: Float64Array;

  constructor(
    state: StateRegistry,
    name: string,
    shape: CacheShape,
    private readonly seed: number,
  ) {
    const slots = shape.size / shape.line;
    this.isLru = shape.replacement === 'lru';
    this.isRandom = shape.replacement === 'random';
    this.stamps = state.numbers(`${name} recency`, new Float64Array(slots));
    this.counts = state.numbers(`${name} uses`, new Float64Array(slots / shape.ways));
  }

  filled(set: number, slot: number): void {
    this.stamps[slot] = ++this.counts[set];
  }

  /** Using the newest line again leaves no trace, so a hit may skip this. Returns whether anything changed. */
  used(set: number, slot: number): boolean {
    if (!this.isLru || this.stamps[slot] === this.counts[set]) return false;
    this.filled(set, slot);
    return true;
  }

  /** The lowest goes first. */
  rank(set: number, slot: number): number {
    return this.isRandom ? mix(mix(this.seed + slot) + this.counts[set]) : this.stamps[slot];
  }
}
