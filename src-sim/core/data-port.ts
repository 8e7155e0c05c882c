import { Cause } from '../isa/traps.ts';
import { type Cache, Guard, LARGEST_ACCESS, Shortcut } from '../memory/cache.ts';
import type { MemoryHooks } from '../memory/hooks.ts';
import { BLOCKED, type PrivateCaches } from '../memory/private-caches.ts';
import { isWritable, LineState } from '../memory/protocol.ts';
import type { Core } from './core.ts';
import { ReservationRecord } from './reservations.ts';
import { StoreBuffer } from './store-buffer.ts';
import type { DataRoute } from './supervisor.ts';

const FAILED = -1;

/**
 * A core's way to its store buffer, its data cache and the devices, for the accesses that have no shortcut. An access
 * that misses is performed at its ordering point, and is complete when the last leg has arrived.
 */
export class DataPort {
  readonly cache: Cache;
  readonly caches: PrivateCaches;
  /** Only under total store order. */
  readonly stores: StoreBuffer | undefined;
  /** `load` leaves its bytes here, and `store` takes them from here. */
  readonly staging: DataView;
  readonly staged: Uint8Array;
  readonly reservations: ReservationRecord;
  route: DataRoute | undefined = undefined;
  private isAllRouted = false;
  private readonly forwarded = new Uint8Array(LARGEST_ACCESS);
  private readonly hooks: MemoryHooks;
  private readonly tohost: number | undefined;
  private readonly tohostBlock: number;
  /** Shortcuts that match nothing. */
  private closed: Int32Array;

  constructor(private readonly core: Core) {
    const { hierarchy, outside, config } = core.environment;
    const caches = (this.caches = hierarchy.nodes[core.id]);
    this.cache = caches.l1d;
    this.hooks = hierarchy.fabric.hooks;
    this.staging = new DataView(this.cache.view.buffer, this.cache.stagingAt);
    this.staged = new Uint8Array(this.cache.view.buffer, this.cache.stagingAt);
    this.stores = config.consistency === 'tso' ? new StoreBuffer(core) : undefined;
    this.closed = this.cache.shortcuts.slice(0, this.stores ? undefined : 0);
    this.tohost = outside.tohost;
    this.tohostBlock = this.tohost === undefined ? FAILED : this.cache.blockOf(this.tohost);
    const { extras } = core.hart;
    this.reservations = new ReservationRecord(core.environment.state, core.id);
    caches.controller.onLoss = (block) => {
      if (extras.reservation === null || caches.blockOf(extras.reservation) !== block) return;
      extras.reservation = null;
      this.reservations.lost();
    };
  }

  /** While stores are buffered, every access must meet them. */
  get shortcuts(): Int32Array {
    return this.isAllRouted || (this.stores && !this.stores.isEmpty) ? this.closed : this.cache.shortcuts;
  }

  routeThrough(route: DataRoute, isForAll: boolean): void {
    this.route = route;
    this.isAllRouted = isForAll;
    this.closed = new Int32Array(this.cache.shortcuts.length).fill(Shortcut.None);
  }

  /**
   * For an access that lacks a shortcut only because another way of its set was used last: does what a hit would, apart
   * from the access itself, which can then take the shortcut. Returns false, having changed nothing, for any other.
   */
  openShortcut(address: number, size: number, isWrite: boolean): boolean {
    const { cache, core } = this;
    if (!cache.isPlain || this.route || this.hooks.performed || this.stores?.isEmpty === false) return false;
    const slot = cache.find(address);
    if (slot < 0 || cache.prefetched[slot] || cache.hasShortcut(address, Shortcut.Read)) return false;
    const mayWrite = cache.stateAt(slot) === LineState.Modified && this.mayShortcutWrites(address);
    if (isWrite && !mayWrite) return false;
    if (cache.readyAt[slot] > core.progress.clock || address & (size - 1) || this.isDevice(address, size))
      return false;
    cache.open(slot, address, true, mayWrite);
    return true;
  }

  /** Whether an access goes to a device or the host. */
  reachesOutside(address: number, size: number, isWrite: boolean): boolean {
    return (isWrite && address === this.tohost) || this.isDevice(address, size);
  }

  load(address: number, size: number): boolean {
    return this.route ? this.route.load(address, size) : this.loadDirectly(address, size);
  }

  store(address: number, size: number): boolean {
    return this.route ? this.route.store(address, size) : this.storeDirectly(address, size);
  }

  loadDirectly(address: number, size: number): boolean {
    const { core, stores, staged, forwarded } = this;
    if (this.isDevice(address, size)) {
      if (!this.reachDevice()) return false;
      this.staging.setInt32(0, core.environment.clint.read(address, core.now()), true);
      core.environment.hooks.contact?.(core.id);
      return true;
    }
    const found = stores && !stores.isEmpty ? stores.forward(address, size, forwarded) : 0;
    if (found === 0 || core.probes.skipsForwarding()) return this.transfer(address, staged, size, false);
    if (found === (1 << size) - 1) {
      core.counts.hits[core.id]++;
      core.timing.accessed(-1);
    } else if (!this.transfer(address, staged, size, false)) return false;
    for (let i = 0; i < size; i++) if (found & (1 << i)) staged[i] = forwarded[i];
    core.timing.forwarded();
    return true;
  }

  storeDirectly(address: number, size: number): boolean {
    const { core, stores } = this;
    const value = this.staging.getInt32(0, true);
    if (address === this.tohost && size >= 4 && value !== 0) {
      return core.serialize() && core.order() && core.environment.outside.call(core, 'tohost', value);
    }
    if (this.isDevice(address, size)) {
      if (!this.reachDevice()) return false;
      core.environment.clint.write(address, value, core.now());
      return true;
    }
    if (stores && !this.crossesLine(address, size)) return this.buffer(stores, address, size);
    return core.awaitStores() && this.transfer(address, this.staged, size, true);
  }

  /** Copies between memory and `bytes`. Several lines are accessed at one ordering point, so none is accessed twice. */
  transfer(address: number, bytes: Uint8Array, length: number, isWrite: boolean): boolean {
    const { cache, core } = this;
    const fault = isWrite ? Cause.StoreFault : Cause.LoadFault;
    if (this.crossesLine(address, length)) {
      if (!core.environment.map.contains(address, length)) return core.raise(fault, address);
      if (!core.order()) return false;
    }
    for (let done = 0; done < length;) {
      const at = (address + done) | 0;
      const count = Math.min(cache.line - (at & (cache.line - 1)), length - done);
      const slot = this.acquire(at, isWrite, fault);
      if (slot === FAILED && done > 0) core.environment.hooks.contact?.(core.id);
      if (slot === FAILED) return false;
      if (isWrite) this.write(slot, at, count, bytes, done);
      else this.read(slot, at, count, bytes, done);
      done += count;
    }
    if (core.isOrdering) this.caches.prefetch();
    return true;
  }

  /** The slot that holds an address with the permission needed, or -1 if the instruction cannot complete now. */
  acquire(address: number, isWrite: boolean, fault: Cause): number {
    const { cache, core } = this;
    if (isWrite && this.isUnseen(address)) {
      const slot = cache.shortcutSlot(address);
      core.counts.hits[core.id]++;
      core.timing.accessed(slot);
      return slot;
    }
    let slot = cache.lookup(address);
    const isHit = slot >= 0 && (!isWrite || isWritable(cache.stateAt(slot)));
    if (!isHit || cache.prefetched[slot]) {
      if (slot < 0 && !core.environment.map.contains(address)) {
        core.raise(fault, address);
        return FAILED;
      }
      if ((slot = this.miss(address, slot, isWrite)) === FAILED) return FAILED;
    }
    if (cache.guard !== Guard.None) {
      const wait = this.caches.permit(slot, address, isWrite, core.now());
      core.stall('scheme', wait);
      if (wait > 0) return FAILED;
    }
    (isHit ? core.counts.hits : core.counts.misses)[core.id]++;
    core.timing.accessed(slot);
    cache.use(slot, address, this.mayShortcutWrites(address));
    return slot;
  }

  /** Brings in a line that the cache lacks, ahead of a store to it. Only that store is an access that schemes see. */
  fetchForStore(address: number): boolean {
    const { cache, core } = this;
    const slot = this.miss(address, cache.lookup(address), true);
    if (slot === FAILED) return false;
    core.counts.misses[core.id]++;
    core.timing.accessed(slot);
    cache.use(slot, address, this.mayShortcutWrites(address));
    return true;
  }

  readWord(slot: number, address: number): number {
    if (this.isUnseen(address))
      this.staging.setInt32(0, this.cache.view.getInt32(this.cache.offsetOf(slot, address), true), true);
    else this.read(slot, address, 4, this.staged, 0);
    return this.staging.getInt32(0, true);
  }

  writeWord(slot: number, address: number, value: number): void {
    this.staging.setInt32(0, value, true);
    if (this.isUnseen(address)) this.cache.view.setInt32(this.cache.offsetOf(slot, address), value, true);
    else this.write(slot, address, 4, this.staged, 0);
  }

  /** Keeps the line that an `lr.w` has just fetched from other cores for a while. */
  hold(address: number): void {
    const { config, hierarchy } = this.core.environment;
    const until = this.core.now() + config.l1d.latency + config.coherence.reservationHold;
    hierarchy.holds.hold(this.caches.blockOf(address), this.core.id, until);
  }

  /** Requests a store's line unless it is writable, and does not wait for it. `slot` is what a lookup gave. */
  askToWrite(address: number, slot = this.cache.lookup(address)): boolean {
    const { cache, caches, core } = this;
    const isHit = slot >= 0 && isWritable(cache.stateAt(slot));
    if (!isHit && !core.order()) return false;
    if (!isHit && caches.delayFor(address, core.now()) + caches.admit(address, true, core.now()) === 0)
      caches.obtain(address, slot, true, core.timing.accessTime(true));
    (isHit ? core.counts.hits : core.counts.misses)[core.id]++;
    return true;
  }

  /** The current load has its value from an earlier store that is not in the cache yet. */
  noteForwarding(): void {
    this.core.counts.forwarded[this.core.id]++;
    this.core.probes.wasForwarded = true;
  }

  /** Whether a store to an address would change its bytes and nothing else. */
  private isUnseen(address: number): boolean {
    return this.cache.hasShortcut(address, Shortcut.Write) && !this.hooks.performed;
  }

  private read(slot: number, address: number, length: number, bytes: Uint8Array, at: number): void {
    this.cache.data.read(slot, address & (this.cache.line - 1), length, bytes, at);
    this.hooks.performed?.(this.core.id, address, bytes, at, length, false);
  }

  private write(slot: number, address: number, length: number, bytes: Uint8Array, at: number): void {
    const { cache } = this;
    const wasClean = cache.stateAt(slot) !== LineState.Modified;
    this.caches.write(slot, address, length, bytes, at);
    this.hooks.performed?.(this.core.id, address, bytes, at, length, true);
    if (wasClean) cache.use(slot, address, this.mayShortcutWrites(address));
  }

  private mayShortcutWrites(address: number): boolean {
    return this.cache.blockOf(address) !== this.tohostBlock && !this.stores?.isWithholding;
  }

  /** A store that finds the buffer empty and its line writable goes straight through. Any other asks for its line and waits. */
  private buffer(stores: StoreBuffer, address: number, size: number): boolean {
    const { cache, caches, core } = this;
    const slot = cache.lookup(address);
    const isHit = slot >= 0 && isWritable(cache.stateAt(slot));
    if (isHit && stores.isEmpty && !stores.isWithholding)
      return this.transfer(address, this.staged, size, true);
    if (slot < 0 && !core.environment.map.contains(address)) return core.raise(Cause.StoreFault, address);
    if (stores.isFull) return core.awaitDrain();
    if (!this.askToWrite(address, slot)) return false;
    core.counts.buffered[core.id]++;
    stores.push(address, size, this.staged, core.timing.commitTime());
    core.timing.accessed(-1);
    core.isBreaking = true;
    if (core.isOrdering) caches.prefetch();
    return true;
  }

  private miss(address: number, held: number, isWrite: boolean): number {
    const { core, caches } = this;
    const isUnderWay = core.isOrdering;
    if (!core.order()) return FAILED;
    const delay = isUnderWay ? 0 : caches.delayFor(address, core.now());
    const refusal = delay || caches.admit(address, isWrite, core.now());
    core.stall(delay > 0 ? 'data' : 'scheme', refusal);
    if (refusal > 0) return FAILED;
    const slot = caches.obtain(address, held, isWrite, core.timing.accessTime(isWrite));
    if (slot === BLOCKED) core.suspend('blocked');
    return slot === BLOCKED ? FAILED : slot;
  }

  private crossesLine(address: number, length: number): boolean {
    return (address & (this.cache.line - 1)) + length > this.cache.line;
  }

  private isDevice(address: number, size: number): boolean {
    const { clint, map } = this.core.environment;
    return clint.accepts(address, size) && !map.contains(address);
  }

  private reachDevice(): boolean {
    const { core } = this;
    if (!core.serialize() || !core.order()) return false;
    core.timing.accessed(-1);
    core.stall('host', core.environment.config.core.deviceLatency);
    return true;
  }
}
