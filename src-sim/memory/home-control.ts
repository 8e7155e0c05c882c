import type { BitArray } from '../state/bit-array.ts';
import type { StateRegistry } from '../state/registry.ts';
import { NO_OWNER } from './directory.ts';
import type { Hierarchy } from './hierarchy.ts';
import type { MainMemory } from './main-memory.ts';
import type { Placement } from './placement.ts';
import { isOwner } from './protocol.ts';

/** A scheme's hold on the home nodes. Nothing here takes time, and a home that snoops knows only that some cache owns a block. */
export class HomeControl {
  readonly memory: MainMemory;
  readonly placement: Placement;
  private readonly entries: BitArray;

  constructor(
    private readonly hierarchy: Hierarchy,
    state: StateRegistry,
  ) {
    this.memory = hierarchy.memory;
    this.placement = hierarchy.fabric.placement;
    [this.entries] = state.arrays.get('directory') ?? [];
  }

  /** Whether a node's memory responds. */
  answers(node: number): boolean {
    return !this.hierarchy.fabric.dead.homes.includes(node);
  }

  /** The home's bytes: from the shared cache if they are there, and else from main memory. */
  read(block: number, words: Int32Array): void {
    const { llc, memory } = this.hierarchy;
    const slot = llc ? llc.lookup(block) : -1;
    if (llc && slot >= 0) llc.data.readWords(slot, block & (llc.line - 1), words);
    else memory.blocks.readWords(memory.entryOf(block), 0, words);
  }

  /** To main memory. Any shared cache must have been emptied. */
  write(block: number, words: Int32Array): void {
    this.memory.blocks.writeWords(this.memory.entryOf(block), 0, words);
  }

  /** Returns how many lines the shared cache wrote to main memory. */
  emptySharedCache(time: number): number {
    return this.hierarchy.shared?.empty(time) ?? 0;
  }

  ownerOf(block: number): number {
    const { directory } = this.hierarchy;
    if (!directory) return this.entries.get(this.memory.entryOf(block)) ? 0 : NO_OWNER;
    return directory.open(block) ? directory.owner : NO_OWNER;
  }

  /** Whether a directory would involve a core in another's request. */
  involves(core: number, block: number, isWrite: boolean): boolean {
    const { directory } = this.hierarchy;
    return (
      directory?.open(block) === true &&
      (directory.owner === core || (isWrite && directory.sharers.next(core) === core))
    );
  }

  setOwner(block: number, owner: number): void {
    const { directory } = this.hierarchy;
    if (!directory) return this.entries.set(this.memory.entryOf(block), owner === NO_OWNER ? 0 : 1);
    if (!directory.open(block)) return;
    directory.owner = owner;
    directory.close();
  }

  /** For a directory that lies beside main memory. */
  forgetSharers(): void {
    const { directory } = this.hierarchy;
    for (const entry of this.entries.occupied()) {
      if (!directory?.open(entry * this.memory.blockSize)) return;
      directory.clearSharers();
      directory.close();
    }
  }

  /** Makes every entry afresh from what the caches report that they hold. */
  rebuildDirectory(): void {
    const { directory, nodes } = this.hierarchy;
    this.entries.clear();
    nodes.forEach(({ outer }, core) => {
      for (const cache of outer.caches) {
        for (const slot of cache.scan()) {
          if (isOwner(cache.stateAt(slot))) this.setOwner(cache.addressAt(slot), core);
          else if (directory?.open(cache.addressAt(slot))) {
            directory.sharers.add(core);
            directory.close();
          }
        }
      }
    });
  }
}
