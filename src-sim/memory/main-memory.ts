import { statistic, type Statistics } from '../declarations/statistics.ts';
import { RandomStream } from '../state/random.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { SparseArray } from '../state/sparse-array.ts';
import type { Leg } from './legs.ts';

export const PAGE = 4096;

export const MEMORY_STATISTICS = {
  reads: statistic('memory.reads', 'Memory reads', 'blocks', 'Blocks read from main memory.'),
  writes: statistic('memory.writes', 'Memory writes', 'blocks', 'Blocks written to main memory.'),
};

/** The bytes of the whole address space, one entry a block. */
export class MainMemory {
  readonly blocks: SparseArray;
  private readonly lineBits: number;
  private readonly random: RandomStream;
  private readonly counts;

  constructor(
    state: StateRegistry,
    statistics: Statistics,
    private readonly line: number,
    private readonly config: { size: number; latency: number; jitter: number },
    seed: number,
  ) {
    this.random = new RandomStream(state, seed, 'memory jitter');
    this.lineBits = Math.log2(line);
    this.blocks = state.sparse({
      name: 'memory',
      help: 'The bytes of main memory, one entry a block.',
      entries: 2 ** 32 / line,
      width: 8 * line,
      pageEntries: PAGE / line,
      installed: Math.ceil(config.size / line),
    });
    this.counts = statistics.declare(MEMORY_STATISTICS);
  }

  entryOf(address: number): number {
    return address >>> this.lineBits;
  }

  /** Puts the block's bytes in a reply, which then leaves later. */
  read(reply: Leg): void {
    this.blocks.read(this.entryOf(reply.block), 0, this.line, reply.data);
    const { latency, jitter } = this.config;
    reply.time += latency + (jitter > 0 ? this.random.below(jitter + 1) : 0);
    this.counts.reads[reply.requester]++;
  }

  write(writeback: Leg): void {
    this.blocks.write(this.entryOf(writeback.block), 0, this.line, writeback.data);
    this.counts.writes[writeback.requester]++;
  }

  /** For the loader, before the machine starts. */
  load(address: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const from = (address + done) & (this.line - 1);
      const length = Math.min(this.line - from, bytes.length - done);
      this.blocks.write(this.entryOf(address + done), from, length, bytes, done);
      done += length;
    }
  }
}
