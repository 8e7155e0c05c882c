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
  /** Returns the cycle at which the write starts. */
  write(writeback: Leg): number;
}

/** The bytes of the whole address space, one entry a block, and the controllers in front of them. */
export class MainMemory implements Backing {
  readonly blocks: SparseArray;
  readonly blockSize: number;
  /** How many times as long as ordinary memory's its accesses take, if a scheme has replaced it. */
  readonly slowness = { read: 1, write: 1 };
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
    this.readBlock(reply.block, reply.data, reply.requester);
    reply.time = this.timeRead(reply.block, reply.requester, reply.time);
  }

  write({ block, data, requester, time }: Leg): number {
    this.writeBlock(block, data, requester);
    return this.occupy(block, requester, time, this.slowness.write);
  }

  readBlock(address: number, words: Int32Array, requester: number): void {
    this.blocks.readWords(this.entryOf(address), 0, words);
    this.counts.reads[requester]++;
  }

  writeBlock(address: number, words: Int32Array, requester: number): void {
    this.blocks.writeWords(this.entryOf(address), 0, words);
    this.counts.writes[requester]++;
  }

  /** Books the read of one line, of however many blocks, and returns the cycle at which it ends. */
  timeRead(address: number, requester: number, time: number): number {
    const { latency, jitter } = this.config;
    const { read } = this.slowness;
    return (
      this.occupy(address, requester, time, read) +
      Math.ceil(read * latency) +
      (jitter > 0 ? this.random.below(jitter + 1) : 0)
    );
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

  /** Books a line's bank, and returns the cycle at which the access starts. */
  occupy(address: number, requester: number, time: number, slowness = 1): number {
    const { occupancy, controllers } = this.config;
    if (occupancy === 0) return time;
    const { unitBits, lineBits } = this.placement;
    const unit = address >>> unitBits;
    const controller = controllers > 0 ? unit % controllers : this.placement.homeOf(address);
    // A controller's own lines take its banks in turn, and it has all the lines of a page.
    const line = unitBits > lineBits ? address >>> lineBits : Math.floor(unit / this.controllers);
    const start = this.book(controller, line, time, slowness);
    this.counts.waited[requester] += start - time;
    return start;
  }

  /** Books an access to a scheme's own line in a node's memory, and returns the cycle at which it ends. */
  access(node: number, line: number, isWrite: boolean, time: number): number {
    if (time === Infinity) return time;
    const slowness = this.slowness[isWrite ? 'write' : 'read'];
    const start = this.book(node % this.controllers, line, time, slowness);
    (isWrite ? this.counts.writes : this.counts.reads)[node]++;
    this.counts.waited[node] += start - time;
    return start + Math.ceil(slowness * this.config.latency);
  }

  private book(controller: number, row: number, time: number, slowness: number): number {
    const { occupancy, banks } = this.config;
    return this.banks.book(controller * banks + (row % banks), time, Math.ceil(slowness * occupancy));
  }
}
