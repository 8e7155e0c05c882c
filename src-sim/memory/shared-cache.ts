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
  private readonly bytes: Uint8Array;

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
    this.bytes = new Uint8Array(config.llc.line);
  }

  read(reply: Leg): void {
    const { cache } = this;
    const start = this.occupy(reply);
    let slot = cache.lookup(reply.block);
    if (slot < 0) this.fill((slot = cache.victimFor(reply.block)), reply, start);
    cache.touch(slot);
    cache.data.read(slot, reply.block & (cache.line - 1), reply.data.length, reply.data);
    reply.time = Math.max(start + this.config.latency, cache.readyAt[slot]);
    this.counts.reads[reply.requester]++;
  }

  /** Only a whole line is allocated, and only where that needs no recall. */
  write(writeback: Leg): void {
    const { cache } = this;
    const { block, data } = writeback;
    const start = this.occupy(writeback);
    let slot = cache.lookup(block);
    this.counts.writes[writeback.requester]++;
    if (slot < 0) {
      if (this.config.inclusion === 'inclusive' || data.length < cache.line)
        return this.memory.write(writeback);
      this.evict((slot = cache.victimFor(block)), writeback, start);
      cache.install(slot, block, LineState.Modified, start);
    }
    cache.data.write(slot, block & (cache.line - 1), data.length, data);
    cache.setState(slot, LineState.Modified);
  }

  /** Replaces a slot's line with that of a request whose lookup starts at `time`. */
  fill(slot: number, request: StoredLeg, time: number): void {
    const { cache, bytes } = this;
    const address = cache.blockOf(request.block);
    const missed = time + this.config.latency;
    const arrival = this.memory.readLine(address, bytes, request.requester, missed);
    this.evict(slot, request, missed);
    cache.data.write(slot, 0, cache.line, bytes);
    cache.install(slot, address, LineState.Shared, arrival);
    this.counts.misses[request.requester]++;
  }

  private evict(slot: number, { requester }: StoredLeg, time: number): void {
    const { cache } = this;
    if (cache.stateAt(slot) !== LineState.Modified) return;
    const dirty = new Uint8Array(cache.line);
    cache.data.read(slot, 0, cache.line, dirty);
    this.memory.writeLine(cache.addressAt(slot), dirty, requester, time);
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
