import type { Campaign, Survey } from '../../src-sim/experiments/campaign/survey.ts';
import type { SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';
import type { TrialOrder } from '../simulator/campaign.ts';
import { type Simulator, SimulatorGone } from './simulator.ts';
import type { Work } from './work.ts';

/** Trials are handed out, and saved, about this often. */
const CHUNK_MS = 400;

/** How many trials to hand out next, after `size` of them took so long. */
export const nextChunkSize = (size: number, milliseconds: number): number =>
  Math.max(1, Math.min(2 * size, Math.floor((size * CHUNK_MS) / milliseconds)));

/** The workers of one campaign. Each opens the campaign before its first task. */
export class Crew {
  private readonly opened = new WeakSet<Simulator>();

  constructor(
    private readonly work: Work,
    private readonly campaign: Campaign,
    private readonly inputs: ProgramInputs,
    private readonly survey: Survey,
  ) {}

  /** In the order given. A trial that no process survives ends as `error`. */
  async simulate(orders: TrialOrder[]): Promise<SettledTrial[]> {
    try {
      return await this.withWorker((simulator) => simulator.call('runTrials', orders));
    } catch (error) {
      if (!(error instanceof SimulatorGone)) throw error;
      if (orders.length === 1)
        return [await this.withWorker((simulator) => simulator.call('giveUp', orders[0]))];
      return (await Promise.all(orders.map((order) => this.simulate([order])))).flat();
    }
  }

  withWorker<T>(task: (simulator: Simulator) => Promise<T>): Promise<T> {
    return this.work.workers.run(async (simulator) => {
      if (!this.opened.has(simulator))
        await simulator.call('open', this.campaign, this.inputs, this.survey, this.work.isAccelerated);
      this.opened.add(simulator);
      return task(simulator);
    });
  }
}
