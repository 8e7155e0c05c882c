import type { StateRegistry } from '../../state/registry.ts';

/** More than can be on their way to one cache at a time on any bus. */
const KEPT = 32;

const enum Entry {
  From,
  Until,
  Block,
  Size,
}

/** After the entries: where the next goes, and the end of the latest. */
const NEXT = KEPT * Entry.Size;
const LATEST = NEXT + 1;

/** The cycles in which snoops use one cache's tags. A snoop is recorded when it is ordered, which is before it arrives. */
export class SnoopRecord {
  private readonly cells: Float64Array;

  constructor(state: StateRegistry, core: number) {
    this.cells = state.numbers(`snoops of the tags ${core}`, new Float64Array(LATEST + 1));
  }

  /** Snoops that arrive together take turns. */
  add(time: number, cycles: number, block: number): void {
    const { cells } = this;
    const from = this.freeAt(time);
    const at = cells[NEXT];
    cells[at + Entry.From] = from;
    cells[at + Entry.Until] = from + cycles;
    cells[at + Entry.Block] = block;
    cells[NEXT] = (at + Entry.Size) % NEXT;
    cells[LATEST] = Math.max(cells[LATEST], from + cycles);
  }

  isOverBy(time: number): boolean {
    return time >= this.cells[LATEST];
  }

  /** The first cycle from `time` on without a snoop; with `mask`, without one whose block matches `address` in those bits. */
  freeAt(time: number, address = 0, mask = 0): number {
    const { cells } = this;
    for (let at = 0; at < NEXT && time < cells[LATEST]; at += Entry.Size) {
      const isMet = cells[at + Entry.From] <= time && time < cells[at + Entry.Until];
      if (isMet && ((cells[at + Entry.Block] ^ address) & mask) === 0)
        return this.freeAt(cells[at + Entry.Until], address, mask);
    }
    return time;
  }
}
