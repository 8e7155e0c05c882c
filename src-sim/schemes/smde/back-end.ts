import type { Ports } from '../../machine/ports.ts';
import { LARGEST_ACCESS } from '../../memory/cache.ts';
import type { Settings } from './settings.ts';

interface Pointer {
  /** The cycle in which it last used an L1 port, and how many it used then. */
  at: number;
  ports: number;
  loads: number;
  stores: number;
  /** When the last store reaches the L1. */
  drainedAt: number;
}

/** The back-end execution pointer and its write buffer: when each access is repeated, in order, at the L1. */
export class BackEnd {
  readonly pointer: Pointer;
  private readonly mode: Settings['writeBuffer'];
  private readonly isIdeal: boolean;
  private readonly entries: number;
  private readonly latency: number;
  private readonly ports: number;
  /** Any more of a miss is waiting for the line to be free, which starting later would not prolong. */
  private readonly longestMiss: number;
  // Of the latest stores, in a ring: where each goes, what it replaces there and when, and the loads before it.
  private readonly mask: number;
  private readonly addresses: Int32Array;
  private readonly sizes: Uint8Array;
  private readonly replaced: Uint8Array;
  private readonly writtenAt: Float64Array;
  private readonly loadsBefore: Float64Array;

  constructor({ state, config }: Ports, core: number, settings: Settings) {
    this.mode = settings.writeBuffer;
    this.isIdeal = settings.idealBackEnd === 'on';
    this.entries = settings.writeBufferEntries;
    this.latency = config.l1d.latency;
    this.ports = config.units.memory.count;
    this.longestMiss = config.memory.latency + config.llc.latency + config.l2.latency;
    const length = 2 ** Math.ceil(Math.log2(config.core.rob + this.entries + this.ports));
    this.mask = length - 1;
    this.pointer = state.data(`smde pointer ${core}`, { at: 0, ports: 0, loads: 0, stores: 0, drainedAt: 0 });
    this.addresses = state.numbers(`smde store addresses ${core}`, new Int32Array(length));
    this.sizes = state.numbers(`smde store sizes ${core}`, new Uint8Array(length));
    this.replaced = state.numbers(`smde replaced bytes ${core}`, new Uint8Array(length * LARGEST_ACCESS));
    this.writtenAt = state.numbers(`smde store times ${core}`, new Float64Array(length));
    this.loadsBefore = state.numbers(`smde store places ${core}`, new Float64Array(length));
  }

  /** When a load has been repeated. Its line comes at `lineAt`, or `missCycles` after the reload asks for it. */
  reload(address: number, size: number, frontAt: number, lineAt: number, missCycles: number): number {
    const { pointer } = this;
    pointer.loads++;
    if (this.isIdeal) return (pointer.at = Math.max(pointer.at, frontAt, lineAt));
    const from = this.mode === 'noForward' ? Math.max(frontAt, this.overlapEndsAt(address, size)) : frontAt;
    this.moveTo(Math.max(this.usePort(from) + Math.min(missCycles, this.longestMiss), lineAt));
    return pointer.at + this.latency;
  }

  /** When a store commits. `olderAt` is when all before it have, and `replaced` is what the L1 held at its address. */
  store(
    address: number,
    size: number,
    replaced: Uint8Array,
    frontAt: number,
    lineAt: number,
    olderAt: number,
  ): number {
    const { pointer, mode } = this;
    const roomAt = this.writtenAt[(pointer.stores - this.entries) & this.mask];
    let commitAt = Math.max(frontAt, olderAt);
    if (this.isIdeal) this.moveTo(frontAt);
    else if (mode === 'off') commitAt = this.usePort(Math.max(commitAt, lineAt));
    else if (mode === 'missesOnly') commitAt = this.usePort(Math.max(commitAt, roomAt));
    else {
      this.moveTo(Math.max(mode === 'portShift' ? commitAt : frontAt, roomAt));
      commitAt = Math.max(commitAt, pointer.at);
    }
    const portAt = this.isIdeal ? 0 : this.writtenAt[(pointer.stores - this.ports) & this.mask] + 1;
    const entry = pointer.stores++ & this.mask;
    this.writtenAt[entry] = pointer.drainedAt = Math.max(commitAt, lineAt, pointer.drainedAt, portAt);
    this.addresses[entry] = address;
    this.sizes[entry] = size;
    this.loadsBefore[entry] = pointer.loads;
    for (let i = 0; i < size; i++) this.replaced[entry * LARGEST_ACCESS + i] = replaced[i];
    return commitAt;
  }

  /** The L1's bytes have all older stores in them. This takes out those that it would not have had at `time`. */
  undoSince(time: number, start: number, bytes: Uint8Array, length: number): void {
    const { mask, writtenAt } = this;
    for (
      let age = 0, entry = (this.pointer.stores - 1) & mask;
      age <= mask && writtenAt[entry] > time;
      age++, entry = (entry - 1) & mask
    ) {
      const offset = (this.addresses[entry] - start) | 0;
      if (offset >= length || offset <= -LARGEST_ACCESS) continue;
      for (let i = Math.max(0, -offset); i < this.sizes[entry] && offset + i < length; i++)
        bytes[offset + i] = this.replaced[entry * LARGEST_ACCESS + i];
    }
  }

  /** Another core's store has come between: the loads after the oldest buffered store are repeated, if there are any. */
  rewind(time: number): boolean {
    const { pointer, mask } = this;
    let loads = 0;
    for (let age = 1; age <= this.entries && this.writtenAt[(pointer.stores - age) & mask] > time; age++)
      loads = pointer.loads - this.loadsBefore[(pointer.stores - age) & mask];
    if (loads > 0) this.moveTo(Math.max(time, pointer.at) + Math.ceil(loads / this.ports));
    return loads > 0;
  }

  private overlapEndsAt(address: number, size: number): number {
    for (let age = 1; age <= this.entries; age++) {
      const entry = (this.pointer.stores - age) & this.mask;
      const offset = (this.addresses[entry] - address) | 0;
      if (offset < size && offset > -this.sizes[entry]) return this.writtenAt[entry] + 1;
    }
    return 0;
  }

  /** No access is repeated before `time`. */
  moveTo(time: number): void {
    if (time <= this.pointer.at) return;
    this.pointer.at = time;
    this.pointer.ports = 0;
  }

  private usePort(time: number): number {
    const { pointer } = this;
    this.moveTo(Math.max(time, pointer.ports < this.ports ? 0 : pointer.at + 1));
    pointer.ports++;
    return pointer.at;
  }
}
