import type { Ports } from '../../machine/ports.ts';
import { LineState } from '../../memory/protocol.ts';
import type { BitArray } from '../../state/bit-array.ts';

const STATE_BITS = 3;

/** Memory's own copy of every cache's tags and states, kept from the requests that it sees. */
export class DuplicateTags {
  private readonly copies: BitArray[];
  private readonly ways: number;
  private readonly setBits: number;

  constructor({ state, harts, caches }: Ports) {
    const [{ slots, ways, tags }] = caches.of(0);
    this.ways = ways;
    this.setBits = Math.log2(slots / ways);
    const help = "Memory's copy of each line's state and tag.";
    this.copies = harts.all.map((core) =>
      state.array({
        name: 'tcsc.duplicate-tags',
        help,
        core,
        entries: slots,
        width: tags.width + STATE_BITS,
      }),
    );
  }

  stateOf(core: number, block: number): LineState {
    const slot = this.find(core, block);
    return slot < 0 ? LineState.Invalid : this.copies[core].get(slot) & 7;
  }

  /** If it has missed an eviction there is no room, and the line goes unrecorded. */
  set(core: number, block: number, state: LineState): void {
    const held = this.find(core, block);
    const slot =
      held >= 0 || state === LineState.Invalid
        ? held
        : this.search(core, block, (entry) => (entry & 7) === LineState.Invalid);
    if (slot >= 0) this.copies[core].set(slot, ((block >>> this.setBits) << STATE_BITS) | state);
  }

  clear(): void {
    for (const copy of this.copies) copy.clear();
  }

  private find(core: number, block: number): number {
    return this.search(
      core,
      block,
      (entry) => (entry & 7) !== LineState.Invalid && entry >>> STATE_BITS === block >>> this.setBits,
    );
  }

  private search(core: number, block: number, matches: (entry: number) => boolean): number {
    const first = (block & ((1 << this.setBits) - 1)) * this.ways;
    for (let slot = first; slot < first + this.ways; slot++)
      if (matches(this.copies[core].get(slot))) return slot;
    return -1;
  }
}
