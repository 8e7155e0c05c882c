import type { Op } from '../isa/operations.ts';
import { Cause } from '../isa/traps.ts';
import { Shortcut } from '../memory/cache.ts';
import { performAtomic } from './atomics.ts';
import type { Core } from './core.ts';
import type { StoreBuffer } from './store-buffer.ts';
import type { DataRoute } from './supervisor.ts';

/** What a supervisor builds a route of its own from. Whatever returns false has made the instruction give up. */
export class DataAccess implements DataRoute {
  /** The bytes of the current load or store. */
  readonly staged: Uint8Array;
  readonly staging: DataView;
  /** Only under total store order. */
  readonly stores: StoreBuffer | undefined;

  constructor(private readonly core: Core) {
    ({ staged: this.staged, staging: this.staging, stores: this.stores } = core.data);
  }

  /** With `isForAll`, it gets the hits too. */
  routeThrough(route: DataRoute, isForAll: boolean): void {
    this.core.data.routeThrough(route, isForAll);
  }

  /** In a timer: takes over the stores that another core has retired and not yet written. */
  inheritStores({ stores }: DataAccess): void {
    const { now } = this.core.environment.scheduler.clock;
    this.stores?.restore(stores?.save() ?? [], now);
    stores?.restore([], now);
    this.core.announce();
  }

  /** As without a route. */
  load(address: number, size: number): boolean {
    return this.core.data.loadDirectly(address, size);
  }

  store(address: number, size: number): boolean {
    return this.core.data.storeDirectly(address, size);
  }

  atomic(op: Op, address: number, operand: number): boolean {
    return performAtomic(this.core, op, address, operand);
  }

  /** From the cache, past the store buffer. */
  read(address: number, size: number): boolean {
    const { core, staged } = this;
    const { cache } = core.data;
    const set = ((address >>> cache.lineBits) & cache.setMask) * Shortcut.Size;
    if (cache.shortcuts[set + Shortcut.Read] !== (address & ((-1 << cache.lineBits) | (size - 1))))
      return core.data.transfer(address, staged, size, false);
    const offset = (address + cache.shortcuts[set + Shortcut.Delta]) | 0;
    for (let i = 0; i < size; i++) staged[i] = cache.view.getUint8(offset + i);
    core.counts.hits[core.id]++;
    return true;
  }

  /** Gets the line of an address with write permission, and stages the aligned word there. */
  own(address: number): boolean {
    const { data } = this.core;
    const slot = data.acquire(address, true, Cause.StoreFault);
    if (slot >= 0) data.readWord(slot, address & ~3);
    return slot >= 0;
  }

  /** Asks for write permission for a line, and does not wait for it. */
  prefetch(address: number): boolean {
    return this.core.data.askToWrite(address);
  }

  /** Whether the current instruction has made a request. */
  get hasMissed(): boolean {
    return this.core.isOrdering;
  }

  /** Gives the current instruction the ordering point. */
  order(): boolean {
    return this.core.order();
  }

  isMapped(address: number, size: number): boolean {
    return this.core.environment.map.contains(address, size);
  }

  /** Traps unless there is memory at an address. */
  check(address: number, size: number, isWrite: boolean): boolean {
    return (
      this.isMapped(address, size) || this.core.raise(isWrite ? Cause.StoreFault : Cause.LoadFault, address)
    );
  }

  /** The cache has no part in the access, which is served at `time`. */
  serve(time: number): true {
    this.core.timing.served(time);
    return true;
  }

  /** The load has some of its bytes from a store that is not in the cache yet. */
  forward(): void {
    this.core.timing.forwarded();
  }

  /** An atomic's result. */
  answer(value: number): true {
    this.core.result = value;
    return true;
  }

  /** Cycles that count as the scheme's. */
  stall(cycles: number): false {
    this.core.stall('scheme', cycles);
    return false;
  }
}
