import { existsSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { JobRecord } from '../../../db/jobs.ts';
import type { Store } from '../../../db/store.ts';
import { InputError, messageOf } from '../../../src-sim/errors.ts';
import { digestOfData, JOB_FILE } from '../../simulator/job.ts';
import type { Draft } from '../api.ts';
import { type Batches, whole } from '../batches.ts';
import type { ClusterApi, JobView, SubmitOptions } from '../cluster-api.ts';
import type { Planned } from '../drafts.ts';
import { fullPath } from '../inputs.ts';
import { importBundle } from '../library.ts';
import { BUNDLE_FILE, lastWordsOf, MOST_SHARDS, type PacedJob, readJob, writeJobFolder } from './folder.ts';
import { merge, type Merged } from './merge.ts';
import { activeShards, arrayOf, cancelTasks, hasSlurm, readOptions, SCRIPT, submitArray } from './slurm.ts';

export interface ClusterContext {
  store: Store;
  batches: Batches;
  /** Where relative folders lead. */
  directory: string;
  plan(draft: Draft, options: SubmitOptions): Planned;
  changed(id: string): void;
}

/** A job as it stands after collecting. */
interface Standing extends Pick<Merged, 'lacking'> {
  record: JobRecord;
  job: PacedJob;
  view: JobView;
  /** Shards that nothing is known to be working on. */
  idle: number[];
  /** Slurm's ids for the others. */
  tasks: string[];
}

const countOf = (name: string, written: unknown): number | undefined =>
  written === undefined || written === '' ? undefined : whole(name, written, 1, MOST_SHARDS);

async function submit(context: ClusterContext, draft: Draft, written: SubmitOptions): Promise<JobView> {
  const { store } = context;
  const settings = {
    shards: countOf('shards', written.shards),
    atOnce: countOf('at once', written.atOnce),
    options: readOptions(written.sbatch),
    isAccelerated: written.accelerate !== false,
  };
  const planned = context.plan(draft, written);
  if (planned.kind !== 'campaign' && planned.kind !== 'sweep')
    throw new InputError('a single run cannot be shared out; add a campaign or a sweep, or run it here');
  const id = context.batches.save(draft, planned);
  const folder = join(fullPath(written.folder?.trim() || '.', context.directory), `faultline-${id}`);
  let slurmJob: string | undefined;
  try {
    store.abandon(id, 'submitted');
    const job = writeJobFolder(store, id, folder, settings);
    const { options, atOnce } = settings;
    const wasSubmitted = !written.isExport && hasSlurm();
    const record = { id, folder, digest: digestOfData(job), options, wasSubmitted };
    store.jobs.save(record);
    if (wasSubmitted) {
      const taken = await submitArray(folder, arrayOf([...Array(job.shards).keys()], atOnce), options);
      slurmJob = taken.slurmJob;
      store.jobs.save({ ...record, options: taken.options });
    }
  } catch (error) {
    if (existsSync(folder)) rmSync(folder, { recursive: true, force: true });
    store.setDeleted([id], true);
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError(`cannot write the job folder (${messageOf(error)}); choose another place`);
  }
  context.changed(id);
  return { ...(await collect(context, id)).view, slurmJob };
}

function locate({ store, directory }: ClusterContext, start: string, place?: string): [JobRecord, PacedJob] {
  const run = store.summary(start);
  const id = run.parent ?? run.id;
  const known = store.jobs.get(id);
  if (run.status === 'running' || run.status === 'queued')
    throw new InputError(`"${run.name}" is going on this computer; pause it before collecting`);
  let folder = place === undefined ? known?.folder : fullPath(place.trim(), directory);
  if (!folder) throw new InputError(`"${run.name}" was not submitted from this library; name its job folder`);
  if (!existsSync(join(folder, JOB_FILE)) && existsSync(join(folder, `faultline-${id}`)))
    folder = join(folder, `faultline-${id}`);
  const job = readJob(folder);
  const members = new Set([id, ...store.batches.childrenOf(id).map((child) => child.id)]);
  if (job.id !== id || !job.items.every((item) => members.has(item.id)))
    throw new InputError(`${folder} is the job folder of ${job.id}, not of "${run.name}"`);
  const digest = digestOfData(job);
  if (known && known.digest !== digest)
    throw new InputError(
      `${join(folder, JOB_FILE)} has been edited, so its results are not this experiment's`,
    );
  const isMoved = known?.folder !== folder;
  const record = {
    id,
    folder,
    digest,
    options: known?.options ?? [],
    wasSubmitted: !isMoved && !!known?.wasSubmitted,
  };
  if (isMoved) store.jobs.save(record);
  return [record, job];
}

async function collect(context: ClusterContext, start: string, place?: string): Promise<Standing> {
  const [record, job] = locate(context, start, place);
  const { id, folder, options } = record;
  const warnings: string[] = [];
  // Slurm is asked first, or a shard that finished in between would seem to have failed.
  const isAsked = hasSlurm() && context.store.summary(id).status !== 'done';
  const active = isAsked
    ? await activeShards(folder, options).catch((error: unknown) => void warnings.push(messageOf(error)))
    : undefined;
  const { lacking, isChanged } = await merge(context.store, record, job);
  if (isChanged) context.changed(id);
  const open = Map.groupBy(lacking, ({ shard }) => shard);
  const idle = [...open.keys()].filter((shard) => !active?.has(shard));
  const failed = idle.flatMap((shard) => {
    const words = lastWordsOf(folder, shard);
    const isOver = active
      ? record.wasSubmitted || words !== undefined
      : /error|faultline:/i.test(words ?? '');
    const silence =
      words === undefined ? 'it left no log: it was cancelled, or its node cannot see the job folder' : '';
    const reason =
      open.get(shard)?.find(({ refused }) => refused)?.refused?.reason ??
      (isOver ? words || silence || 'it ended without a word' : undefined);
    return reason ? { shard, reason } : [];
  });
  const view: JobView = {
    id,
    folder,
    shards: job.shards,
    collected: job.shards - open.size,
    active: open.size - idle.length,
    failed,
    unheard: idle.length - failed.length,
    canSubmit: active !== undefined && idle.length > 0,
    command: idle.length > 0 ? `sbatch --array=${arrayOf(idle, job.atOnce)} ${SCRIPT}` : null,
    warnings,
  };
  // A shard skips a piece that has a file, so a refused one must be out of its way.
  if (lacking.some(({ refused }) => refused) && !active)
    warnings.push('remove the refused files from the job folder before their shards are run again');
  return { record, job, view, idle, lacking, tasks: [...(active?.values() ?? [])] };
}

async function resubmit(
  context: ClusterContext,
  id: string,
  written: SubmitOptions['sbatch'],
): Promise<JobView> {
  const more = readOptions(written);
  const { record, job, view, idle, lacking } = await collect(context, id);
  if (idle.length === 0) return view;
  if (!view.canSubmit)
    throw new InputError(
      view.warnings[0] && hasSlurm()
        ? view.warnings[0]
        : `there is no sbatch here; on the cluster, run "${view.command}" in the job folder`,
    );
  for (const { refused } of lacking) if (refused) renameSync(refused.file, `${refused.file}.refused`);
  const array = arrayOf(idle, job.atOnce);
  const { slurmJob, options } = await submitArray(record.folder, array, [...record.options, ...more]);
  context.store.jobs.save({ ...record, options, wasSubmitted: true });
  return { ...(await collect(context, id)).view, slurmJob };
}

/** Campaigns and sweeps as Slurm job arrays over a shared folder. */
export function clusterOf(context: ClusterContext): ClusterApi {
  const { store } = context;
  return {
    cluster: async () => ({ hasSlurm: hasSlurm(), folder: join(homedir(), 'faultline-jobs') }),
    submit: (draft, options = {}) => submit(context, draft, options),
    jobFolder: async (id) => store.jobs.get(store.summary(id).id)?.folder ?? null,
    collect: async (id, folder) => (await collect(context, id, folder)).view,
    async collectFolder(place) {
      const folder = fullPath(place, context.directory);
      const { id } = readJob(folder);
      // The bundle adds the experiment if it is not here, and restores it if it was deleted.
      importBundle(store, BUNDLE_FILE, folder);
      context.changed(id);
      return (await collect(context, id, folder)).view;
    },
    resubmit: (id, sbatch) => resubmit(context, id, sbatch),
    async withdraw(id) {
      const { record, tasks } = await collect(context, id);
      if (tasks.length > 0) await cancelTasks(tasks, record.options);
      return (await collect(context, id)).view;
    },
  };
}
