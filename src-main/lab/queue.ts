import { availableParallelism } from 'node:os';
import { LibraryError } from '../../db/failures.ts';
import { WorkTaken } from '../../db/owners.ts';
import type { Store } from '../../db/store.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import type { RunSummary, WorkOptions } from './api.ts';
import { carryOutBench } from './bench-job.ts';
import { carryOutCampaign } from './campaign-job.ts';
import type { Child } from './simulator.ts';
import { carryOutSweep } from './sweep-job.ts';
import { Stopped, Workers } from './workers.ts';

type Part = Pick<RunSummary, 'status' | 'finished' | 'planned'>;

/** How much of the work was done `then`. It goes by the trials planned `now`, which a campaign by precision revises. */
function shareDone(then: Part[], now = then): number {
  const shares = then.map(({ status, finished }, place) =>
    status === 'done' || status === 'failed' ? 1 : finished / (now[place].planned || 1),
  );
  return shares.reduce((sum, share) => sum + share) / shares.length;
}

interface Entry extends WorkOptions {
  id: string;
  /** While it runs. */
  pool?: Workers;
  /** The time, and how its parts stood, when it was first seen to have advanced. */
  first?: { at: number; parts: Part[] };
  startParts?: Part[];
  over: PromiseWithResolvers<unknown>;
}

/** Campaigns, sweeps and bench runs, of which the first runs, on all its workers. Stopping one loses only the trials under way. */
export class Queue {
  private entries: Entry[] = [];

  constructor(
    private readonly store: Store,
    private readonly spawn: () => Child,
    private readonly changed: (id: string) => void,
  ) {}

  get ids(): string[] {
    return this.entries.map(({ id }) => id);
  }

  /** The store must have it as queued by this process. */
  add(id: string, { workers, accelerate }: WorkOptions): void {
    this.entries.push({ id, workers, accelerate, over: Promise.withResolvers() });
    this.changed(id);
    this.advance();
  }

  /** Resolves when it has left the queue, with the error that it failed by, if any. */
  async whenOver(id: string): Promise<unknown> {
    return this.entries.find((entry) => entry.id === id)?.over.promise;
  }

  stop(id: string, status: 'paused' | 'cancelled' | 'interrupted'): void {
    this.end(this.entryOf(id), () => this.store.abandon(id, status));
  }

  interruptAll(): void {
    for (const id of this.ids.reverse()) this.stop(id, 'interrupted');
  }

  /** Stops the work that another process took or ended while this one was asleep. */
  dropTaken(): void {
    for (const entry of this.entries.toReversed())
      if (!this.store.owns(entry.id)) this.end(entry, () => undefined, new WorkTaken());
  }

  reorder(id: string, place: number): void {
    const entry = this.entryOf(id);
    const [running] = this.entries;
    this.entries = this.entries.filter((other) => other !== entry);
    this.entries.splice(Math.max(0, place), 0, entry);
    if (this.entries[0] !== running) {
      running.pool?.stop();
      running.pool = running.first = undefined;
      this.store.write(
        () => (this.store.abandon(running.id, 'paused'), this.store.batches.claim(running.id)),
      );
      this.changed(running.id);
    }
    this.changed(id);
    this.advance();
  }

  /** From its pace since it was first asked after getting under way. */
  secondsLeft(id: string): number | null {
    const [entry] = this.entries as (Entry | undefined)[];
    if (entry?.id !== id) return null;
    const parts = this.partsOf(id);
    const share = shareDone(parts);
    if (entry.startParts && share === shareDone(entry.startParts, parts)) return null;
    const first = (entry.first ??= { at: performance.now(), parts });
    const gain = share - shareDone(first.parts, parts);
    return gain > 0 ? (((performance.now() - first.at) / 1000) * (1 - share)) / gain : null;
  }

  private partsOf(id: string): Part[] {
    const children = this.store.batches.childrenOf(id);
    return children.length > 0 ? children : [this.store.summary(id)];
  }

  private entryOf(id: string): Entry {
    const entry = this.entries.find((one) => one.id === id);
    if (!entry) throw new InputError("that is not in this application's queue");
    return entry;
  }

  private advance(): void {
    const [entry] = this.entries as (Entry | undefined)[];
    if (!entry || entry.pool) return;
    const { store } = this;
    const pool = (entry.pool = new Workers(this.spawn, entry.workers ?? availableParallelism()));
    const save = (change: () => void): void => store.writeAsOwner(entry.id, change);
    const work = { store, save, workers: pool, isAccelerated: entry.accelerate !== false };
    const carryOut = async (): Promise<void> => {
      save(() => store.batches.setStatus(entry.id, 'running'));
      entry.startParts = this.partsOf(entry.id);
      this.changed(entry.id);
      const { kind } = store.get(entry.id);
      if (kind === 'bench') return carryOutBench(entry.id, work);
      await (kind === 'sweep' ? carryOutSweep(entry.id, work) : carryOutCampaign(entry.id, work));
    };
    const isCurrent = (): boolean => entry.pool === pool;
    carryOut().then(
      () => isCurrent() && this.end(entry, () => save(() => store.batches.setStatus(entry.id, 'done'))),
      (error: unknown) =>
        isCurrent() &&
        !(error instanceof Stopped) &&
        this.end(entry, () => store.abandon(entry.id, 'failed', messageOf(error)), error),
    );
  }

  private end(entry: Entry, save: () => void, failure?: unknown): void {
    entry.pool?.stop();
    entry.pool = undefined;
    this.entries = this.entries.filter((other) => other !== entry);
    try {
      save();
    } catch (error) {
      // The store tries again. Failing that, the next process will find its owner gone, and mark it interrupted.
      if (!(error instanceof LibraryError || error instanceof WorkTaken))
        console.error(`Could not save the end of ${entry.id}: ${messageOf(error)}`);
      failure ??= error;
    }
    entry.over.resolve(failure);
    this.changed(entry.id);
    this.advance();
  }
}
