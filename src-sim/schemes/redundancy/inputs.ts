import type { Pipeline } from '../../core/pipeline.ts';
import type { DataRoute } from '../../core/supervisor.ts';
import type { Ports } from '../../machine/ports.ts';
import { DenseArray } from '../../state/bit-array.ts';

/** In place of a serial number: a store that takes no time. */
export const NONE = -1;

/** What a leader's accesses gave it and when, for replicas that take those in place of their own. */
export class Inputs implements DataRoute {
  private readonly values: DenseArray;
  private readonly words: Int32Array;
  private readonly times: Float64Array;
  private taker: Pipeline | undefined = undefined;
  private slot = 0;

  /** With `hardware` it is a fault site, and counts as storage. */
  constructor(
    { state, id }: Ports,
    hart: number,
    readonly size: number,
    hardware?: { name: string; help: string },
  ) {
    const shape = {
      name: `${id} inputs ${hart}`,
      help: '',
      ...hardware,
      core: hart,
      entries: size,
      width: 64,
    };
    this.values = hardware ? state.array(shape) : new DenseArray(shape);
    if (!hardware) state.numbers(shape.name, this.values.bytes);
    this.words = new Int32Array(this.values.bytes.buffer);
    this.times = state.numbers(`${id} input times ${hart}`, new Float64Array(size));
  }

  /** As the leader's access commits. */
  give(serial: number, leader: Pipeline, time: number): void {
    const slot = serial % this.size;
    this.words[2 * slot] = leader.low(leader.destination);
    this.words[2 * slot + 1] = leader.high(leader.destination);
    this.times[slot] = time;
    this.values.written(slot);
  }

  /** Makes this the route of a replica's current access. */
  at(serial: number, taker: Pipeline): this {
    this.slot = serial === NONE ? NONE : serial % this.size;
    this.taker = taker;
    return this;
  }

  load(): boolean {
    const { slot, words, taker } = this;
    this.values.reading(slot);
    taker?.memory.staging.setInt32(0, words[2 * slot], true);
    taker?.memory.staging.setInt32(4, words[2 * slot + 1], true);
    return this.store();
  }

  store(): boolean {
    return this.taker?.memory.serve(this.slot === NONE ? 0 : this.times[this.slot]) ?? false;
  }

  atomic(): boolean {
    this.values.reading(this.slot);
    this.taker?.memory.answer(this.words[2 * this.slot]);
    return this.store();
  }

  save(): unknown {
    return [this.words.slice(), this.times.slice()];
  }

  restore(saved: unknown): void {
    const [words, times] = saved as [Int32Array, Float64Array];
    this.words.set(words);
    this.times.set(times);
  }
}
