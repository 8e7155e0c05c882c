import type { BitArray } from '../state/bit-array.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { MainMemory } from './main-memory.ts';
import { DIRECTORY_HELP } from './snooping-home.ts';

export const NO_OWNER = -1;

/**
 * A full-map directory. From bit 0, an entry holds one sharer bit a node, a bit that says a cache owns the block,
 * and the owner's number. The methods work on the entry between `open` and `close`.
 */
export class Directory {
  private readonly entries: BitArray;
  private readonly ownerBits: number;
  private entry = 0;

  constructor(
    state: StateRegistry,
    private readonly memory: MainMemory,
    private readonly nodes: number,
  ) {
    this.ownerBits = Math.ceil(Math.log2(nodes));
    const width = nodes + 1 + this.ownerBits;
    this.entries = state.beside(memory.blocks, { name: 'directory', width, help: DIRECTORY_HELP });
  }

  open(block: number): void {
    this.entry = this.memory.entryOf(block);
    this.entries.reading(this.entry);
  }

  close(): void {
    this.entries.written(this.entry);
  }

  get owner(): number {
    const field = this.entries.field(this.entry, this.nodes, 1 + this.ownerBits);
    return field & 1 ? field >> 1 : NO_OWNER;
  }

  set owner(node: number) {
    this.entries.setField(
      this.entry,
      this.nodes,
      1 + this.ownerBits,
      node === NO_OWNER ? 0 : (node << 1) | 1,
    );
  }

  isSharer(node: number): boolean {
    return this.entries.field(this.entry, node, 1) === 1;
  }

  setSharer(node: number, shares: boolean): void {
    this.entries.setField(this.entry, node, 1, shares ? 1 : 0);
  }

  /** The first sharer from `node` on, or -1. */
  nextSharer(node: number): number {
    for (; node < this.nodes; node += 16) {
      const some = this.entries.field(this.entry, node, Math.min(16, this.nodes - node));
      if (some !== 0) return node + 31 - Math.clz32(some & -some);
    }
    return -1;
  }
}
