import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import type { LineState } from '../../memory/protocol.ts';

export interface Flush {
  /** Those still to look at, the next one last. */
  blocks: number[];
  /** The state that lines are left in; if absent, the highest clean one. */
  keep?: LineState;
  /** A background flush sends a line only when the last has been acknowledged. */
  isBackground?: boolean;
}

export interface FlushClient {
  /** All of a core's lines have been acknowledged. */
  flushed(core: number): void;
  /** Whether a block still needs it; all do if this is absent. */
  isDue?(core: number, block: number): boolean;
}

const POLL = 1000;

/** Writes cores' dirty lines back, as many at a time as a core has MSHRs. It stops where a core dies. */
export class Flusher {
  private readonly state: { flushes: (Flush | null)[] };
  private readonly post: Post<number>;

  constructor(
    private readonly ports: Ports,
    private readonly client: FlushClient,
  ) {
    this.state = ports.state.data(`${ports.id} flushes`, {
      flushes: ports.harts.all.map((): Flush | null => null),
    });
    this.post = ports.timer('flush', (core: number) => this.step(core));
  }

  start(core: number, flush: Flush, time: number): void {
    this.cancel(core);
    this.state.flushes[core] = { ...flush, blocks: flush.blocks.toReversed() };
    this.post(time, core);
  }

  hasten(core: number): void {
    const flush = this.state.flushes[core];
    if (flush) flush.isBackground = false;
  }

  cancel(core: number): void {
    if (!this.state.flushes[core]) return;
    this.state.flushes[core] = null;
    this.post.cancel((other) => other === core);
  }

  private step(core: number): void {
    const { ports, client } = this;
    const { caches } = ports;
    const flush = this.state.flushes[core];
    if (!flush || !ports.harts.answers(core)) return;
    const now = ports.now();
    const doneAt = caches.flushedAt(core);
    if (doneAt === Infinity) return this.post(now + POLL, core);
    if (flush.blocks.length === 0) {
      if (doneAt > now) return this.post(doneAt, core);
      this.state.flushes[core] = null;
      return client.flushed(core);
    }
    const room = flush.isBackground ? 1 : ports.config.l1d.mshrs;
    let firstDoneAt = now;
    for (const block of flush.blocks.splice(-room).reverse()) {
      if (client.isDue?.(core, block) === false) continue;
      caches.flush(core, block, now, flush.keep);
      if (firstDoneAt === now) firstDoneAt = Math.max(now, caches.flushedAt(core));
    }
    this.post(firstDoneAt === Infinity ? now + POLL : firstDoneAt, core);
  }
}
