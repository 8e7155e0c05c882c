import type { Ports } from '../../machine/ports.ts';
import { LARGEST_ACCESS } from '../../memory/cache.ts';
import type { Pins } from '../redundancy/pins.ts';
import type { IntervalCore } from './interval-core.ts';

/** Rounds of requests after which an interval keeps each line that it gets. */
const MOST_LOSSES = 4;
/** Cycles between looks at a request that has not been answered. */
const POLL = 200;

/** Puts the stores of a core's oldest interval into its cache, all at one instant. All of it runs in timers. */
export class Publisher {
  private readonly state: { losses: number };
  private readonly bytes = new Uint8Array(LARGEST_ACCESS);

  constructor(
    private readonly ports: Ports,
    private readonly pins: Pins,
    hart: number,
  ) {
    this.state = ports.state.data(`redac losses ${hart}`, { losses: 0 });
  }

  /** Asks for the vocal's lines that are not writable. Returns 0 if all are, and else the cycles until it is worth asking again. */
  gather(vocal: IntervalCore): number {
    const { ports, pins, state } = this;
    const { lines } = ports;
    const now = ports.now();
    const isStarved = state.losses >= MOST_LOSSES;
    let wait = 0;
    let hasAsked = false;
    for (const block of this.blocksOf(vocal, isStarved)) {
      const isKept = isStarved && pins.has(vocal.id, block);
      const lacks = !isKept && lines.writableAt(vocal.id, block) === Infinity;
      const refusal = lacks
        ? lines.acquire(vocal.id, block, now)
        : isStarved
          ? pins.deferral(vocal.id, block, now)
          : 0;
      if (ports.caches.isWaiting(vocal.id)) return POLL;
      if (isStarved && refusal > 0) return refusal;
      if (isStarved) pins.pin(vocal.id, block);
      const readyAt = lines.writableAt(vocal.id, block);
      hasAsked ||= lacks;
      wait = Math.max(wait, refusal, readyAt < Infinity ? readyAt - now : 0, Number(lacks && !isStarved));
    }
    if (hasAsked) state.losses++;
    return wait;
  }

  /** A mute keeps only what falls into lines that it has. */
  publish(core: IntervalCore): void {
    const { ports, bytes } = this;
    const { lines } = ports;
    const { fifo, id } = core;
    const isVocal = core.isLeader;
    for (const end = core.storesEnd(core.state.oldest); fifo.ends.head < end; fifo.ends.head++) {
      const address = fifo.addressAt(fifo.ends.head);
      const length = fifo.bytesAt(fifo.ends.head, bytes);
      if (isVocal ? core.pipeline.memory.isMapped(address, length) : lines.locate(id, address) >= 0)
        lines.write(id, address, bytes, length, ports.now());
    }
    core.state.oldest++;
    if (isVocal) this.forget();
  }

  forget(): void {
    this.state.losses = 0;
  }

  private blocksOf(vocal: IntervalCore, isSorted: boolean): number[] {
    const { fifo, pipeline, state } = vocal;
    const blocks: number[] = [];
    for (let serial = fifo.ends.head, end = vocal.storesEnd(state.oldest); serial < end; serial++) {
      const block = this.ports.lines.blockOf(fifo.addressAt(serial));
      if (blocks.lastIndexOf(block) < 0 && pipeline.memory.isMapped(block, 1)) blocks.push(block);
    }
    return isSorted ? blocks.sort((a, b) => a - b) : blocks;
  }
}
