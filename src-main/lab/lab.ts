import { EventEmitter } from 'node:events';
import { Store } from '../../db/store.ts';
import { isBench } from '../../src-sim/experiments/bench/experiment.ts';
import { CATALOGUE } from '../../src-sim/experiments/catalogue.ts';
import { Advice } from './advice.ts';
import type { LabApi, RunControls, RunSummary } from './api.ts';
import { Batches } from './batches.ts';
import { Benches } from './benches.ts';
import { clusterOf } from './cluster/cluster.ts';
import { comparisonsOf } from './comparisons.ts';
import { withCoverage } from './coverage.ts';
import { Drafts } from './drafts.ts';
import type { Origin } from './inputs.ts';
import { libraryOf } from './library.ts';
import { MODELS } from './models.ts';
import { RunIsOver, Runner } from './runner.ts';
import { Setup } from './setup.ts';
import type { Child } from './simulator.ts';
import { Studies } from './studies.ts';

/** What differs between Electron, the loopback host and the command line. */
export interface LabHost {
  library: string;
  /** Holds the runtime and the built-in workloads. */
  guestDirectory: string;
  spawn(): Child;
  pickFile?(title: string, kind?: 'file' | 'folder'): Promise<string | null>;
  /** Where a draft's relative paths lead; the working directory if absent. */
  origin?: Origin;
}

function controlsOf(runner: Runner, store: Store, batches: Batches): RunControls {
  const { queue, api } = batches;
  const isQueued = (id: string): boolean => queue.ids.includes(id);
  return {
    pause: async (id) => (isQueued(id) ? queue.stop(id, 'paused') : runner.call(id, 'setPaused', true)),
    resume: async (id) =>
      store.get(id).kind === 'run' ? runner.call(id, 'setPaused', false) : api.proceed(id),
    step: (id, cycles) => runner.call(id, 'step', cycles),
    setPace: (id, pace) => runner.call(id, 'setPace', pace),
    setPauseOnAlarm: (id, isOn) => runner.call(id, 'setPauseOnAlarm', isOn),
    async goBack(id, cycle) {
      const { undone, faults } = await runner.call(id, 'goBack', cycle);
      store.setFaults(id, faults);
      return undone;
    },
    cancel: async (id) =>
      isQueued(id) || (!runner.ids.includes(id) && store.summary(id).kind !== 'run')
        ? batches.cancel(id)
        : runner.cancel(id),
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
  private readonly setup: Setup;
  private readonly advice: Advice;

  constructor(host: LabHost) {
    super();
    const store = (this.store = new Store(host.library, () => this.dropTaken()));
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
    this.studies = new Studies(host, store.kept);
    const drafts = new Drafts(store, host.guestDirectory);
    const origin = host.origin ?? { directory: process.cwd() };
    const setup = (this.setup = new Setup(host, drafts, origin));
    const benches = new Benches(store, batches, host.guestDirectory, origin);
    this.advice = new Advice(
      store,
      runner,
      () => host.spawn(),
      (draft, options) => drafts.plan(draft, options, origin),
    );
    this.api = {
      ...this.advice.api,
      ...setup.api,
      ...benches.api,
      ...controlsOf(runner, store, batches),
      ...batches.api,
      ...libraryOf(store, origin.directory, (id) => this.emit('change', id)),
      ...clusterOf({
        store,
        batches,
        directory: origin.directory,
        plan: (draft, options) => drafts.plan(draft, options, origin),
        changed: (id) => this.emit('change', id),
      }),
      ...comparisonsOf(store),
      ...this.studies.api,
      ...MODELS,
      catalogue: async () => CATALOGUE,
      about: async () => ({ library: store.file, canPickFiles: host.pickFile !== undefined }),
      pickFile: async (title, kind) => (await host.pickFile?.(title, kind)) ?? null,
      check: async (draft, options = {}) =>
        isBench(draft)
          ? benches.check(draft, options)
          : withCoverage(draft, drafts.check(draft, options, origin)),
      async start(draft, options = {}) {
        if (isBench(draft)) return benches.start(draft, options);
        const planned = drafts.plan(draft, options, origin);
        setup.stopTrialRuns();
        return planned.kind === 'run'
          ? runner.start(planned.points[0], options)
          : batches.start(draft, planned, options);
      },
      progress: (id, known) =>
        runner.call(id, 'progress', known).catch((error: unknown) => {
          if (error instanceof RunIsOver) return null;
          throw error;
        }),
      listRuns: async (query) => store.list(query),
      getRun: async (id) => store.get(id),
    };
  }

  /** What is running or queued in this process. */
  get going(): { runs: RunSummary[]; studies: number } {
    const ids = [...this.runner.ids, ...this.batches.queue.ids].filter((id) => this.store.owns(id));
    return { runs: ids.map((id) => this.store.get(id)), studies: Number(this.studies.isBusy) };
  }

  /** Gives the error by which a campaign or sweep failed, or a run could not be saved. */
  async whenOver(id: string): Promise<unknown> {
    const [ofBatch, ofRun] = await Promise.all([this.batches.queue.whenOver(id), this.runner.whenOver(id)]);
    return ofBatch ?? ofRun;
  }

  /** Runs that are still going are saved as interrupted. */
  close(): void {
    this.runner.interruptAll();
    this.batches.close();
    this.studies.stopAll();
    this.setup.close();
    this.advice.stop();
    this.store.close();
  }

  private dropTaken(): void {
    this.runner.dropTaken();
    this.batches.queue.dropTaken();
  }
}
