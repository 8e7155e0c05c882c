import type { StateRegistry } from '../../state/registry.ts';
import { LARGEST_ACCESS } from '../../memory/cache.ts';
import type { DenseArray } from '../../state/bit-array.ts';

/**
 * The addresses and data in the MOSQ or the write buffer. An access takes effect as it enters the window, so it passes
 * through its entry at once: a stuck bit there changes it, and a flip never does.
 */
export class AccessQueue {
  private readonly addresses: DenseArray;
  private readonly data: DenseArray;
  private readonly addressOf: Int32Array;

  constructor(
    state: StateRegistry,
    name: string,
    title: string,
    core: number,
    private readonly entries: number,
  ) {
    const declare = (part: string, width: number): DenseArray =>
      state.array({
        name: `${name}.${part}`,
        core,
        entries,
        width,
        help: `The ${part} of each access in the ${title}.`,
      });
    this.addresses = declare('address', 32);
    this.data = declare('data', 8 * LARGEST_ACCESS);
    this.addressOf = new Int32Array(this.addresses.rawBytes.buffer);
  }

  /** Returns the address as it comes out. `serial` counts the accesses that have passed. */
  carryAddress(serial: number, address: number): number {
    const entry = serial % this.entries;
    this.addresses.tracer?.replaced(entry, 0, 32);
    this.addressOf[entry] = address;
    return this.addresses.watchers.length === 0 ? address : this.addresses.get(entry) | 0;
  }

  carryData(serial: number, bytes: Uint8Array, size: number): void {
    const { data } = this;
    const entry = serial % this.entries;
    data.tracer?.replaced(entry, 0, 8 * size);
    for (let i = 0; i < size; i++) data.rawBytes[entry * LARGEST_ACCESS + i] = bytes[i];
    if (data.watchers.length > 0) data.read(entry, 0, size, bytes);
  }
}
