/** Job folders on a computer without Slurm, with their shards run by hand. */
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeEach, expect, it, vi } from 'vitest';
import { arrayOf, readOptions } from '../../../src-main/lab/cluster/slurm.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const { PATH } = process.env;
const BANK = { workload: { name: 'bank', size: 'test' }, machine: { cores: 2 } };

beforeEach(() => void vi.stubEnv('PATH', ''));

const runShard = (folder, shard) =>
  promisify(execFile)('/bin/sh', [join(folder, 'job.sh'), shard], { env: { PATH } });

async function contentsOf(api, id) {
  const { rows, warnings, run } = await api.sweep(id);
  const members = rows.map(async ({ run: { id, kind }, settings, overhead }) => {
    const { status, error, result, planned } = await api.getRun(id);
    const campaign = kind === 'campaign' && [await api.trials(id), (await api.campaign(id)).summary];
    return { settings, overhead, status, error, result, planned, campaign };
  });
  return [run.status, run.finished, warnings, await Promise.all(members)];
}

it.each([
  ['runs', { ...BANK, sweep: { schemes: [['ecc']], seed: [1, 2] } }, 2],
  // The second campaign fails, since its fault-free run hangs.
  ['campaigns', { ...BANK, campaign: { margin: '20%' }, sweep: { 'limits.cycles': [1e9, 1000] } }, 3],
])(
  'collects a sweep of %s, carried to another library, that equals the local one',
  FULL,
  async (_, draft, shards) => {
    const here = openTestLab(newFolder());
    const job = await here.api.submit(draft, { shards });
    expect(job).toMatchObject({ shards, unheard: shards, command: `sbatch --array=0-${shards - 1} job.sh` });
    const moved = join(newFolder(), 'carried off, é');
    renameSync(job.folder, moved);
    await expect(here.api.collect(job.id)).rejects.toThrow('if it has moved');
    for (let shard = shards - 1; shard >= 0; shard--) {
      await runShard(moved, shard);
      await Promise.all([here.api.collect(job.id, moved), here.api.collect(job.id, moved)]);
    }
    const there = openTestLab(newFolder());
    expect(await there.api.collectFolder(moved)).toMatchObject({ collected: shards, command: null });
    const local = await contentsOf(
      here.api,
      (await here.finished(await here.api.start(draft, { workers: 1 }))).id,
    );
    expect(local[0]).toBe('done');
    expect(await contentsOf(here.api, job.id)).toEqual(local);
    expect(await contentsOf(there.api, job.id)).toEqual(local);
  },
);

it('refuses results of another version, of other work or damaged, and can finish the rest here', async () => {
  const { api, finished } = openTestLab(newFolder());
  const { id, folder } = await api.submit({ ...BANK, campaign: { trials: 12 } }, { shards: 2 });
  await runShard(folder, 0);
  const file = join(folder, 'results', readdirSync(join(folder, 'results'))[0]);
  const good = readFileSync(file, 'utf8');
  for (const [text, reason] of [
    [good.replace(/"simulatorVersion":"[^"]+"/, '"simulatorVersion":"9.9.9"'), 'simulator version 9.9.9'],
    [good.replace('"job":"', '"job":"0'), 'other work'],
    [good.replace('"masked"', '"sdc"'), 'has changed'],
    [good.slice(0, -100), 'cut short'],
    ['', 'cut short'],
  ]) {
    writeFileSync(file, text);
    expect((await api.collect(id)).failed).toEqual([{ shard: 0, reason: expect.stringContaining(reason) }]);
    expect((await api.getRun(id)).finished).toBe(0);
  }
  writeFileSync(file, good.replaceAll('\n', '\r\n'));
  expect(await api.collect(id)).toMatchObject({ collected: 1, unheard: 1, failed: [] });
  await expect(api.resubmit(id)).rejects.toThrow('run "sbatch --array=1 job.sh"');

  const jobFile = join(folder, 'job.json');
  const job = readFileSync(jobFile, 'utf8');
  writeFileSync(jobFile, job.replace(/"simulatorVersion":"[^"]+"/, '"simulatorVersion":"9.9.9"'));
  await expect(runShard(folder, 1)).rejects.toThrow('the job is for Faultline 9.9.9');
  await expect(api.collect(id)).rejects.toThrow('has been edited');

  rmSync(folder, { recursive: true });
  await api.proceed(id, { workers: 1 });
  expect(await finished(id)).toMatchObject({ status: 'done', finished: 12 });
});

it('refuses what cannot be submitted, and saves nothing', async () => {
  const { api } = openTestLab(newFolder({ file: '' }));
  const campaign = { ...BANK, campaign: {} };
  await expect(api.submit(BANK)).rejects.toThrow('a single run cannot be shared out');
  await expect(api.submit(campaign, { shards: '1,000' })).rejects.toThrow('ambiguous');
  await expect(api.submit(campaign, { sbatch: '--array=1-3' })).rejects.toThrow('Faultline sets the array');
  await expect(api.submit(campaign, { sbatch: ['-J', 'a\nb'] })).rejects.toThrow('line break');
  await expect(api.submit(campaign, { folder: 'file' })).rejects.toThrow('cannot write the job folder');
  expect((await api.listRuns()).total).toBe(0);
});

it('reads options as a shell would, and writes arrays as Slurm does', () => {
  expect(readOptions(` -p a  --comment="b c" -J 'd"e'`)).toEqual(['-p', 'a', '--comment=b c', '-J', 'd"e']);
  expect(() => readOptions('-J "open')).toThrow('not closed');
  expect(arrayOf([0, 1, 2, 5, 7, 8], 4)).toBe('0-2,5,7-8%4');
});

it('collects no more trials than a total that was lowered after the job was written', FULL, async () => {
  const { api } = openTestLab(newFolder());
  const job = await api.submit({ ...BANK, campaign: { trials: 6, sites: ['l1d.data'] } }, { shards: 1 });
  await api.proceed(job.id, { trials: 4 });
  await api.pause(job.id);
  await runShard(job.folder, 0);
  await api.collect(job.id);
  expect(await api.getRun(job.id)).toMatchObject({ status: 'done', planned: 4, finished: 4 });
});
