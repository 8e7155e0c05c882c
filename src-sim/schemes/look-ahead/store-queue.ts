import type { Ports } from '../../machine/ports.ts';
import { LARGEST_ACCESS } from '../../memory/cache.ts';

/** The lead's stores in flight, where only the low bits of addresses are compared. True forwarding goes through the L0. */
export class PartialStoreQueue {
  private readonly next: Int32Array;
  private readonly addresses: Int32Array;
  private readonly values: Uint8Array;
  private readonly leavesAt: Float64Array;
  private readonly mask: number;

  constructor({ state, config }: Ports, core: number, bits: number) {
    const entries = config.core.storeQueue;
    this.mask = ~(-1 << bits);
    this.next = state.numbers(`look-ahead next store ${core}`, new Int32Array(1));
    this.addresses = state.numbers(`look-ahead store addresses ${core}`, new Int32Array(entries));
    this.values = state.numbers(`look-ahead store values ${core}`, new Uint8Array(entries * LARGEST_ACCESS));
    this.leavesAt = state.numbers(`look-ahead store times ${core}`, new Float64Array(entries));
  }

  /** A store disables older ones that it matches, so that at most one forwards. */
  add(address: number, bytes: Uint8Array, size: number, leavesAt: number): void {
    const older = this.match(address, 0);
    const entry = this.next[0];
    if (older >= 0) this.leavesAt[older] = 0;
    this.addresses[entry] = address;
    this.values
      .fill(0, entry * LARGEST_ACCESS, (entry + 1) * LARGEST_ACCESS)
      .set(bytes.subarray(0, size), entry * LARGEST_ACCESS);
    this.leavesAt[entry] = leavesAt;
    this.next[0] = (entry + 1) % this.addresses.length;
  }

  /** Gives a load the data of a store to another address that looks the same. */
  confuse(address: number, time: number, target: Uint8Array): void {
    const entry = this.match(address, time);
    if (entry >= 0 && this.addresses[entry] !== address)
      target.set(this.values.subarray(entry * LARGEST_ACCESS, (entry + 1) * LARGEST_ACCESS));
  }

  private match(address: number, time: number): number {
    return this.addresses.findIndex(
      (other, entry) => ((other ^ address) & this.mask) === 0 && this.leavesAt[entry] > time,
    );
  }
}
