import { LibraryError } from '../../db/failures.ts';
import type { Store } from '../../db/store.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import type { SimulatorApi } from '../simulator/service.ts';
import type { StartOptions } from './api.ts';
import type { Prepared } from './drafts.ts';
import { type Child, Simulator, SimulatorGone } from './simulator.ts';

export class RunIsOver extends InputError {
  constructor() {
    super('that run is not going here any more');
  }
}

/** The runs that are going, each in a process of its own. Whatever becomes of one is saved. */
export class Runner {
  private readonly going = new Map<string, { simulator: Simulator; over: Promise<unknown> }>();

  constructor(
    private readonly store: Store,
    private readonly spawn: () => Child,
    private readonly changed: (id: string) => void,
  ) {}

  get ids(): string[] {
    return [...this.going.keys()];
  }

  start({ experiment, inputs }: Prepared, options: StartOptions): string {
    const simulator = new Simulator(this.spawn());
    try {
      const id = this.store.create(experiment, inputs);
      const over = simulator
        .call('run', experiment, inputs, options)
        .then(({ result, hostSeconds }) => this.store.finish(id, result, hostSeconds))
        .then(
          () => this.end(id),
          (error: unknown) => {
            this.end(id, 'failed', messageOf(error));
            return error instanceof LibraryError ? error : undefined;
          },
        );
      this.going.set(id, { simulator, over });
      this.changed(id);
      return id;
    } catch (error) {
      simulator.stop();
      throw error;
    }
  }

  async call<Method extends keyof SimulatorApi>(
    id: string,
    method: Method,
    ...args: Parameters<SimulatorApi[Method]>
  ): Promise<Awaited<ReturnType<SimulatorApi[Method]>>> {
    const run = this.going.get(id);
    if (!run) throw new RunIsOver();
    try {
      return await run.simulator.call(method, ...args);
    } catch (error) {
      if (!(error instanceof SimulatorGone)) throw error;
      await run.over;
      throw new RunIsOver();
    }
  }

  /** Resolves once the run's fate is saved, or with the reason why it could not be. */
  async whenOver(id: string): Promise<unknown> {
    return this.going.get(id)?.over;
  }

  cancel(id: string): void {
    if (!this.going.has(id)) throw new RunIsOver();
    this.end(id, 'cancelled');
  }

  interruptAll(): void {
    for (const id of [...this.going.keys()]) this.end(id, 'interrupted');
  }

  /** Stops the runs that another process deleted while this one was asleep. */
  dropTaken(): void {
    for (const id of this.ids) if (!this.store.owns(id)) this.end(id);
  }

  private end(id: string, status?: 'cancelled' | 'failed' | 'interrupted', error?: string): void {
    const run = this.going.get(id);
    if (!run) return;
    this.going.delete(id);
    run.simulator.stop();
    try {
      if (status) this.store.abandon(id, status, error);
    } catch (problem) {
      // The store tries again. Failing that, the next process will find the run's owner gone, and mark it interrupted.
      if (!(problem instanceof LibraryError))
        console.error(`Could not save the end of ${id}: ${messageOf(problem)}`);
    }
    this.changed(id);
  }
}
