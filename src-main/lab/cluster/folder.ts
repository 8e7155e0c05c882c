/** Writes and reads job folders. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { digestOf } from '../../../db/inputs.ts';
import type { Store } from '../../../db/store.ts';
import { InputError } from '../../../src-sim/errors.ts';
import { isByPrecision } from '../../../src-sim/experiments/campaign/settings.ts';
import { decodeText, plural } from '../../../src-sim/text.ts';
import { SIMULATOR_VERSION } from '../../../src-sim/version.ts';
import { PATHS } from '../../paths.ts';
import { type Job, JOB_FILE, type JobItem } from '../../simulator/job.ts';
import type { SavedRun } from '../api.ts';
import { argumentsOf, readUserFile } from '../inputs.ts';
import { referenceOf } from '../saved-steering.ts';
import { arrayOf, SCRIPT } from './slurm.ts';

/** What Slurm allows an array unless its administrator says otherwise. */
export const MOST_SHARDS = 1000;
export const BUNDLE_FILE = 'job.faultline';
const USUAL_SHARDS = 100;
/** Each shard makes the fault-free run again, which fewer trials would not repay. */
const USUAL_TRIALS = 250;
/** The most that a shard loses when it is killed. */
const LARGEST_PIECE = 5000;

export interface JobSettings {
  shards?: number;
  atOnce?: number;
  options: string[];
  isAccelerated: boolean;
}

/** A job, with how many of its shards may run at one time. */
export type PacedJob = Job & { atOnce?: number };

/** A campaign by precision plans its whole budget at first, and usually takes about this many. */
function usualTrialsOf({ planned, experiment: { campaign } }: SavedRun): number {
  const { precision, relativePrecision } = campaign ?? {};
  const usual = precision
    ? 0.25 / precision ** 2
    : relativePrecision
      ? 40 / relativePrecision ** 2
      : Infinity;
  return Math.min(planned ?? 1, usual);
}

function divide(members: SavedRun[], wanted: number | undefined): { shards: number; parts: number[] } {
  const worth = members.reduce((sum, member) => sum + Math.ceil(usualTrialsOf(member) / USUAL_TRIALS), 0);
  const shards = wanted ?? Math.min(worth, USUAL_SHARDS);
  const parts = members.map(({ planned, experiment }) =>
    Math.min(
      planned ?? 1,
      Math.max(
        Math.ceil(shards / members.length),
        isByPrecision(experiment.campaign) ? 1 : Math.ceil((planned ?? 1) / LARGEST_PIECE),
      ),
    ),
  );
  return {
    parts,
    shards: Math.min(
      shards,
      parts.reduce((sum, count) => sum + count),
    ),
  };
}

const shellWord = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
const directiveWord = (word: string): string =>
  /^[\w%+,./:=@-]+$/.test(word) ? word : `"${word.replace(/["\\]/g, '\\$&')}"`;

function scriptOf({ id, shards, atOnce }: PacedJob, options: string[]): string {
  // Electron's binary is no Node.
  const ours = process.versions.electron ? '' : ` ${shellWord(process.execPath)}`;
  return `#!/bin/sh
#SBATCH --job-name=faultline-${id}
#SBATCH --array=${arrayOf([...Array(shards).keys()], atOnce)}
#SBATCH --ntasks=1
#SBATCH --output=logs/%a.log
#SBATCH --error=logs/%a.log
${options.length > 0 ? `#SBATCH ${options.map(directiveWord).join(' ')}\n` : ''}
# If your cluster provides Node as a module, load it here.

[ -f "$(dirname "$0")/${JOB_FILE}" ] && cd "$(dirname "$0")"
# Faultline reads why a shard failed from this log, wherever sbatch was told to send the errors.
shard=\${1:-$SLURM_ARRAY_TASK_ID}
log=logs/$shard.log
if [ -n "$SLURM_ARRAY_TASK_ID" ] && [ -d logs ] && ! [ /dev/stderr -ef "$log" ]; then
  echo "This shard's own messages go to $PWD/$log" >&2
  if [ /dev/stdout -ef "$log" ]; then exec 2>&1; else exec 2>"$log"; fi
fi
for node in "$FAULTLINE_NODE"${ours} node nodejs; do
  if "$node" -e 'process.exit(import.meta.dirname ? 0 : 1)' --input-type=module 2>/dev/null; then
    exec "$node" worker.mjs "$shard"
  fi
done
echo "faultline: $(hostname) has no Node 20.19 or later; load one in ${SCRIPT}, or set FAULTLINE_NODE to its path" >&2
exit 1
`;
}

const notesOf = ({ id, shards }: Job, name: string): string => `${name}
A Faultline ${SIMULATOR_VERSION} job of ${plural(shards, 'shard')}. It needs only Node 20.19 or later on the cluster.

1. Copy this folder to a place that the cluster's nodes share.
2. In it, run: sbatch ${SCRIPT}
   Without Slurm, "sh ${SCRIPT} N" runs shard N, from 0 to ${shards - 1}.
3. Copy the folder back, finished or not. Open the experiment in Faultline's library and choose Collect, or run:
   faultline collect ${id} --folder PATH
`;

/** `id` is a campaign or sweep that has been saved and not begun. */
export function writeJobFolder(store: Store, id: string, folder: string, settings: JobSettings): PacedJob {
  const run = store.summary(id);
  const members = (run.kind === 'sweep' ? store.batches.childrenOf(id) : [run]).map((member) =>
    store.get(member.id),
  );
  const { shards, parts } = divide(members, settings.shards);
  for (const name of ['inputs', 'logs', 'results']) mkdirSync(join(folder, name), { recursive: true });
  const written = new Set<string>();
  const keep = (bytes: Uint8Array): string => {
    const digest = digestOf(bytes);
    if (!written.has(digest)) writeFileSync(join(folder, 'inputs', digest), bytes);
    written.add(digest);
    return digest;
  };
  const items = members.map(({ id, experiment }, place): JobItem => {
    const { name, elf, stdin, files } = store.inputsOf(id);
    const inputs = {
      name,
      args: argumentsOf(experiment.workload),
      elf: keep(elf),
      stdin: keep(stdin),
      files: files.map((file) => ({ name: file.name, digest: keep(file.bytes) })),
    };
    return { id, experiment, inputs, parts: parts[place], reference: referenceOf(store, id)?.id };
  });
  const { isAccelerated, atOnce, options } = settings;
  const job = { id, simulatorVersion: SIMULATOR_VERSION, isAccelerated, shards, atOnce, items };
  const files = {
    [JOB_FILE]: JSON.stringify(job),
    [BUNDLE_FILE]: store.writeBundle([id]),
    'worker.mjs': readFileSync(PATHS.shard),
    'README.txt': notesOf(job, run.name),
    // Some ways of copying drop an empty folder, and Slurm does not make one for its logs.
    'logs/README.txt': 'Each shard writes its log here.\n',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  writeFileSync(join(folder, SCRIPT), scriptOf(job, options), { mode: 0o755 });
  return job;
}

const ID = z.string().check(z.regex(/^[\da-f]{12}$/));
const upTo = (most: number): z.ZodMiniInt => z.int().check(z.gte(1), z.lte(most));
const JOB = z.object({
  id: ID,
  shards: upTo(MOST_SHARDS),
  atOnce: z.optional(upTo(MOST_SHARDS)),
  items: z.array(z.object({ id: ID, parts: upTo(100_000), experiment: z.object({}) })).check(z.minLength(1)),
});

export function readJob(folder: string): PacedJob {
  let text: string;
  try {
    text = decodeText(readUserFile(JOB_FILE, folder));
  } catch {
    throw new InputError(`there is no job folder at ${folder}; if it has moved, say where it is now`);
  }
  try {
    const job: unknown = JSON.parse(text);
    z.parse(JOB, job);
    return job as PacedJob;
  } catch {
    throw new InputError(`${join(folder, JOB_FILE)} is damaged; copy the job folder again`);
  }
}

/** The last line of a shard's log; undefined if it has none, and so never began. */
export function lastWordsOf(folder: string, shard: number): string | undefined {
  try {
    const lines = decodeText(readUserFile(`logs/${shard}.log`, folder))
      .trim()
      .split('\n');
    return (lines.findLast((line) => /error|faultline:/i.test(line)) ?? lines[lines.length - 1]).slice(
      0,
      300,
    );
  } catch {
    return undefined;
  }
}
