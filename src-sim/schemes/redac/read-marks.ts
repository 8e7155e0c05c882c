import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';

/** A core's marks on its lines, one bit for each pending interval. A vocal marks what it reads speculatively, and a mute all that it reads. */
export class ReadMarks {
  /** For each bit, the blocks that have it, so that it can be cleared at once. */
  private readonly state: { blocks: number[][]; lastBlock: number; lastSerial: number };

  /** `note` is the marks' place among a line's notes. */
  constructor(
    private readonly ports: Ports,
    private readonly core: number,
    private readonly note: number,
    private readonly slots: number,
  ) {
    const blocks = Array.from({ length: slots }, (): number[] => []);
    this.state = ports.state.data(`redac marks ${core}`, { blocks, lastBlock: 0, lastSerial: -1 });
  }

  /** Returns false if the line has already gone. */
  mark(address: number, serial: number): boolean {
    const { state, core } = this;
    const { lines } = this.ports;
    const block = lines.blockOf(address);
    if (block === state.lastBlock && serial === state.lastSerial) return true;
    const slot = lines.locate(core, block);
    if (slot < 0) return false;
    const marks = lines.holder(core).notes[this.note];
    const [bits, bit] = [marks.get(slot), 1 << (serial % this.slots)];
    if (!(bits & bit)) state.blocks[serial % this.slots].push(block);
    marks.set(slot, bits | bit);
    state.lastBlock = block;
    state.lastSerial = serial;
    return true;
  }

  /** Of the intervals from `oldest` up to `next`, the first that has one of these bits; infinite if none. */
  firstIn(bits: number, oldest: number, next: number): number {
    for (let serial = oldest; serial < next; serial++) if (bits & (1 << (serial % this.slots))) return serial;
    return Infinity;
  }

  /** A line is leaving the cache. Returns the marks that it had. */
  take(cache: Cache, slot: number): number {
    const bits = cache.notes[this.note].get(slot);
    cache.notes[this.note].set(slot, 0);
    if (bits !== 0) this.state.lastSerial = -1;
    return bits;
  }

  /** Returns the blocks that the interval had marked. */
  clear(serial: number): number[] {
    const { state, core } = this;
    const { lines } = this.ports;
    const blocks = state.blocks[serial % this.slots].splice(0);
    for (const block of blocks) {
      const slot = lines.locate(core, block);
      const marks = lines.holder(core).notes[this.note];
      if (slot >= 0) marks.set(slot, marks.get(slot) & ~(1 << (serial % this.slots)));
    }
    state.lastSerial = -1;
    return blocks;
  }
}
