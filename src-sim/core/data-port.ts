import { Cause } from '../isa/traps.ts';
import type { CacheController } from '../memory/cache-controller.ts';
import type { Cache } from '../memory/cache.ts';
import { isWritable, LineState } from '../memory/protocol.ts';
import type { Core } from './core.ts';

const FAILED = -1;

/**
 * A core's way to its data cache and the devices, for the accesses that have no shortcut. An access that misses is
 * performed at its ordering point, and the core then stalls until the last leg has arrived.
 */
export class DataPort {
  readonly cache: Cache;
  readonly controller: CacheController;
  /** `load` leaves its bytes here, and `store` takes them from here. */
  readonly staging = new DataView(new ArrayBuffer(8));
  private readonly staged = new Uint8Array(this.staging.buffer);
  private readonly tohost: number | undefined;
  private readonly tohostBlock: number;

  constructor(private readonly core: Core) {
    this.controller = core.environment.hierarchy.data[core.id];
    this.cache = this.controller.cache;
    this.tohost = core.environment.outside.tohost;
    this.tohostBlock = this.tohost === undefined ? FAILED : this.cache.blockOf(this.tohost);
    const { extras } = core.hart;
    this.controller.onLoss = (block) => {
      if (extras.reservation !== null && this.cache.blockOf(extras.reservation) === block)
        extras.reservation = null;
    };
  }

  load(address: number, size: number): boolean {
    if (!this.isDevice(address, size)) return this.transfer(address, this.staged, size, false);
    if (!this.reachDevice()) return false;
    this.staging.setInt32(0, this.core.environment.clint.read(address, this.core.now()), true);
    return true;
  }

  store(address: number, size: number): boolean {
    const { core } = this;
    const value = this.staging.getInt32(0, true);
    if (address === this.tohost && size >= 4 && value !== 0) {
      return core.order() && core.environment.outside.call(core, 'tohost', value);
    }
    if (!this.isDevice(address, size)) return this.transfer(address, this.staged, size, true);
    if (!this.reachDevice()) return false;
    core.environment.clint.write(address, value, core.now());
    return true;
  }

  /** Copies between memory and `bytes`. Several lines are accessed at one ordering point, so none is accessed twice. */
  transfer(address: number, bytes: Uint8Array, length: number, isWrite: boolean): boolean {
    const { cache, core } = this;
    const fault = isWrite ? Cause.StoreFault : Cause.LoadFault;
    if ((address & (cache.line - 1)) + length > cache.line) {
      if (!core.environment.map.contains(address, length)) return core.raise(fault, address);
      if (!core.order()) return false;
    }
    for (let done = 0; done < length;) {
      const at = (address + done) | 0;
      const from = at & (cache.line - 1);
      const count = Math.min(cache.line - from, length - done);
      const slot = this.acquire(at, isWrite, fault);
      if (slot === FAILED) return false;
      if (isWrite) cache.data.write(slot, from, count, bytes, done);
      else cache.data.read(slot, from, count, bytes, done);
      done += count;
    }
    return true;
  }

  /** The slot that holds an address with the permission needed, or -1 if the instruction cannot complete now. */
  acquire(address: number, isWrite: boolean, fault: Cause): number {
    const { cache, core } = this;
    let slot = cache.lookup(address);
    if (slot >= 0 && (!isWrite || isWritable(cache.stateAt(slot)))) core.counts.hits[core.id]++;
    else {
      if (slot < 0 && !core.environment.map.contains(address)) {
        core.raise(fault, address);
        return FAILED;
      }
      slot = this.miss(cache.blockOf(address), slot, isWrite);
      if (slot === FAILED) return FAILED;
    }
    if (isWrite && cache.stateAt(slot) === LineState.Exclusive) cache.setState(slot, LineState.Modified);
    cache.use(slot, address, cache.blockOf(address) !== this.tohostBlock);
    return slot;
  }

  readWord(slot: number, address: number): number {
    this.cache.data.read(slot, address & (this.cache.line - 1), 4, this.staged);
    return this.staging.getInt32(0, true);
  }

  writeWord(slot: number, address: number, value: number): void {
    this.staging.setInt32(0, value, true);
    this.cache.data.write(slot, address & (this.cache.line - 1), 4, this.staged);
  }

  /** Keeps the line that an `lr.w` has just fetched from other cores for a while. */
  hold(address: number): void {
    const { config, hierarchy, scheduler } = this.core.environment;
    const until = this.core.now() + config.l1d.latency + config.coherence.reservationHold;
    hierarchy.holds.hold(this.cache.blockOf(address), this.core.id, scheduler.clock.now, until);
  }

  private miss(block: number, held: number, isWrite: boolean): number {
    const { core } = this;
    const isUnderWay = core.isOrdering;
    if (!core.order()) return FAILED;
    const start = core.now();
    const delay = isUnderWay ? 0 : core.environment.hierarchy.holds.delay(block, core.id, start);
    if (delay > 0) {
      core.stall('data', delay);
      return FAILED;
    }
    const miss = this.controller.request(block, held, isWrite, start);
    core.counts.misses[core.id]++;
    if (miss.isOpen) {
      core.suspend('blocked');
      return FAILED;
    }
    core.stall('data', miss.time - start);
    return miss.slot;
  }

  private isDevice(address: number, size: number): boolean {
    const { clint, map } = this.core.environment;
    return clint.accepts(address, size) && !map.contains(address);
  }

  private reachDevice(): boolean {
    if (!this.core.order()) return false;
    this.core.stall('host', this.core.environment.config.core.deviceLatency);
    return true;
  }
}
