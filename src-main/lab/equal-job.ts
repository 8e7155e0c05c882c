import type { Survey } from '../../src-sim/experiments/campaign/survey.ts';
import type { SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import { type Crew, nextChunkSize } from './crew.ts';
import type { Work } from './work.ts';

/** Trials that are pruned in one pass over the fault-free run. */
const LARGEST_BATCH = 5000;

/** Carries out the trials that a campaign lacks, where their number is known beforehand. */
export class EqualJob {
  /** Trials that are ready to hand out, in order: a number, or a trial that was pruned. */
  private readonly backlog: (number | SettledTrial)[] = [];
  private readonly pruning = new Set<Promise<unknown>>();
  private nextBatch = 0;
  private lastBatch: Promise<void> | undefined;

  constructor(
    private readonly id: string,
    private readonly work: Work,
    private readonly crew: Crew,
    private readonly survey: Survey,
    private readonly lap: () => number,
  ) {}

  async carryOut(): Promise<void> {
    const planned = this.work.store.summary(this.id).planned ?? 0;
    await Promise.all(Array.from({ length: this.work.workers.count }, () => this.serve(planned)));
  }

  /** Pruned trials are saved in their turn among the others. Saved first, they would bias the shares so far. */
  private async serve(planned: number): Promise<void> {
    let size = 1;
    for (;;) {
      if (this.backlog.length > 0) {
        let [length, open] = [0, 0];
        while (length < this.backlog.length && (typeof this.backlog[length] !== 'number' || open++ < size))
          length++;
        const chunk = this.backlog.splice(0, length);
        const start = performance.now();
        const simulated = await this.crew.simulate(
          chunk.filter((item) => typeof item === 'number').map((index) => ({ index })),
        );
        const settled = [...chunk.filter((item) => typeof item !== 'number'), ...simulated];
        this.work.save(() => this.work.store.trials.add(this.id, settled, this.survey, this.lap()));
        size = nextChunkSize(size, performance.now() - start);
      } else if (this.nextBatch < planned) {
        const batch = (this.lastBatch = this.prune(planned));
        this.pruning.add(batch);
        await batch.finally(() => this.pruning.delete(batch));
      } else if (this.pruning.size > 0) await Promise.race(this.pruning);
      else return;
    }
  }

  private async prune(planned: number): Promise<void> {
    const [from, earlier] = [this.nextBatch, this.lastBatch];
    this.nextBatch = Math.min(
      planned,
      from + Math.min(LARGEST_BATCH, Math.ceil(planned / this.work.workers.count)),
    );
    const indices = this.work.store.trials.missing(this.id, from, this.nextBatch);
    const pruned =
      indices.length > 0 ? await this.crew.withWorker((simulator) => simulator.call('prune', indices)) : [];
    // Batches join the backlog in order, so that a stopped campaign has its first trials and its total can be lowered.
    await earlier;
    const byIndex = new Map(pruned.map((settled) => [settled.trial.index, settled]));
    this.backlog.push(...indices.map((index) => byIndex.get(index) ?? index));
  }
}
