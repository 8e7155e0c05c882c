import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';

const UNIT = 8;

/** A core's unchecked stores, in program order, each within one aligned doubleword. Loads see them above the L1. */
export class StoreFifo {
  /** Serial numbers: of the oldest store, and of the next. */
  readonly ends: { head: number; tail: number };
  private readonly addresses: DenseArray;
  private readonly addressOf: Int32Array;
  private readonly data: DenseArray;
  private readonly sizes: Uint8Array;
  /** In place of the L1's word-valid bits: for each hash of a doubleword its newest store, and for each store the one before. */
  private readonly newest: Float64Array;
  private readonly before: Float64Array;
  private readonly mask: number;

  constructor({ state, id }: Ports, core: number, entries: number) {
    const declare = (part: string, width: number): DenseArray =>
      state.array({
        name: `${id}.fifo.${part}`,
        help: `The ${part} of each unchecked store.`,
        core,
        entries,
        width,
      });
    this.mask = entries - 1;
    this.ends = state.data(`${id} fifo ends ${core}`, { head: 0, tail: 0 });
    this.addresses = declare('address', 32);
    this.addresses.tracing = 'watchers';
    this.addressOf = new Int32Array(this.addresses.rawBytes.buffer);
    this.data = declare('data', 8 * UNIT);
    this.sizes = state.numbers(`${id} fifo sizes ${core}`, new Uint8Array(entries));
    this.newest = state.numbers(`${id} fifo index ${core}`, new Float64Array(entries).fill(-1));
    this.before = state.numbers(`${id} fifo chains ${core}`, new Float64Array(entries));
  }

  /** A store may need two entries. */
  get isFull(): boolean {
    return this.ends.tail - this.ends.head >= this.mask;
  }

  push(address: number, size: number, bytes: Uint8Array): void {
    for (let done = 0; done < size;) {
      const at = (address + done) | 0;
      const length = Math.min(size - done, UNIT - (at & (UNIT - 1)));
      const entry = this.ends.tail & this.mask;
      this.addressOf[entry] = at;
      this.addresses.written(entry);
      this.data.write(entry, 0, length, bytes, done);
      this.sizes[entry] = length;
      this.before[entry] = this.newest[this.hashOf(at)];
      this.newest[this.hashOf(at)] = this.ends.tail++;
      done += length;
    }
  }

  /** Copies the newest held value of each byte of a load into `target`. Returns a bit for each byte found. */
  forward(address: number, size: number, target: Uint8Array): number {
    const { mask, sizes } = this;
    const all = (1 << size) - 1;
    let found = 0;
    for (let unit = address & -UNIT; ((unit - address) | 0) < size; unit = (unit + UNIT) | 0) {
      let serial = this.newest[this.hashOf(unit)];
      for (; serial >= this.ends.head && found !== all; serial = this.before[serial & mask]) {
        const entry = serial & mask;
        this.addresses.reading(entry);
        const offset = (this.addressOf[entry] - address) | 0;
        if (offset >= size || offset + sizes[entry] <= 0) continue;
        this.data.reading(entry);
        const bytes = this.data.readable(entry);
        for (let byte = Math.max(0, offset); byte < Math.min(size, offset + sizes[entry]); byte++) {
          if (!(found & (1 << byte))) target[byte] = bytes[entry * UNIT + byte - offset];
          found |= 1 << byte;
        }
      }
    }
    return found;
  }

  /** Whether any held store falls into a block of `size` bytes. The L1's word-valid bits tell the hardware. */
  writesTo(block: number, size: number): boolean {
    for (let serial = this.ends.head; serial < this.ends.tail; serial++)
      if ((this.peekAddress(serial & this.mask) & -size) === block) return true;
    return false;
  }

  addressAt(serial: number): number {
    return this.addresses.get(serial & this.mask) | 0;
  }

  /** Copies a store's bytes, and returns how many. Only a flipped address could take them past their doubleword. */
  bytesAt(serial: number, target: Uint8Array): number {
    const entry = serial & this.mask;
    const length = Math.min(this.sizes[entry], UNIT - (this.peekAddress(entry) & (UNIT - 1)));
    this.data.read(entry, 0, length, target);
    return length;
  }

  discard(): void {
    this.ends.head = this.ends.tail;
  }

  /** Out of the watchers' sight. */
  private peekAddress(entry: number): number {
    this.addresses.tracer?.used(entry, 0, 32);
    return this.addressOf[entry];
  }

  private hashOf(address: number): number {
    return (address >>> 3) & this.mask;
  }
}
