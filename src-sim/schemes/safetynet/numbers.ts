import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import { isOwner } from '../../memory/protocol.ts';

export const NULL = 0;

/** The current checkpoint number (CCN), that of the recovery point (RPCN), and each cached block's own (CN). */
export class CheckpointNumbers {
  readonly now: { current: number; recoveryPoint: number };
  private readonly note: number;
  /** A block's few bits hold its number modulo this, plus one. */
  private readonly modulus: number;

  constructor(
    private readonly ports: Ports,
    maxOutstanding: number,
  ) {
    const bits = Math.ceil(Math.log2(maxOutstanding + 3));
    this.modulus = 2 ** bits - 1;
    this.note = ports.caches.annotate(
      'cn',
      bits,
      "The first checkpoint that holds each line's version; 0 if the recovery point does.",
    );
    this.now = ports.state.data('safetynet numbers', { current: 1, recoveryPoint: 1 });
  }

  of(cache: Cache, slot: number): number {
    const code = cache.notes[this.note].get(slot);
    const first = this.now.recoveryPoint + 1;
    return code === NULL ? NULL : first + ((code - 1 + this.modulus - (first % this.modulus)) % this.modulus);
  }

  /** Whether a line is the recovery point's version of its block, which no log has yet. */
  isInRecoveryPoint(cache: Cache, slot: number): boolean {
    return isOwner(cache.stateAt(slot)) && this.of(cache, slot) === NULL;
  }

  set(cache: Cache, slot: number, number: number): void {
    cache.notes[this.note].set(slot, number === NULL ? NULL : (number % this.modulus) + 1);
  }

  /** Makes a checkpoint the recovery point, and nulls every number up to it. */
  advance(number: number): void {
    const { harts, caches } = this.ports;
    for (const cache of harts.all.flatMap((core) => caches.of(core))) {
      for (const slot of cache.notes[this.note].occupied())
        if (this.of(cache, slot) <= number) this.set(cache, slot, NULL);
    }
    this.now.recoveryPoint = number;
  }
}
