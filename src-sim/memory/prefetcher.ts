import type { Context } from './context.ts';

interface Stream {
  /** The block that the program should want next. */
  expected: number;
  stride: number;
  /** How many strides from `expected` on have been handed out. */
  lead: number;
}

/** Finds streams of equally spaced blocks among a cache's misses, and names the blocks to fetch ahead of them. */
export class StridePrefetcher {
  /** Streams are ordered by last use. `due` is the blocks to fetch when the current access is done. */
  private readonly state: { history: number[]; streams: Stream[]; due: number[]; dueAt: number };
  private readonly config;

  constructor({ config, state }: Context, node: number) {
    this.config = config.prefetcher;
    this.state = state.data(`prefetcher ${node}`, { history: [], streams: [], due: [], dueAt: 0 });
  }

  /** A block that missed, or that was prefetched and is now used. */
  observe(block: number, time: number): void {
    const { streams, history, due } = this.state;
    const index = streams.findIndex(({ expected }) => expected === block);
    const stream = index >= 0 ? streams.splice(index, 1)[0] : this.detect(block);
    due.length = 0;
    this.state.dueAt = time;
    if (index < 0 && history.push(block) > this.config.history) history.shift();
    if (!stream) return;
    if (streams.push(stream) > this.config.streams) streams.shift();
    stream.expected = (block + stream.stride) | 0;
    for (stream.lead = Math.max(0, stream.lead - 1); stream.lead < this.config.distance; stream.lead++) {
      due.push((stream.expected + stream.lead * stream.stride) | 0);
    }
  }

  /** When the access that called for the due blocks reached the cache. */
  get dueAt(): number {
    return this.state.dueAt;
  }

  /** The next block to fetch, if there is one. */
  take(): number | undefined {
    return this.state.due.shift();
  }

  private detect(block: number): Stream | undefined {
    const { history } = this.state;
    for (let middle = history.length - 1; middle > 0; middle--) {
      const stride = (block - history[middle]) | 0;
      if (stride !== 0 && history.lastIndexOf((history[middle] - stride) | 0, middle - 1) >= 0)
        return { expected: block, stride, lead: 0 };
    }
    return undefined;
  }
}
