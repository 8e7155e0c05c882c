import type { Post } from './events.ts';
import type { Machine } from './machine.ts';

interface Moment {
  cycle: number;
  /** Each statistic for each core. */
  counts: Record<string, number[]>;
}

/**
 * The region of interest, from the program's first beginning mark to its last ending one. At a mark every core
 * finishes what it has begun and waits for the slowest, so that the region's cycles are the same for all of them.
 */
export class Region {
  /** Told of the first beginning. */
  onBeginning: (cycle: number) => void = () => undefined;
  private readonly state: { start: Moment | null; end: Moment | null };
  private readonly post: Post<boolean>;

  constructor(private readonly machine: Machine) {
    this.state = machine.state.data('region', { start: null, end: null });
    this.post = machine.scheduler.events.define('mark', (isBeginning: boolean) => this.pass(isBeginning));
  }

  /** The cycle at which it began, if it has. */
  get start(): number | undefined {
    return this.state.start?.cycle;
  }

  /** The cycle at which it ended, if it has. */
  get end(): number | undefined {
    return this.state.end?.cycle;
  }

  /** The calling core holds the ordering point. */
  mark(isBeginning: boolean): void {
    this.post(this.machine.scheduler.clock.now, isBeginning);
  }

  /** Each statistic for each core, within the region so far. */
  coreStatistics(): Record<string, number[]> {
    const { start, end } = this.state;
    const last = Object.entries(end?.counts ?? this.machine.coreStatistics());
    return Object.fromEntries(
      last.map(([name, counts]) => [
        name,
        counts.map((count, core) => count - (start?.counts[name][core] ?? 0)),
      ]),
    );
  }

  private pass(isBeginning: boolean): void {
    const { machine, state } = this;
    const moment = { cycle: machine.synchronise(), counts: machine.statistics.perCore() };
    state.end = isBeginning || !state.start ? null : moment;
    if (!isBeginning || state.start) return;
    state.start = moment;
    this.onBeginning(moment.cycle);
  }
}
