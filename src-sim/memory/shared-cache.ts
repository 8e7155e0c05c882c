import { Calendar } from '../state/calendar.ts';
import { Cache } from './cache.ts';
import type { Context } from './context.ts';
import type { Leg, StoredLeg } from './legs.ts';
import type { Backing, MainMemory } from './main-memory.ts';
import { LineState, Protocol } from './protocol.ts';
import { LLC_STATISTICS } from './statistics.ts';

/** The last-level cache: one array in banks, in front of main memory. A line is S when clean and M when dirty. */
export class SharedCache implements Backing {
  readonly cache: Cache;
  readonly counts;
  private readonly config;
  private readonly banks: Calendar;
  private readonly words: Int32Array;

  constructor(
    context: Context,
    private readonly memory: MainMemory,
  ) {
    const { config, state, statistics, clock } = context;
    this.config = config.llc;
    this.cache = new Cache(context, {
      name: 'llc',
      title: 'shared cache',
      shape: config.llc,
      protocol: new Protocol('msi'),
    });
    this.counts = statistics.declare(LLC_STATISTICS);
    this.banks = new Calendar(state, clock, 'llc', config.llc.banks);
    this.words = new Int32Array(memory.blockSize / 4);
  }

  read(reply: Leg): void {
    const { cache } = this;
    const start = this.occupy(reply);
    let slot = cache.lookup(reply.block);
    if (slot < 0) this.fill((slot = cache.victimFor(reply.block)), reply, start);
    cache.touch(slot);
    cache.data.readWords(slot, reply.block & (cache.line - 1), reply.data);
    reply.time = Math.max(start + this.config.latency, cache.readyAt[slot]);
    this.counts.reads[reply.requester]++;
  }

  /** Only a whole line is allocated, and only where that needs no recall. */
  write(writeback: Leg): number {
    const { cache } = this;
    const { block, data } = writeback;
    const start = this.occupy(writeback);
    let slot = cache.lookup(block);
    this.counts.writes[writeback.requester]++;
    if (slot < 0) {
      if (this.config.inclusion === 'inclusive' || data.byteLength < cache.line)
        return this.memory.write(writeback);
      this.evict((slot = cache.victimFor(block)), writeback, start);
      cache.install(slot, block, LineState.Modified, start);
    }
    cache.data.writeWords(slot, block & (cache.line - 1), data);
    cache.setState(slot, LineState.Modified);
    return start;
  }

  /** Writes every dirty line to main memory, and drops them all. Returns how many were written. */
  empty(time: number): number {
    const { cache } = this;
    cache.readStates();
    const dirty = cache.validSlots().filter((slot) => cache.stateAt(slot) === LineState.Modified);
    for (const slot of dirty) {
      cache.tags.reading(slot);
      this.evict(slot, { requester: 0 }, time);
    }
    cache.clear();
    return dirty.length;
  }

  /** Replaces a slot's line with that of a request whose lookup starts at `time`. */
  fill(slot: number, request: StoredLeg, time: number): void {
    const { cache, memory, words } = this;
    const address = cache.blockOf(request.block);
    const missed = time + this.config.latency;
    const arrival = memory.timeRead(address, request.requester, missed);
    this.evict(slot, request, missed);
    for (let offset = 0; offset < cache.line; offset += memory.blockSize) {
      memory.readBlock(address + offset, words, request.requester);
      cache.data.writeWords(slot, offset, words);
    }
    cache.install(slot, address, LineState.Shared, arrival);
    this.counts.misses[request.requester]++;
  }

  private evict(slot: number, { requester }: Pick<Leg, 'requester'>, time: number): void {
    const { cache, memory, words } = this;
    if (cache.stateAt(slot) !== LineState.Modified) return;
    for (let offset = 0; offset < cache.line; offset += memory.blockSize) {
      cache.data.readWords(slot, offset, words);
      memory.writeBlock(cache.addressAt(slot) + offset, words, requester);
    }
    memory.occupy(cache.addressAt(slot), requester, time);
  }

  private occupy({ block, requester, time }: Leg): number {
    const start = this.banks.book(
      (block >>> this.cache.lineBits) % this.config.banks,
      time,
      this.config.occupancy,
    );
    this.counts.waited[requester] += start - time;
    return start;
  }
}
