import type { Store } from '../../db/store.ts';
import { instabilityOf } from '../../src-sim/experiments/campaign/instability.ts';
import { type Campaign, PERTURBATIONS, type Survey } from '../../src-sim/experiments/campaign/survey.ts';
import type { SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';
import { argumentsOf } from './inputs.ts';
import { type Simulator, SimulatorGone } from './simulator.ts';
import type { Workers } from './workers.ts';

export interface CampaignPlan {
  survey: Survey;
  warnings: string[];
}

/** What a campaign or sweep is carried out with. */
export interface Work {
  store: Store;
  /** Every write goes through this, which throws WorkTaken if another process has the work by now. */
  save(change: () => void): void;
  workers: Workers;
  isAccelerated: boolean;
}

/** Trials that are pruned in one pass over the fault-free run. */
const LARGEST_BATCH = 5000;
/** Trials are handed out, and saved, about this often. */
const CHUNK_MS = 400;

/** Returns a reader of the seconds since it was last read. */
export function stopwatch(): () => number {
  let last = performance.now();
  return () => -(last - (last = performance.now())) / 1000;
}

/** Carries out the trials that a campaign lacks. */
export class CampaignJob {
  private readonly campaign: Campaign;
  private readonly inputs: ProgramInputs;
  private readonly opened = new WeakSet<Simulator>();
  private readonly lap = stopwatch();
  /** Trials that are ready to hand out, in order: a number, or a trial that was pruned. */
  private readonly backlog: (number | SettledTrial)[] = [];
  private readonly pruning = new Set<Promise<unknown>>();
  private nextBatch = 0;
  private lastBatch: Promise<void> | undefined;

  constructor(
    private readonly id: string,
    private readonly work: Work,
  ) {
    this.campaign = work.store.get(id).experiment as Campaign;
    this.inputs = { ...work.store.inputsOf(id), args: argumentsOf(this.campaign.workload) };
  }

  async carryOut(): Promise<void> {
    const { store, workers } = this.work;
    const { survey } = store.batches.planOf<CampaignPlan>(this.id) ?? (await this.plan());
    const planned = store.get(this.id).planned ?? 0;
    await Promise.all(Array.from({ length: workers.count }, () => this.serve(survey, planned)));
  }

  private async plan(): Promise<CampaignPlan> {
    const { campaign, inputs } = this;
    const { store, workers } = this.work;
    const [{ survey, result, judged }, ...perturbed] = await Promise.all([
      workers.run((simulator) => simulator.call('survey', campaign, inputs)),
      ...PERTURBATIONS.map((number) =>
        workers.run((simulator) => simulator.call('perturb', campaign, inputs, number)),
      ),
    ]);
    const plan = { survey, warnings: [instabilityOf(judged, perturbed) ?? []].flat() };
    this.work.save(() => store.batches.setPlan(this.id, plan, survey.trials, result));
    return plan;
  }

  /** Pruned trials are saved in their turn among the others. Saved first, they would bias the shares so far. */
  private async serve(survey: Survey, planned: number): Promise<void> {
    let size = 1;
    for (;;) {
      if (this.backlog.length > 0) {
        let [length, open] = [0, 0];
        while (length < this.backlog.length && (typeof this.backlog[length] !== 'number' || open++ < size))
          length++;
        const chunk = this.backlog.splice(0, length);
        const start = performance.now();
        const simulated = await this.simulate(
          survey,
          chunk.filter((item) => typeof item === 'number'),
        );
        const settled = [...chunk.filter((item) => typeof item !== 'number'), ...simulated];
        this.work.save(() => this.work.store.trials.add(this.id, settled, survey, this.lap()));
        size = Math.max(1, Math.min(2 * size, Math.floor((size * CHUNK_MS) / (performance.now() - start))));
      } else if (this.nextBatch < planned) {
        const batch = (this.lastBatch = this.prune(survey, planned));
        this.pruning.add(batch);
        await batch.finally(() => this.pruning.delete(batch));
      } else if (this.pruning.size > 0) await Promise.race(this.pruning);
      else return;
    }
  }

  private async prune(survey: Survey, planned: number): Promise<void> {
    const [from, earlier] = [this.nextBatch, this.lastBatch];
    this.nextBatch = Math.min(
      planned,
      from + Math.min(LARGEST_BATCH, Math.ceil(planned / this.work.workers.count)),
    );
    const indices = this.work.store.trials.missing(this.id, from, this.nextBatch);
    const pruned =
      indices.length > 0
        ? await this.withWorker(survey, (simulator) => simulator.call('prune', indices))
        : [];
    // Batches join the backlog in order, so that a stopped campaign has its first trials and its total can be lowered.
    await earlier;
    const byIndex = new Map(pruned.map((settled) => [settled.trial.index, settled]));
    this.backlog.push(...indices.map((index) => byIndex.get(index) ?? index));
  }

  private async simulate(survey: Survey, indices: number[]): Promise<SettledTrial[]> {
    try {
      return await this.withWorker(survey, (simulator) => simulator.call('runTrials', indices));
    } catch (error) {
      if (!(error instanceof SimulatorGone)) throw error;
      if (indices.length === 1)
        return [await this.withWorker(survey, (simulator) => simulator.call('giveUp', indices[0]))];
      return (await Promise.all(indices.map((index) => this.simulate(survey, [index])))).flat();
    }
  }

  private withWorker<T>(survey: Survey, task: (simulator: Simulator) => Promise<T>): Promise<T> {
    return this.work.workers.run(async (simulator) => {
      if (!this.opened.has(simulator))
        await simulator.call('open', this.campaign, this.inputs, survey, this.work.isAccelerated);
      this.opened.add(simulator);
      return task(simulator);
    });
  }
}
