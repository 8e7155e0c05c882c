/** `submit` and `collect`. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { InputError } from '../../src-sim/errors.ts';
import { listed, plural } from '../../src-sim/text.ts';
import type { LabApi } from '../lab/api.ts';
import type { JobView } from '../lab/cluster-api.ts';
import { JOB_FILE } from '../simulator/job.ts';
import { printAny, tellOtherVersion } from './follow.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, tell } from './print.ts';
import { type RunOptions, withDraft } from './run.ts';

export interface SubmitFlags extends Omit<RunOptions, 'save'> {
  folder?: string;
  shards?: string;
  atOnce?: string;
  export?: boolean;
}

export interface CollectFlags extends CommonOptions {
  folder?: string;
  resubmit?: boolean;
  cancel?: boolean;
}

const MOST_TOLD = 10;

/** `sbatch` are the words after `--`. */
export function submitCommand(
  path: string | undefined,
  sbatch: string[],
  flags: SubmitFlags,
): Promise<number> {
  return withDraft(path, [], { ...flags, save: true, isRemote: true }, async ({ api }, draft) => {
    const { from: inputsFrom, shards, atOnce, accelerate, export: isExport } = flags;
    const folder = resolve(flags.folder ?? '.');
    const job = await api.submit(draft, { inputsFrom, folder, shards, atOnce, accelerate, isExport, sbatch });
    const size = plural(job.shards, 'shard');
    if (job.slurmJob) tell(`Submitted ${size} as Slurm job ${job.slurmJob}, in ${job.folder}.`);
    else {
      tell(
        `${isExport ? 'Wrote' : 'There is no sbatch here, so this wrote'} a job folder of ${size}: ${job.folder}`,
      );
      tell('Copy it to the cluster, run "sbatch job.sh" in it, and copy it back.');
    }
    tell(`"faultline collect ${job.id}" merges what has finished.`);
    if (flags.json) printJson(job);
    else print(job.id);
    return 0;
  });
}

function tellStanding({ shards, collected, active, failed, unheard, warnings }: JobView): void {
  const others = Object.entries({
    'waiting or running': active,
    failed: failed.length,
    'not heard from': unheard,
  })
    .filter(([, count]) => count > 0)
    .map(([state, count]) => `${count} ${state}`);
  tell(
    `Collected ${collected} of ${plural(shards, 'shard')}${others.length > 0 ? `; ${listed(others, 'and')}` : ''}.`,
  );
  for (const { shard, reason } of failed.slice(0, MOST_TOLD)) tell(`Shard ${shard}: ${reason}`);
  for (const warning of warnings) tell(`faultline: ${warning}`);
}

async function isAgreed(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `).catch(() => '');
  terminal.close();
  return /^\s*y/i.test(answer);
}

async function offerResubmitting(
  api: LabApi,
  job: JobView,
  sbatch: string[],
  flags: CollectFlags,
): Promise<JobView> {
  if (!job.command || flags.cancel) return job;
  const count = plural(job.failed.length + job.unheard, 'shard');
  const canAsk = job.canSubmit && process.stdin.isTTY && process.stderr.isTTY && !flags.json;
  if (flags.resubmit || (canAsk && (await isAgreed(`Submit ${count}?`)))) {
    const again = await api.resubmit(job.id, sbatch);
    if (again.slurmJob) tell(`Submitted ${count} as Slurm job ${again.slurmJob}.`);
    return again;
  }
  tell(
    job.canSubmit
      ? `"faultline collect ${job.id} --resubmit" submits ${count}; more options for sbatch go after "--".`
      : `Unless they are still going, "${job.command}" in the job folder on the cluster runs the rest.`,
  );
  return job;
}

/** `which` is an id or a job folder. Returns the exit status. */
export function collectCommand(which: string, sbatch: string[], flags: CollectFlags): Promise<number> {
  if (flags.resubmit && flags.cancel) throw new InputError('give --resubmit or --cancel, not both');
  return withLab(flags, async ({ api }) => {
    const isFolder = existsSync(join(which, JOB_FILE)) || /[/\\]/.test(which);
    let job = await (isFolder ? api.collectFolder(which) : api.collect(which, flags.folder));
    if (flags.cancel) job = await api.withdraw(job.id);
    tellStanding(job);
    job = await offerResubmitting(api, job, sbatch, flags);
    const run = await api.getRun(job.id);
    if (run.status !== 'done') tellOtherVersion(run);
    if (flags.json || run.finished > 0) await printAny(api, run, flags.json, true, { job });
    if (run.status === 'failed') throw new InputError(run.error ?? 'it failed');
    return job.failed.some(({ reason }) => reason.startsWith('refused:')) ? 2 : 0;
  });
}
