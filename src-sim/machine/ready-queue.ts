/** Cycles for which one hart wins every tie. With a fixed order, cores that retry together could starve the last. */
const TURN = 1024;

/** The cores by the time at which each can next run, as a tournament tree. */
export class ReadyQueue {
  readonly times: Float64Array;
  private readonly winners: Int32Array;
  private readonly leaves: number;

  constructor(
    cores: number,
    private readonly harts: number,
  ) {
    this.leaves = 1 << Math.ceil(Math.log2(cores));
    this.times = new Float64Array(this.leaves).fill(Infinity);
    this.winners = new Int32Array(2 * this.leaves);
    for (let core = 0; core < this.leaves; core++) this.winners[this.leaves + core] = core;
    for (let core = 0; core < this.leaves; core++) this.set(core, Infinity);
  }

  get first(): number {
    return this.winners[1];
  }

  get firstTime(): number {
    return this.times[this.winners[1]];
  }

  /** Whether a core that is ready at `time` goes before another that is ready at `otherTime`. */
  precedes(core: number, time: number, other: number, otherTime: number): boolean {
    if (time !== otherTime || time === Infinity) return time < otherTime;
    // Replicas and spares come after every hart, so that a replica never passes its leader at a tie.
    if (core >= this.harts || other >= this.harts) return core < other;
    const favoured = ((time / TURN) >>> 0) % this.harts;
    return core < favoured === other < favoured ? core < other : other < favoured;
  }

  set(core: number, time: number): void {
    const { times, winners } = this;
    times[core] = time;
    for (let node = (this.leaves + core) >> 1; node > 0; node >>= 1) {
      const left = winners[2 * node];
      const right = winners[2 * node + 1];
      winners[node] = this.precedes(right, times[right], left, times[left]) ? right : left;
    }
  }
}
