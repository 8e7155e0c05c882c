import { blockSizeOf } from '../machine/parameters.ts';
import { Calendar } from '../state/calendar.ts';
import { RandomStream } from '../state/random.ts';
import type { SparseArray } from '../state/sparse-array.ts';
import type { Context } from './context.ts';
import type { Leg } from './legs.ts';
import { PAGE, type Placement } from './placement.ts';
import { MEMORY_STATISTICS } from './statistics.ts';

/** Where a home keeps the blocks that no private cache owns. */
export interface Backing {
  /** Puts the block's bytes in a reply, which then leaves later. */
  read(reply: Leg): void;
  write(writeback: Leg): void;
}

/** The bytes of the whole address space, one entry a block, and the controllers in front of them. */
export class MainMemory implements Backing {
  readonly blocks: SparseArray;
  readonly blockSize: number;
  private readonly blockBits: number;
  private readonly config;
  private readonly controllers: number;
  private readonly banks: Calendar;
  private readonly random: RandomStream;
  private readonly counts;

  constructor(
    { config, state, statistics, clock, seed }: Context,
    private readonly placement: Placement,
  ) {
    const block = (this.blockSize = blockSizeOf(config));
    this.blockBits = Math.log2(block);
    this.config = config.memory;
    this.controllers = config.memory.controllers || config.cores;
    this.banks = new Calendar(state, clock, 'memory', this.controllers * config.memory.banks);
    this.random = new RandomStream(state, seed, 'memory jitter');
    this.blocks = state.sparse({
      name: 'memory',
      help: 'The bytes of main memory, one entry a block.',
      entries: 2 ** 32 / block,
      width: 8 * block,
      pageEntries: PAGE / block,
      installed: Math.ceil(config.memory.size / block),
    });
    this.counts = statistics.declare(MEMORY_STATISTICS);
  }

  entryOf(address: number): number {
    return address >>> this.blockBits;
  }

  read(reply: Leg): void {
    reply.time = this.readLine(reply.block, reply.data, reply.requester, reply.time);
  }

  write({ block, data, requester, time }: Leg): void {
    this.writeLine(block, data, requester, time);
  }

  /** Reads as many blocks as fill `bytes` in one access, and returns the cycle at which it ends. */
  readLine(address: number, bytes: Uint8Array, requester: number, time: number): number {
    const { latency, jitter } = this.config;
    for (let at = 0; at < bytes.length; at += this.blockSize) {
      this.blocks.read(this.entryOf(address + at), 0, this.blockSize, bytes, at);
      this.counts.reads[requester]++;
    }
    return this.occupy(address, requester, time) + latency + (jitter > 0 ? this.random.below(jitter + 1) : 0);
  }

  writeLine(address: number, bytes: Uint8Array, requester: number, time: number): void {
    for (let at = 0; at < bytes.length; at += this.blockSize) {
      this.blocks.write(this.entryOf(address + at), 0, this.blockSize, bytes, at);
      this.counts.writes[requester]++;
    }
    this.occupy(address, requester, time);
  }

  /** For the loader, before the machine starts. */
  load(address: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const from = (address + done) & (this.blockSize - 1);
      const length = Math.min(this.blockSize - from, bytes.length - done);
      this.blocks.write(this.entryOf(address + done), from, length, bytes, done);
      done += length;
    }
  }

  private occupy(address: number, requester: number, time: number): number {
    const { occupancy, banks, controllers } = this.config;
    if (occupancy === 0) return time;
    const unit = address >>> this.placement.unitBits;
    const controller = controllers > 0 ? unit % controllers : this.placement.homeOf(address);
    const start = this.banks.book(
      controller * banks + (Math.floor(unit / this.controllers) % banks),
      time,
      occupancy,
    );
    this.counts.waited[requester] += start - time;
    return start;
  }
}
