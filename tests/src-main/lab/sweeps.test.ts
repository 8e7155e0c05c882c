import { expect, it } from 'vitest';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const workload = { name: 'sha', size: 'test' };

it('runs every valid combination as it would run alone, with baselines, and lists the rest', async () => {
  const file =
    'workload: { name: sha, size: test }\nschemes: [ecc]\nsweep:\n  machine.l1d.ways: [2, 3]\n  machine: { cores: [1, 2] }\n';
  const cli = commandLine(newFolder({ 'sweep.yaml': file }));
  expect(await cli.json('run', 'sweep.yaml', '--dry-run')).toMatchObject({
    kind: 'sweep',
    runs: 4,
    baselines: 2,
    invalid: { length: 2 },
  });
  const { id, runs, invalid } = await cli.json('run', 'sweep.yaml');
  expect(invalid[0]).toEqual({
    settings: { 'machine.l1d.ways': '3', 'machine.cores': '1' },
    reason: expect.stringContaining('cannot be built'),
  });
  expect(
    runs.map(({ settings, baseline, overhead }) => [
      settings['machine.cores'],
      settings.schemes,
      baseline,
      overhead,
    ]),
  ).toEqual([
    ['1', 'none', null, null],
    ['1', undefined, runs[0].id, 0],
    ['2', 'none', null, null],
    ['2', undefined, runs[2].id, 0],
  ]);
  const alone = [
    'workload={ name: sha, size: test }',
    'machine={ cores: 2, l1d: { ways: 2 } }',
    'schemes=[ecc]',
  ];
  expect(runs[3].stats).toEqual(
    (await cli.json('run', '--no-save', ...alone.flatMap((setting) => ['--set', setting]))).stats,
  );
  expect((await cli.json('list', 'runs')).map((one) => one.id)).toEqual([id]);
  expect(
    (await cli.json('export', id)).map((row) => [row['machine.cores'], row['schemes.ecc.word']]),
  ).toEqual([
    [1, null],
    [1, '64'],
    [2, null],
    [2, '64'],
  ]);
  expect((await cli.json('run', '--from', id)).runs.map(({ cycles }) => cycles)).toEqual(
    runs.map(({ cycles }) => cycles),
  );
});

it('sweeps campaigns over schemes, survives a pause, and is extended and deleted whole', FULL, async () => {
  const { api, finished } = openTestLab(newFolder());
  const draft = {
    workload,
    machine: { cores: 1, l1d: { size: 512 } },
    campaign: { trials: 20, sites: ['l1d.data'] },
    sweep: { schemes: ['ecc', 'parity', []] },
  };
  expect((await api.check(draft)).size).toMatchObject({ campaigns: 3, trials: 60, baselines: 0 });
  const id = await api.start(draft);
  await expect.poll(async () => (await api.getRun(id)).finished, PATIENTLY).toBeGreaterThan(0);
  await api.pause(id);
  await api.proceed(id, { trials: 30 });
  expect(await finished(id)).toMatchObject({ status: 'done', finished: 3 });
  const { rows } = await api.sweep(id);
  const seen = ({ counts }) => ['sdc', 'recovered', 'due'].filter((outcome) => counts[outcome] > 0);
  expect(rows.map((row) => [row.settings.schemes, row.run.finished, seen(row)])).toEqual([
    ['none', 30, ['sdc']],
    ['ecc', 30, ['recovered']],
    ['parity', 30, ['due']],
  ]);
  expect((await api.campaign(rows[2].run.id)).summary.distributions.detectionLatency.count).toBe(
    rows[2].counts.due,
  );
  await expect(api.deleteRuns([rows[0].run.id])).rejects.toThrow('deleted whole');
  await api.deleteRuns([id]);
  await expect(api.getRun(rows[0].run.id)).rejects.toThrow('no run');
});

it('gives means over seeds, and says when the seeds change nothing', FULL, async () => {
  const { api, finished } = openTestLab(newFolder());
  const over = async (jitter) =>
    api.sweep(
      (
        await finished(
          await api.start({ workload, machine: { memory: { jitter } }, sweep: { seed: [1, 2, 3] } }),
        )
      ).id,
    );
  const { overSeeds, rows, warnings } = await over(20);
  expect(overSeeds[0].cycles.value).toBeCloseTo(rows.reduce((sum, row) => sum + row.run.cycles / 3, 0));
  expect([overSeeds[0].cycles.low < overSeeds[0].cycles.high, warnings]).toEqual([true, []]);
  expect((await over(0)).warnings).toEqual([expect.stringContaining('machine.memory.jitter')]);
});

it.each([
  [{ 'machine.coers': [1, 2] }, /nearest known key is "cores"/],
  [{ 'machine.cores': 4 }, /give a list of values/],
  [{ 'schemes.ecc.word': [8] }, /schemes has no item "ecc"/],
  [{}, /name the settings to vary/],
  [{ seed: [...Array(200).keys()], 'machine.cores': [...Array(200).keys()] }, /40,000 combinations/],
])('refuses the sweep %#', async (sweep, message) => {
  const { problems } = await openTestLab(newFolder()).api.check({ workload, sweep });
  expect(problems[0].message).toMatch(message);
});
