import type { StateRegistry } from './registry.ts';

/** Identical units that each do one job at a time, such as MSHRs and dividers. */
export class Pool {
  private readonly freeAt: Float64Array;

  constructor(state: StateRegistry, name: string, count: number) {
    this.freeAt = state.numbers(name, new Float64Array(count));
  }

  /**
   * The unit for a job that could start at `time`. Jobs come out of time order, so it is the free unit that was busy
   * longest, which leaves the others to earlier jobs; failing that, the first to come free.
   */
  choose(time: number): number {
    const { freeAt } = this;
    let best = 0;
    for (let unit = 1; unit < freeAt.length; unit++) {
      const isBetter =
        freeAt[best] > time
          ? freeAt[unit] < freeAt[best]
          : freeAt[unit] <= time && freeAt[unit] > freeAt[best];
      if (isBetter) best = unit;
    }
    return best;
  }

  startOn(unit: number, time: number): number {
    return Math.max(time, this.freeAt[unit]);
  }

  occupy(unit: number, until: number): void {
    this.freeAt[unit] = until;
  }
}
