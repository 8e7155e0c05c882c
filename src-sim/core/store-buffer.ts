import { Cause } from '../isa/traps.ts';
import { Guard, LARGEST_ACCESS } from '../memory/cache.ts';
import { isWritable } from '../memory/protocol.ts';
import type { DenseArray } from '../state/bit-array.ts';
import type { Core } from './core.ts';

export interface SavedStore {
  address: number;
  bytes: Uint8Array;
}

/**
 * Total store order's queue of stores that have retired and that other cores cannot see yet. They enter the cache one
 * a cycle, in order, each when its line is writable. An out-of-order core's stores wait here from the start, so there
 * the buffer has the store queue's entries as well.
 */
export class StoreBuffer {
  /** Each store stays until a scheme releases it. */
  isWithholding = false;
  /** `freeAt` is the first cycle at which the next store may enter the cache. The youngest are the `withheld` ones. */
  private readonly state: {
    head: number;
    count: number;
    withheld: number;
    freeAt: number;
    isBlocked: boolean;
  };
  private readonly addresses: DenseArray;
  private readonly addressOf: Int32Array;
  private readonly data: DenseArray;
  private readonly sizes: Uint8Array;
  private readonly dueAt: Float64Array;
  private readonly bytes = new Uint8Array(LARGEST_ACCESS);

  constructor(private readonly core: Core) {
    const { id, environment } = core;
    const { state, config } = environment;
    const entries =
      config.storeBuffer.entries + (config.core.model === 'in-order' ? 0 : config.core.storeQueue);
    const declare = (part: string, width: number): DenseArray =>
      state.array({
        name: `store-buffer.${part}`,
        core: id,
        entries,
        width,
        help: `The ${part} of each buffered store.`,
      });
    this.state = state.data(`store buffer ${id}`, {
      head: 0,
      count: 0,
      withheld: 0,
      freeAt: 0,
      isBlocked: false,
    });
    this.addresses = declare('address', 32);
    this.addresses.tracing = 'watchers';
    this.addressOf = new Int32Array(this.addresses.rawBytes.buffer);
    this.data = declare('data', 8 * LARGEST_ACCESS);
    this.sizes = state.numbers(`store sizes ${id}`, new Uint8Array(entries));
    this.dueAt = state.numbers(`store times ${id}`, new Float64Array(entries));
  }

  get isEmpty(): boolean {
    return this.state.count === 0;
  }

  get isFull(): boolean {
    return this.state.count === this.sizes.length;
  }

  /** When the oldest store next tries to enter the cache. */
  get nextTime(): number {
    const { head, count, freeAt, isBlocked } = this.state;
    return count === 0 || isBlocked ? Infinity : Math.max(freeAt, this.dueAt[head]);
  }

  /** When the last store to leave has reached its line. */
  get freeAt(): number {
    return this.state.freeAt;
  }

  push(address: number, size: number, bytes: Uint8Array, dueAt: number): void {
    const entry = (this.state.head + this.state.count++) % this.sizes.length;
    this.addressOf[entry] = address;
    this.addresses.written(entry);
    this.data.write(entry, 0, size, bytes);
    this.sizes[entry] = size;
    this.dueAt[entry] = this.isWithholding ? Infinity : dueAt;
    if (this.isWithholding) this.state.withheld++;
  }

  get withheld(): number {
    return this.state.withheld;
  }

  /** Lets the oldest `count` withheld stores go, from `time` on. */
  release(count: number, time: number): void {
    const { state, dueAt } = this;
    for (let left = Math.min(count, state.withheld); left > 0; left--)
      dueAt[(state.head + state.count - state.withheld--) % dueAt.length] = time;
    this.core.announce();
  }

  discardWithheld(): void {
    this.state.count -= this.state.withheld;
    this.state.withheld = 0;
  }

  /** Copies the newest buffered value of each byte of a load into `target`. Returns a bit for each byte found. */
  forward(address: number, size: number, target: Uint8Array): number {
    const { head, count } = this.state;
    let found = 0;
    for (
      let age = 0, entry = head;
      age < count;
      age++, entry = entry + 1 === this.sizes.length ? 0 : entry + 1
    ) {
      this.addresses.reading(entry);
      const offset = (this.addressOf[entry] - address) | 0;
      if (offset >= size || offset + this.sizes[entry] <= 0) continue;
      const from = Math.max(0, offset);
      const length = Math.min(size, offset + this.sizes[entry]) - from;
      this.data.read(entry, from - offset, length, target, from);
      found |= ((1 << length) - 1) << from;
    }
    return found;
  }

  /** The miss that held up the oldest store has been answered. */
  resume(time: number): void {
    if (!this.state.isBlocked) return;
    this.state.isBlocked = false;
    this.state.freeAt = time;
  }

  pauseUntil(time: number): void {
    if (!this.isEmpty) this.state.freeAt = Math.max(this.state.freeAt, time);
  }

  /** Oldest first. */
  save(): SavedStore[] {
    return Array.from({ length: this.state.count }, (_, age) => {
      const entry = (this.state.head + age) % this.sizes.length;
      const bytes = new Uint8Array(this.sizes[entry]);
      this.data.read(entry, 0, bytes.length, bytes);
      return { address: this.addresses.get(entry) | 0, bytes };
    });
  }

  restore(stores: SavedStore[], time: number): void {
    Object.assign(this.state, { count: 0, freeAt: time, isBlocked: false });
    for (const { address, bytes } of stores) this.push(address, bytes.length, bytes, time);
  }

  /** Tries to write the oldest store, at `nextTime`. One whose line was taken since it asked gets it again, and writes at once. */
  drain(): void {
    const { core, state } = this;
    const { cache, caches } = core.data;
    const time = this.nextTime;
    this.addresses.reading(state.head);
    const address = this.addressOf[state.head];
    let slot = cache.lookup(address);
    if (slot >= 0 && isWritable(cache.stateAt(slot))) {
      if (cache.readyAt[slot] > time) return void (state.freeAt = cache.readyAt[slot]);
    } else if ((slot = this.miss(address, slot, time)) < 0) return;
    const wait = cache.guard === Guard.None ? 0 : caches.permit(slot, address, true, time);
    if (wait > 0) return void (state.freeAt = time + wait);
    // Only a flipped address can reach past the line.
    const length = Math.min(this.sizes[state.head], cache.line - (address & (cache.line - 1)));
    this.data.read(state.head, 0, length, this.bytes);
    caches.write(slot, address, length, this.bytes);
    cache.touch(slot);
    state.freeAt = Math.max(time, cache.readyAt[slot]) + 1;
    state.head = (state.head + 1) % this.sizes.length;
    state.count--;
  }

  private miss(address: number, held: number, time: number): number {
    const { core, state } = this;
    const { map, outside } = core.environment;
    if (!core.order(time)) return -1;
    if (held < 0 && !map.contains(address)) {
      outside.crash(core, Cause.StoreFault, address);
      return -1;
    }
    const delay = core.data.caches.delayFor(address, time) || core.data.caches.admit(address, true, time);
    state.freeAt = time + delay;
    if (delay > 0) return -1;
    const slot = core.data.caches.obtain(address, held, true, time);
    state.isBlocked = slot < 0;
    return slot;
  }
}
