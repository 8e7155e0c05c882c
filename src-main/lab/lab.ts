import { EventEmitter } from 'node:events';
import { Store } from '../../db/store.ts';
import { InputError } from '../../src-sim/errors.ts';
import { CATALOGUE } from '../../src-sim/experiments/catalogue.ts';
import { compareRuns } from '../../src-sim/experiments/comparison.ts';
import type { LabApi, RunControls } from './api.ts';
import { Batches } from './batches.ts';
import { Drafts } from './drafts.ts';
import type { Origin } from './inputs.ts';
import { RunIsOver, Runner } from './runner.ts';
import { setupOf } from './setup.ts';
import type { Child } from './simulator.ts';
import { Studies } from './studies.ts';
import { getOfKind } from './views.ts';
import { Workspace } from './workspace.ts';

/** What differs between Electron, the loopback host and the command line. */
export interface LabHost {
  library: string;
  /** Holds the runtime and the built-in workloads. */
  guestDirectory: string;
  spawn(): Child;
  pickFile?(title: string): Promise<string | null>;
  /** Where a draft's relative paths lead; the working directory if absent. */
  origin?: Origin;
}

function controlsOf(runner: Runner, store: Store, { queue, api }: Batches): RunControls {
  const isQueued = (id: string): boolean => queue.ids.includes(id);
  return {
    pause: async (id) => (isQueued(id) ? queue.stop(id, 'paused') : runner.call(id, 'setPaused', true)),
    resume: async (id) =>
      store.get(id).kind === 'run' ? runner.call(id, 'setPaused', false) : api.proceed(id),
    step: (id, cycles) => runner.call(id, 'step', cycles),
    setPace: (id, pace) => runner.call(id, 'setPace', pace),
    cancel: async (id) => (isQueued(id) ? queue.stop(id, 'cancelled') : runner.cancel(id)),
    async inject(id, fault) {
      const { record, faults } = await runner.call(id, 'inject', fault);
      store.setFaults(id, faults);
      return record;
    },
    sites: (id) => runner.call(id, 'sites'),
    inspectEntries: (id, query) => runner.call(id, 'inspectEntries', query),
    inspectCode: (id, core) => runner.call(id, 'inspectCode', core),
  };
}

/** The application. It alone writes the library. It emits `change` with a run's id. */
export class Lab extends EventEmitter<{ change: [id: string] }> {
  readonly api: LabApi;
  readonly studies: Studies;
  private readonly store: Store;
  private readonly runner: Runner;
  private readonly batches: Batches;
  private readonly workspace: Workspace;

  constructor(host: LabHost) {
    super();
    const store = (this.store = new Store(host.library));
    const runner = (this.runner = new Runner(
      store,
      () => host.spawn(),
      (id) => this.emit('change', id),
    ));
    const batches = (this.batches = new Batches(
      store,
      () => host.spawn(),
      (id) => this.emit('change', id),
    ));
    this.studies = new Studies(host);
    const drafts = new Drafts(store, host.guestDirectory);
    const origin = host.origin ?? { directory: process.cwd() };
    this.workspace = new Workspace(host.library);
    this.api = {
      ...setupOf(this.workspace),
      ...controlsOf(runner, store, batches),
      ...batches.api,
      catalogue: async () => CATALOGUE,
      about: async () => ({ library: store.file, canPickFiles: host.pickFile !== undefined }),
      pickFile: async (title) => (await host.pickFile?.(title)) ?? null,
      check: async (draft, options = {}) => drafts.check(draft, options, origin),
      async start(draft, options = {}) {
        const planned = drafts.plan(draft, options, origin);
        return planned.kind === 'run'
          ? runner.start(planned.points[0], options)
          : batches.start(draft, planned, options);
      },
      progress: (id) =>
        runner.call(id, 'progress').catch((error: unknown) => {
          if (error instanceof RunIsOver) return null;
          throw error;
        }),
      study: (id, isQuick = false) => this.studies.run(id, isQuick),
      listRuns: async (query) => store.list(query),
      getRun: async (id) => store.get(id),
      renameRun: async (id, name) => this.rename(store.get(id).id, name.trim()),
      deleteRuns: async (ids) => this.delete(ids),
      restoreRuns: async (ids) => this.setDeleted(ids, false),
      compare: async (ids) => this.compare(ids),
    };
  }

  /** Gives the error by which a campaign or sweep failed, if it did. */
  async whenOver(id: string): Promise<unknown> {
    const [failure] = await Promise.all([this.batches.queue.whenOver(id), this.runner.whenOver(id)]);
    return failure;
  }

  /** Runs that are still going are saved as interrupted. */
  close(): void {
    this.runner.interruptAll();
    this.batches.close();
    this.studies.stopAll();
    this.workspace.close();
    this.store.close();
  }

  private rename(id: string, name: string): void {
    if (name === '') throw new InputError('a run needs a name');
    this.store.rename(id, name);
    this.emit('change', id);
  }

  private delete(ids: string[]): void {
    const runs = ids.map((id) => this.store.get(id));
    const going = runs.find(({ status }) => status === 'running' || status === 'queued');
    if (going) throw new InputError(`"${going.name}" is still ${going.status}; cancel it first`);
    const part = runs.find(({ parent }) => parent);
    if (part) throw new InputError(`"${part.name}" is part of a sweep, which is deleted whole`);
    this.setDeleted(
      runs.map(({ id }) => id),
      true,
    );
  }

  private setDeleted(ids: string[], isDeleted: boolean): void {
    this.store.setDeleted(ids, isDeleted);
    for (const id of ids) this.emit('change', id);
  }

  private compare(ids: string[]): Awaited<ReturnType<LabApi['compare']>> {
    if (ids.length === 0) throw new InputError('choose the runs to compare');
    const runs = ids.map((id) => {
      const { result, ...run } = getOfKind(this.store, id, 'run', 'campaign');
      if (!result)
        throw new InputError(`"${run.name}" (${run.id}) is ${run.status}, so it has no result to compare`);
      return { ...run, result };
    });
    return { ...compareRuns(runs), runs };
  }
}
