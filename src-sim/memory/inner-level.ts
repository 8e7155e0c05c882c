import type { Cache } from './cache.ts';
import type { Level } from './level.ts';
import { isWritable, LineState } from './protocol.ts';

/** What the lines of an inner level may keep when the block that holds them is wanted. */
export const enum Keep {
  Nothing,
  ReadOnly,
  /** Their permission, with dirty bytes handed down. */
  Clean,
}

/**
 * The L1 data cache above an inclusive L2. Coherence sees only the L2. A line here is S if it may be read, E if it
 * may be written, and M if it is newer than the L2's copy.
 */
export class InnerLevel {
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(
    private readonly level: Level,
    private readonly l2: Cache,
  ) {
    this.words = new Int32Array(level.front.line / 4);
    this.bytes = new Uint8Array(this.words.buffer);
    level.onEviction = (cache, slot) => {
      const address = cache.addressAt(slot);
      this.handDown(cache, slot, address, l2.lookup(address));
      cache.setState(slot, LineState.Invalid);
    };
  }

  /** Gives the L1 the line of `address` from a slot of the L2. `held` is its read-only copy, or -1. */
  fill(address: number, held: number, from: number, time: number): number {
    const { l2, words } = this;
    const { front } = this.level;
    const slot = held >= 0 ? held : this.level.vacate(address, time);
    if (held < 0) {
      l2.data.readWords(from, front.blockOf(address) & (l2.line - 1), words);
      front.data.writeWords(slot, 0, words);
    }
    const state = isWritable(l2.stateAt(from)) ? LineState.Exclusive : LineState.Shared;
    front.install(slot, address, state, Math.max(time, l2.readyAt[from]));
    return slot;
  }

  /** Brings a slot of the L2 up to date with the lines above it. */
  surrender(block: number, below: number, keep: Keep): void {
    const { level } = this;
    for (let offset = 0; offset < this.l2.line; offset += level.front.line) {
      const slot = level.locate(block + offset);
      if (slot < 0) continue;
      const { holder } = level;
      this.handDown(holder, slot, block + offset, below);
      if (keep !== Keep.Clean)
        holder.setState(slot, keep === Keep.Nothing ? LineState.Invalid : LineState.Shared);
      else if (holder.stateAt(slot) === LineState.Modified) holder.setState(slot, LineState.Exclusive);
    }
  }

  /** Stores into a slot of the L2. If a fault has taken the line from there, the bytes are lost. */
  writeBelow(below: number, address: number, length: number, bytes: Uint8Array, at: number): void {
    const { l2 } = this;
    if (below < 0) return;
    l2.data.write(below, address & (l2.line - 1), length, bytes, at);
    if (l2.stateAt(below) === LineState.Exclusive) l2.setState(below, LineState.Modified);
  }

  private handDown(cache: Cache, slot: number, address: number, below: number): void {
    if (below >= 0) this.l2.settledAt[below] = Math.max(this.l2.settledAt[below], cache.settledAt[slot]);
    if (cache.stateAt(slot) !== LineState.Modified) return;
    cache.data.readWords(slot, 0, this.words);
    this.writeBelow(below, address, cache.line, this.bytes, 0);
  }
}
