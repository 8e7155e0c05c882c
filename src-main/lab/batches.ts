import type { Store } from '../../db/store.ts';
import { check, readNumberParameter, valueAt } from '../../src-sim/declarations/schema.ts';
import { readName } from '../../src-sim/declarations/spelling.ts';
import { InputError } from '../../src-sim/errors.ts';
import { CAMPAIGN_SCHEMA } from '../../src-sim/experiments/campaign/settings.ts';
import { BREAKDOWNS } from '../../src-sim/experiments/campaign/tally.ts';
import { sweptAxes } from '../../src-sim/experiments/sweep.ts';
import { grouped } from '../../src-sim/text.ts';
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import type { BatchApi, Draft, Extension, RunSummary, WorkOptions } from './api.ts';
import { firstAskedFor, kindOf, type Planned, trialsOf } from './drafts.ts';
import { exportPiece } from './export.ts';
import { extend, readExtension } from './extension.ts';
import { argumentsOf, blame } from './inputs.ts';
import { Queue } from './queue.ts';
import type { Child } from './simulator.ts';
import { nameOfPoint, renamePoints } from './sweep-edits.ts';
import { isAboutRows, type SweepPlan } from './sweep-plan.ts';
import { isOtherVersion, otherVersionText } from './versions.ts';
import {
  assumptionsOf,
  getOfKind,
  viewBreakdown,
  viewCampaign,
  viewConvergence,
  viewSweep,
  viewTrials,
} from './views.ts';
import { Workers } from './workers.ts';

export const whole = (name: string, written: unknown, min: number, max: number): number =>
  blame([name], () => readNumberParameter({ kind: 'integer', min, max }, written));

const checked = ({ workers, accelerate }: WorkOptions): WorkOptions => ({
  workers: workers === undefined ? undefined : whole('workers', workers, 1, 256),
  accelerate,
});

/** Campaigns and sweeps: saving them, queueing them, and reading them back. */
export class Batches {
  readonly api: BatchApi;
  readonly queue: Queue;
  /** For replays, which do not wait for the queue. */
  private readonly replays = new Set<Workers>();

  constructor(
    private readonly store: Store,
    private readonly spawn: () => Child,
    private readonly changed: (id: string) => void,
  ) {
    const queue = (this.queue = new Queue(store, spawn, changed));
    const timed = <View extends { run: RunSummary }>(view: View): View & { secondsLeft: number | null } => ({
      ...view,
      secondsLeft: queue.secondsLeft(view.run.id),
    });
    const campaignId = (id: string): string => getOfKind(store, id, 'campaign').id;
    this.api = {
      queue: async () => queue.ids.map((id) => timed({ run: { ...store.get(id), result: null } })),
      reorder: async (id, place) => queue.reorder(id, whole('place', place, 0, Infinity)),
      proceed: async (id, options = {}) => this.proceed(id, options),
      campaign: async (id) => timed(viewCampaign(store, id)),
      convergence: async (id) => viewConvergence(store, id),
      async setRawFit(id, rawFit) {
        const run = getOfKind(store, id, 'campaign');
        const { value, problems } = check(CAMPAIGN_SCHEMA, { rawFit: rawFit ?? '' });
        if (!value) throw new InputError(problems[0].message);
        store.write(() => {
          store.batches.setRawFit(run.parent ?? run.id, value.rawFit);
          renamePoints(store, run.parent ?? run.id);
        });
        changed(run.id);
      },
      breakdown: async (id, by) =>
        viewBreakdown(store, campaignId(id), readName(by, [...BREAKDOWNS, 'site'], 'breakdown')),
      trials: async (id, query = {}) =>
        viewTrials(store, campaignId(id), {
          ...query,
          limit: whole('limit', query.limit ?? 100, 1, 100_000),
        }),
      replay: (id, trial) => this.replay(id, trial),
      sweep: async (id) => timed(viewSweep(store, id)),
      sweepStatistic: async (id, name) =>
        store.batches.statisticOfChildren(getOfKind(store, id, 'sweep').id, name),
      exportTable: async (request, next) => exportPiece(store, request, next),
    };
  }

  /** Saves a campaign or sweep, queues it, and returns its id. */
  start(draft: Draft, planned: Planned, written: WorkOptions): string {
    return this.enqueue(written, () => this.save(draft, planned));
  }

  /** `save` is called only if the options are valid, and returns the id. */
  enqueue(written: WorkOptions, save: () => string): string {
    const options = checked(written);
    const id = save();
    this.queue.add(id, options);
    return id;
  }

  /** Saves it as queued by this process. */
  save(draft: Draft, { kind, points, invalid, warnings, overriding }: Planned): string {
    const { store } = this;
    const { experiment, inputs } = firstAskedFor(points);
    let id = '';
    store.write(() => {
      if (kind === 'campaign')
        return void (id = store.create(experiment, inputs, { kind, planned: trialsOf(experiment) }));
      const given = String(valueAt(draft, 'name') ?? '').trim();
      id = store.create(
        {
          ...experiment,
          name:
            given ||
            `Sweep over ${sweptAxes(draft)
              .map(([path]) => path)
              .join(', ')}`,
        },
        inputs,
        { kind },
      );
      for (const point of points) {
        store.create({ ...point.experiment, name: nameOfPoint(point.settings) }, point.inputs, {
          kind: kindOf(point.experiment),
          parent: id,
          planned: trialsOf(point.experiment),
        });
      }
      const plan: SweepPlan = {
        draft,
        invalid,
        overriding,
        warnings: warnings.filter(isAboutRows).map(({ message }) => message),
        points: points.map(({ settings, baseline }) => ({ settings, baseline })),
      };
      store.batches.setPlan(id, plan, points.length);
    });
    return id;
  }

  /** Of work in this queue, or of work that is waiting to be resumed. */
  cancel(start: string): void {
    if (this.queue.ids.includes(start)) return this.queue.stop(start, 'cancelled');
    const { id, name, parent, status } = this.store.summary(start);
    if (parent) throw new InputError(`"${name}" is part of a sweep; cancel that, ${parent}`);
    if (status === 'cancelled' || this.store.batches.cancelStopped(id)) return this.changed(id);
    if (status === 'submitted')
      throw new InputError(
        `"${name}" is on a cluster; "faultline collect ${id} --cancel" cancels its shards`,
      );
    throw new InputError(
      status === 'done' || status === 'failed'
        ? `"${name}" is over, so there is nothing to cancel`
        : `"${name}" is going in another Faultline; stop it there`,
    );
  }

  close(): void {
    this.queue.interruptAll();
    for (const workers of this.replays) workers.stop();
  }

  private proceed(start: string, written: WorkOptions & Extension): void {
    const { store } = this;
    const run = getOfKind(store, start, 'campaign', 'sweep', 'bench');
    const options = checked(written);
    const extension = readExtension(written);
    if (isOtherVersion(run)) throw new InputError(otherVersionText(store.summary(run.parent ?? run.id)));
    if (run.parent) throw new InputError(`"${run.name}" is part of a sweep; resume that, ${run.parent}`);
    store.write(() => {
      extend(store, run, extension);
      if (!store.batches.claim(run.id))
        throw new InputError(
          `"${run.name}" is already going, here or in another Faultline; stop it there first`,
        );
    });
    this.queue.add(run.id, options);
  }

  private async replay(id: string, number: number | undefined): ReturnType<BatchApi['replay']> {
    const { store } = this;
    const run = getOfKind(
      store,
      id,
      ...(number === undefined ? (['run', 'campaign'] as const) : (['campaign'] as const)),
    );
    const range = `its trials are numbered from 0 to ${grouped((run.planned ?? 1) - 1)}`;
    if (run.kind === 'campaign' && number === undefined)
      throw new InputError(`say which trial of "${run.name}" to replay; ${range}`);
    const index = number === undefined ? undefined : whole('trial', number, 0, Infinity);
    const trial =
      index === undefined
        ? null
        : (viewTrials(store, run.id, { from: index, limit: 1 }).find((one) => one.index === index) ?? null);
    if (index !== undefined && !trial)
      throw new InputError(`"${run.name}" has not run a trial ${index}; ${range}`);
    const experiment = trial
      ? { ...run.experiment, name: `${run.name}, trial ${index}`, campaign: undefined, faults: [trial.fault] }
      : run.experiment;
    const workers = new Workers(this.spawn, 1);
    this.replays.add(workers);
    try {
      const inputs = { ...store.inputsOf(run.id), args: argumentsOf(experiment.workload) };
      const autopsy = await workers.run((simulator) => simulator.call('autopsy', experiment, inputs));
      const saved = trial?.outcome ?? run.outcome ?? autopsy.result.outcome;
      const warning = `Faultline ${run.simulatorVersion} saved this as ${saved}, and the replay by ${SIMULATOR_VERSION} ends as ${autopsy.result.outcome}`;
      return {
        ...autopsy,
        trial,
        warnings: [...assumptionsOf(run), ...(saved === autopsy.result.outcome ? [] : [warning])],
      };
    } finally {
      workers.stop();
      this.replays.delete(workers);
    }
  }
}
