/** Slurm's commands. */
import { execFile } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '../../../src-sim/errors.ts';

export const SCRIPT = 'job.sh';
const PATIENCE_MS = 60_000;

const RESERVED: [RegExp, string][] = [
  [/^(-a|--array\b)/, 'Faultline sets the array; choose the number of shards, and how many run at once'],
  [/^(-D|--chdir\b)/, 'shards run in the job folder; choose where that is made'],
  [/^--wrap\b/, 'Faultline writes the script'],
];

export const hasSlurm = (): boolean =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => folder && existsSync(join(folder, 'sbatch')));

function splitWords(line: string): string[] {
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  if (/\S/.test(line.replace(word, ''))) throw new InputError('a quotation mark is not closed');
  return (line.match(word) ?? []).map((text) => text.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function readOptions(written: string[] | string = []): string[] {
  const words = typeof written === 'string' ? splitWords(written) : written;
  if (words.length > 0 && !words[0].startsWith('-'))
    throw new InputError(
      `"${words[0]}" is not an option of sbatch; write them as in --partition=short --time=30`,
    );
  for (const word of words) {
    const reason = /\p{Cc}/u.test(word)
      ? 'it holds a line break or another control character'
      : RESERVED.find(([pattern]) => pattern.test(word))?.[1];
    if (reason) throw new InputError(`${word} cannot be passed to sbatch: ${reason}`);
  }
  return words;
}

/** Such as `0-3,7%2`, for rising numbers. */
export function arrayOf(shards: number[], atOnce?: number): string {
  const ranges: [number, number][] = [];
  for (const shard of shards) {
    const last = ranges.at(-1);
    if (last?.[1] === shard - 1) last[1] = shard;
    else ranges.push([shard, shard]);
  }
  const text = ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
  return atOnce ? `${text}%${atOnce}` : text;
}

interface Answer {
  output: string;
  /** Present if it failed. */
  complaint?: string;
  remarks: string;
}

function ask(command: string, args: string[], cwd?: string, timeout = PATIENCE_MS): Promise<Answer> {
  // These variables would hide jobs from squeue and scancel.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^S(QUEUE|CANCEL)_/.test(name)),
  );
  return new Promise((resolve) =>
    execFile(command, args, { cwd, env, timeout, maxBuffer: 256 << 20 }, (error, output, errors) => {
      const remarks = errors
        .trim()
        .replaceAll(`${command}: error: `, '')
        .replace(/\s*\n\s*/g, '; ');
      const complaint = error ? remarks || (error.killed ? 'it gave no answer' : error.message) : undefined;
      resolve({ output, complaint, remarks });
    }),
  );
}

/**
 * The option that names another cluster, which Slurm's other commands need too. sbatch also takes the name from two
 * variables, of which the others read only SLURM_CLUSTERS.
 */
function clusterOf(options: string[]): string[] {
  const { SLURM_CLUSTERS, SBATCH_CLUSTERS } = process.env;
  const named = [...options.join('\n').matchAll(/^(?:-M\n?|--clusters?[=\n])(.+)$/gm)].at(-1)?.[1];
  const name = named || SLURM_CLUSTERS || SBATCH_CLUSTERS;
  return name ? [`--clusters=${name}`] : [];
}

/** Returns Slurm's id for the array, and the options with the cluster that took it, for later commands in any shell. */
export async function submitArray(
  folder: string,
  array: string,
  options: string[],
): Promise<{ slurmJob: string; options: string[] }> {
  // With --wait it may take days, and then fails if a shard did, though the array was submitted.
  const args = ['--parsable', `--array=${array}`, ...options, join(folder, SCRIPT)];
  const { output, complaint, remarks } = await ask('sbatch', args, folder, 0);
  const [, slurmJob, name] =
    /^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?/m.exec(output) ?? [];
  if (!slurmJob)
    throw new InputError(`sbatch did not take the job: ${complaint ?? (remarks || 'it printed no job id')}`);
  // Of several clusters that it may use, sbatch chooses one and prints its name.
  const cluster = name ? [`--clusters=${name}`] : clusterOf(options);
  return { slurmJob, options: [...options.filter((word) => !cluster.includes(word)), ...cluster] };
}

/** Slurm's ids of the shards that wait or run, by shard. They are known by their script, whoever called sbatch. */
export async function activeShards(folder: string, options: string[]): Promise<Map<number, string>> {
  const args = ['--me', '--all', '--noheader', '--array', '--format=%K %i %o', ...clusterOf(options)];
  const { output, complaint } = await ask('squeue', args);
  if (complaint) throw new InputError(`squeue cannot say which shards are still going: ${complaint}`);
  const script = realpathSync(join(folder, SCRIPT));
  const isOurs = (path: string): boolean =>
    path.endsWith(SCRIPT) && existsSync(path) && realpathSync(path) === script;
  const tasks = [...output.matchAll(/^(\d+) (\S+) (.+)$/gm)].filter(([, , , path]) => isOurs(path));
  return new Map(tasks.map(([, shard, id]) => [Number(shard), id]));
}

export async function cancelTasks(ids: string[], options: string[]): Promise<void> {
  const { complaint } = await ask('scancel', [...clusterOf(options), ...ids]);
  if (complaint) throw new InputError(`scancel failed: ${complaint}`);
}
