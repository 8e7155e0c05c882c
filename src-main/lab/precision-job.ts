import { type DrawnFault, FaultPool } from '../../src-sim/experiments/campaign/precision/draws.ts';
import type { Draw } from '../../src-sim/experiments/campaign/precision/steering.ts';
import { type Crew, nextChunkSize } from './crew.ts';
import { SavedSteering } from './saved-steering.ts';
import type { Work } from './work.ts';

/**
 * Carries out a campaign by precision. A worker that finds nothing left of the round starts on draws that later rounds
 * are likely to need, so none waits for the slowest trial. The steering decides which of them count.
 */
export class PrecisionJob {
  private readonly steering: SavedSteering;
  private readonly pool = new FaultPool();
  /** What workers are doing. One with nothing to do waits for any of these. */
  private readonly tasks = new Set<Promise<void>>();
  private isDrawing = false;

  constructor(
    id: string,
    private readonly work: Work,
    private readonly crew: Crew,
    private readonly lap: () => number,
  ) {
    this.steering = new SavedSteering(work.store, id);
  }

  async carryOut(drawn: DrawnFault[]): Promise<void> {
    this.pool.add(drawn);
    this.save();
    await Promise.all(Array.from({ length: this.work.workers.count }, () => this.serve()));
  }

  private async serve(): Promise<void> {
    let size = 1;
    while (!this.steering.isOver) {
      const start = performance.now();
      const { chunk, lacking } = this.nextChunk(size);
      if (chunk.length > 0) {
        await this.track(this.simulate(chunk));
        size = nextChunkSize(size, performance.now() - start);
      } else if (lacking && !this.isDrawing) await this.track(this.draw(lacking));
      else if (this.tasks.size > 0) await Promise.race(this.tasks);
      else throw new Error('The campaign needs a trial that no worker has');
    }
  }

  /** Up to `size` faults to simulate, with any pruned ones among them. It stops at a draw that the pool lacks. */
  private nextChunk(size: number): { chunk: DrawnFault[]; lacking?: Draw } {
    const chunk: DrawnFault[] = [];
    let open = 0;
    for (const draws of [this.steering.needed(), this.steering.likely()])
      for (const draw of draws) {
        if (open === size) return { chunk };
        if (this.pool.lacks(draw)) return { chunk, lacking: draw };
        const drawn = this.pool.take(draw);
        if (drawn) chunk.push(drawn);
        if (drawn && !drawn.pruned) open++;
      }
    return { chunk };
  }

  private async simulate(chunk: DrawnFault[]): Promise<void> {
    const open = chunk.filter(({ pruned }) => !pruned);
    const simulated = await this.crew.simulate(open.map(({ number, fault }) => ({ index: number, fault })));
    let next = 0;
    for (const drawn of chunk) this.steering.offer(drawn, drawn.pruned ?? simulated[next++]);
    this.save();
  }

  private async draw(lacking: Draw): Promise<void> {
    const { pool, steering } = this;
    const wanted = pool.shortfall(steering, lacking);
    this.isDrawing = true;
    const { drawn } = await this.crew.withWorker((simulator) =>
      simulator.call('drawFaults', wanted, steering.plan.sampling.census),
    );
    this.isDrawing = false;
    pool.add(drawn);
  }

  private async track(task: Promise<void>): Promise<void> {
    const tracked = task.finally(() => this.tasks.delete(tracked));
    this.tasks.add(tracked);
    await tracked;
  }

  private save(): void {
    this.work.save(this.steering.advance(this.lap()));
  }
}
