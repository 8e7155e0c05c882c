import type { BitArray } from '../state/bit-array.ts';
import type { Cache } from './cache.ts';
import type { Context } from './context.ts';
import type { MainMemory } from './main-memory.ts';
import { clearBits, CoarseSharers, type EntryBits, ExactSharers, type Sharers } from './sharers.ts';

export const NO_OWNER = -1;

export const DIRECTORY_HELP =
  'What the home knows of each block: when snooping one bit, set while a cache owns it; else its sharers and owner.';

/**
 * From bit 0, a block's entry holds its sharers, a bit that says a cache owns it, and the owner's number. Entries lie
 * beside main memory, or in the lines of an inclusive shared cache, one after another for a line's blocks.
 * The methods work on the entry between `open` and `close`.
 */
export class Directory implements EntryBits {
  readonly sharers: Sharers;
  private readonly rows: BitArray;
  private readonly ownerBits: number;
  private readonly width: number;
  private row = 0;
  private start = 0;

  constructor(
    { config: { cores, coherence }, state }: Context,
    private readonly memory: MainMemory,
    private readonly host: Cache | undefined,
  ) {
    const isCoarse = coherence.sharers === 'coarse' && cores > coherence.sharerBits;
    this.sharers = isCoarse
      ? new CoarseSharers(this, cores, coherence.sharerBits)
      : new ExactSharers(this, cores);
    this.ownerBits = Math.ceil(Math.log2(cores));
    this.width = this.sharers.width + 1 + this.ownerBits;
    const width = this.width * (host ? host.line / memory.blockSize : 1);
    this.rows = state.beside(host?.data ?? memory.blocks, { name: 'directory', width, help: DIRECTORY_HELP });
  }

  /** Returns false if the block has no entry, because the shared cache lacks it. */
  open(block: number): boolean {
    const row = this.host ? this.host.find(block) : this.memory.entryOf(block);
    if (row >= 0) this.select(row, block);
    return row >= 0;
  }

  close(): void {
    this.rows.written(this.row);
  }

  field(bit: number, length: number): number {
    return this.rows.field(this.row, this.start + bit, length);
  }

  setField(bit: number, length: number, value: number): void {
    this.rows.setField(this.row, this.start + bit, length, value);
  }

  get owner(): number {
    const field = this.field(this.sharers.width, 1 + this.ownerBits);
    return field & 1 ? field >> 1 : NO_OWNER;
  }

  set owner(node: number) {
    this.setField(this.sharers.width, 1 + this.ownerBits, node === NO_OWNER ? 0 : (node << 1) | 1);
  }

  clearSharers(): void {
    clearBits(this, this.sharers.width);
  }

  /** Whether any block in a slot of the shared cache has a sharer or an owner. */
  isInUse(slot: number): boolean {
    const { rows } = this;
    rows.reading(slot);
    const [bytes, start] = [rows.readable(slot), rows.offsetOf(slot)];
    for (let at = start; at < start + rows.stride; at++) if (bytes[at] !== 0) return true;
    return false;
  }

  holdersOf(slot: number, block: number): number[] {
    this.select(slot, block);
    const { owner, sharers } = this;
    const holders = owner === NO_OWNER ? [] : [owner];
    for (let node = sharers.next(0); node >= 0; node = sharers.next(node + 1))
      if (node !== owner) holders.push(node);
    return holders;
  }

  /** For a slot of the shared cache that takes a new line. */
  clear(slot: number): void {
    this.row = slot;
    this.start = 0;
    clearBits(this, this.rows.width);
    this.close();
  }

  private select(row: number, block: number): void {
    this.row = row;
    this.start = this.host ? ((block & (this.host.line - 1)) / this.memory.blockSize) * this.width : 0;
    this.rows.reading(row);
  }
}
