// @module-tag full
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commandLine } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { SLURM_TOOLS, useSlurm } from '../../support/slurm.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const FILES = {
  'c.yaml': 'workload: { name: bank, size: test }\nmachine: { cores: 2 }\ncampaign: { trials: 45 }',
};

describeWith(SLURM_TOOLS, 'on a real Slurm', () => {
  const { slurm, drained } = useSlurm();

  it('gives the local campaign, trial for trial, though a shard is cancelled and resubmitted', async () => {
    const { call, json } = commandLine(newFolder(FILES));
    const options = ['--hold', '-p', 'other', '--comment', 'it\'s "ours"'];
    const { id, slurmJob, folder } = await json('submit', 'c.yaml', '--shards', '3', '--', ...options);
    expect(slurm('squeue', '-h', '-o', '%P %k %K')).toBe('other it\'s "ours" 0-2');
    expect(await json('collect', id)).toMatchObject({
      status: 'submitted',
      trials: [],
      job: { active: 3, failed: [], command: null },
    });

    slurm('scancel', `${slurmJob}_1`);
    slurm('scontrol', 'release', `${slurmJob}_[0,2]`);
    await drained();
    const partly = await call('collect', id);
    expect(partly.errors).toMatch(/Collected 2 of 3 shards; 1 failed.\nShard 1: .*cancelled[^]*--resubmit/);
    expect(partly.output).toContain('30 of 45');

    const again = await json('collect', id, '--resubmit', '--', '-p', 'usual');
    expect(slurm('squeue', '-h', '-o', '%P %K')).toBe('usual 1');
    slurm('scontrol', 'release', again.job.slurmJob);
    await drained();
    const [collected, local] = [await json('collect', id), await json('run', 'c.yaml')];
    const own = { id, createdAt: expect.anything(), hostSeconds: expect.any(Number) };
    expect(collected).toEqual({ ...local, ...own, job: expect.objectContaining({ collected: 3, folder }) });
    expect(await json('collect', id)).toEqual(collected);
  });

  it('gives the local campaign by precision from one submission', async () => {
    const { json } = commandLine(
      newFolder({ 'c.yaml': FILES['c.yaml'].replace('trials: 45', 'precision: 1%') }),
    );
    const { id } = await json('submit', 'c.yaml', '--shards', '2');
    await drained();
    const [collected, local] = [await json('collect', id), await json('run', 'c.yaml')];
    const own = { id, createdAt: expect.anything(), hostSeconds: expect.any(Number) };
    expect(local.precision.stoppedBy).toBe('precision');
    expect(collected).toEqual({
      ...local,
      ...own,
      job: expect.objectContaining({ collected: 2, failed: [] }),
    });
  });

  it('takes an exported folder from plain sbatch, and tells why a shard failed', async () => {
    const { json } = commandLine(newFolder(FILES));
    const { id, folder } = await json('submit', 'c.yaml', '--export', '--', '--comment', 'a "b" c', '--hold');
    expect(slurm('squeue', '-h')).toBe('');
    for (const name of readdirSync(join(folder, 'inputs')))
      writeFileSync(join(folder, 'inputs', name), 'spoilt');
    const job = slurm('sh', '-c', 'cd "$0" && sbatch --parsable job.sh', folder);
    expect(slurm('squeue', '-h', '-o', '%k')).toBe('a "b" c');
    expect((await json('collect', id)).job.active).toBe(1);
    slurm('scontrol', 'release', job);
    await drained();
    expect(readFileSync(join(folder, 'logs/0.log'), 'utf8')).toContain('has changed');
    const resubmitted = await json('collect', id, '--resubmit');
    expect(resubmitted.job.active).toBe(1);
    expect((await json('collect', id, '--cancel')).job).toMatchObject({
      active: 0,
      failed: [{ shard: 0, reason: expect.stringContaining('copy the job folder again') }],
    });
  });

  it('tells why a shard failed, wherever sbatch is told to put the logs', FULL, async () => {
    const home = newFolder(FILES);
    const { json, launch } = commandLine(home);
    const submit = async (env, ...options) => {
      const { printed, ended } = launch(['submit', 'c.yaml', '--json', '--', '--hold', ...options], env);
      await ended;
      const { id, folder, slurmJob } = JSON.parse(printed.output);
      for (const name of readdirSync(join(folder, 'inputs'))) writeFileSync(join(folder, 'inputs', name), '');
      slurm('scontrol', 'release', slurmJob);
      return id;
    };
    const ids = [
      await submit({ SBATCH_OUTPUT: join(home, 'by-variable') }),
      await submit({}, '--output', join(home, 'out'), '--error', join(home, 'errors')),
      await submit({ SBATCH_ERROR: join(home, 'errors-alone') }),
    ];
    await drained();
    for (const id of ids)
      expect((await json('collect', id)).job.failed).toEqual([
        { shard: 0, reason: expect.stringContaining('copy the job folder again') },
      ]);
    expect(readFileSync(join(home, 'errors'), 'utf8')).toContain('logs/0.log');
  });

  it("passes on sbatch's refusal, and leaves nothing behind", async () => {
    const folder = newFolder(FILES);
    const { call, json } = commandLine(folder);
    const { exitCode, errors } = await call('submit', 'c.yaml', '--', '--partition=absent');
    expect([exitCode, errors]).toEqual([2, expect.stringMatching(/sbatch did not take.*invalid partition/)]);
    expect(await json('list', 'runs')).toEqual([]);
    expect(readdirSync(folder).sort()).toEqual(['c.yaml', 'library.db']);
  });
});
