import { type Child, Simulator, SimulatorGone } from './simulator.ts';

/** A task is given up when this many processes in a row have died under it. */
const ATTEMPTS = 6;

/** The work was paused or cancelled. */
export class Stopped extends Error {}

/** Up to `count` simulator processes, started as they are needed. One that dies is replaced, and its task done again. */
export class Workers {
  private readonly all = new Set<Simulator>();
  private readonly idle: Simulator[] = [];
  private readonly waiting: (() => void)[] = [];
  private busy = 0;
  private isStopped = false;

  constructor(
    private readonly spawn: () => Child,
    readonly count: number,
  ) {}

  /** Tasks start in the order given. Rejects with Stopped, with SimulatorGone, or as the task does. */
  async run<T>(task: (simulator: Simulator) => Promise<T>): Promise<T> {
    if (this.busy < this.count) this.busy++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await this.attempt(task, ATTEMPTS);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  stop(): void {
    this.isStopped = true;
    for (const simulator of this.all) simulator.stop();
  }

  private async attempt<T>(task: (simulator: Simulator) => Promise<T>, attempts: number): Promise<T> {
    if (this.isStopped) throw new Stopped();
    const simulator = this.idle.pop() ?? new Simulator(this.spawn());
    this.all.add(simulator);
    try {
      const result = await task(simulator);
      if (this.isStopped) throw new Stopped();
      this.idle.push(simulator);
      return result;
    } catch (error) {
      this.all.delete(simulator);
      simulator.stop();
      if (this.isStopped) throw new Stopped();
      if (error instanceof SimulatorGone && attempts > 1) return this.attempt(task, attempts - 1);
      throw error;
    }
  }
}
