import { drawsFor } from '../../../state/random.ts';
import type { Survey } from '../survey.ts';
import type { LiveSink } from './lifetimes.ts';

/** One bit at one cycle. `core` is -1 in an array that belongs to the whole machine. */
export interface Flip {
  core: number;
  entry: number;
  bit: number;
  cycle: number;
}

/** The numbers that `LiveFlips.stretches` holds for each stretch. */
const enum Stretch {
  Core,
  Entry,
  Bit,
  Bits,
  From,
  To,
  /** The flips of this batch, up to the end of this stretch. */
  Total,
  Size,
}

const BATCH = 4096;
const PERIODS = 100;
const RESOLUTION = 2 ** 52;

/** The cycles in each period of the chart of live bits. The last period may be shorter. */
export const periodOf = ({ from, to }: Survey['window']): number => Math.ceil((to - from) / PERIODS);

/**
 * Counts one site's live flips as the census finds them, and draws some of them uniformly, with replacement, in the
 * same pass. Each draw is a reservoir of one with a random stream of its own, so draw number n is the same flip
 * whichever other draws are asked for.
 */
export class LiveFlips implements LiveSink {
  private count = 0;
  private readonly stretches = new Float64Array(BATCH * Stretch.Size);
  private length = 0;
  private batches = 0;
  private readonly flips: Flip[] = [];
  /** For each draw, the count of live flips at which a later flip takes the place of the one that it holds. */
  private readonly replacedAt: Float64Array;
  private readonly period: number;
  /** For each period: the change in the number of live bits, and the bit-cycles that this overstates in that period. */
  private readonly steps = new Float64Array(PERIODS + 1);
  private readonly excess = new Float64Array(PERIODS + 1);

  /** It makes the draws numbered from `first` up to `end`. */
  constructor(
    private readonly window: Survey['window'],
    private readonly seed: number,
    private readonly first: number,
    end: number,
  ) {
    this.replacedAt = new Float64Array(end - first);
    this.period = periodOf(window);
  }

  add(core: number, entry: number, bit: number, bits: number, from: number, to: number): void {
    const { stretches } = this;
    const at = this.length * Stretch.Size;
    stretches[at + Stretch.Core] = core;
    stretches[at + Stretch.Entry] = entry;
    stretches[at + Stretch.Bit] = bit;
    stretches[at + Stretch.Bits] = bits;
    stretches[at + Stretch.From] = from;
    stretches[at + Stretch.To] = to;
    if (++this.length === BATCH) this.flush();
  }

  /** `overTime` is the mean number of live bits in each period. There are no `flips` if none is live. */
  finish(): { live: number; overTime: number[]; flips: Flip[] } {
    this.flush();
    const { period, window } = this;
    const cycles = window.to - window.from;
    let bits = 0;
    const overTime = Array.from({ length: Math.ceil(cycles / period) }, (_, at) => {
      bits += this.steps[at];
      const mean = bits - this.excess[at] / Math.min(period, cycles - at * period);
      return Math.max(0, Number(mean.toPrecision(6)));
    });
    return { live: this.count, overTime, flips: this.flips };
  }

  private flush(): void {
    const { stretches, replacedAt } = this;
    let added = 0;
    for (let at = 0; at < this.length * Stretch.Size; at += Stretch.Size) {
      const bits = stretches[at + Stretch.Bits];
      this.step(stretches[at + Stretch.From], bits);
      this.step(stretches[at + Stretch.To], -bits);
      added += bits * (stretches[at + Stretch.To] - stretches[at + Stretch.From]);
      stretches[at + Stretch.Total] = added;
    }
    const count = (this.count += added);
    const batchSeed = drawsFor(this.seed, this.batches++)(2 ** 32);
    for (let place = 0; added > 0 && place < replacedAt.length; place++) {
      if (replacedAt[place] >= count) continue;
      const draw = drawsFor(batchSeed, this.first + place);
      this.flips[place] = this.flipAt(draw(added));
      // It lasts until there are x flips with probability count / x, as one of x equally likely flips should.
      replacedAt[place] = (count * RESOLUTION) / (1 + draw(RESOLUTION));
    }
    this.length = 0;
  }

  private step(cycle: number, bits: number): void {
    const since = cycle - this.window.from;
    const at = Math.floor(since / this.period);
    this.steps[at] += bits;
    this.excess[at] += bits * (since - at * this.period);
  }

  /** The flip that has this number within the batch. */
  private flipAt(number: number): Flip {
    const { stretches } = this;
    let [low, high] = [0, this.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (stretches[middle * Stretch.Size + Stretch.Total] > number) high = middle;
      else low = middle + 1;
    }
    const at = low * Stretch.Size;
    const within = number - (low > 0 ? stretches[at - Stretch.Size + Stretch.Total] : 0);
    const bits = stretches[at + Stretch.Bits];
    return {
      core: stretches[at + Stretch.Core],
      entry: stretches[at + Stretch.Entry],
      bit: stretches[at + Stretch.Bit] + (within % bits),
      cycle: stretches[at + Stretch.From] + Math.floor(within / bits),
    };
  }
}
