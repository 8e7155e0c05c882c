import { type Child, Simulator, SimulatorGone } from './simulator.ts';

/** Short runs of a draft that is still being edited. Each has a process of its own, and stops the one before it. */
export class TrialRuns {
  private simulator: Simulator | undefined;

  constructor(private readonly spawn: () => Child) {}

  /** null if a later run, or `stop`, has overtaken it. */
  async run<T>(work: (simulator: Simulator) => Promise<T>): Promise<T | null> {
    this.stop();
    const simulator = (this.simulator = new Simulator(this.spawn()));
    try {
      return await work(simulator);
    } catch (error) {
      if (error instanceof SimulatorGone && this.simulator !== simulator) return null;
      throw error;
    } finally {
      simulator.stop();
    }
  }

  stop(): void {
    this.simulator?.stop();
    this.simulator = undefined;
  }
}
