/** What a sweep stands for, and what is said of it, before anything runs. */
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Store } from '../../../db/store.ts';
import { settingOf } from '../../../src-renderer/sweep/series.ts';
import { commandLine } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const workload = { name: 'sha', size: 'test' };
const open = () => openTestLab(newFolder(), ':memory:').api;
const check = (draft, options) => open().check({ workload, ...draft }, options);

/** The sweep as it is saved, with each row's whole experiment. */
async function saved(draft) {
  const api = open();
  const id = await api.start({ workload, ...draft });
  await api.pause(id);
  const view = await api.sweep(id);
  const rows = await Promise.all(
    view.rows.map(async (row) => ({ ...row, ...(await api.getRun(row.run.id)) })),
  );
  return { ...view, rows };
}

const TWO_NODES = { cores: 2, coherence: { kind: 'directory' }, memory: { placement: 'pages' } };

it('takes the last of two lists for one setting, and says so', async () => {
  const { rows, warnings } = await saved({ sweep: { 'machine.cores': [8, 16], Machine: { cores: [1, 2] } } });
  expect(rows.map(({ name, cores }) => [name.replace(/^\S+ /, ''), cores])).toEqual([
    ['1', 1],
    ['2', 2],
  ]);
  expect(warnings).toEqual([expect.stringContaining('Cores is swept twice, so its earlier list (8, 16)')]);
});

describe('a sweep over presets', () => {
  const sweep = { preset: ['single-core', 'bus-4'] };

  it('runs each preset, whichever the experiment names, and whatever it sets that no preset does', async () => {
    const { rows, warnings } = await saved({ preset: 'torus-16', machine: { memory: { jitter: 5 } }, sweep });
    expect(rows.map(({ name, cores }) => [name, cores])).toEqual([
      ['preset single-core', 1],
      ['preset bus-4', 4],
    ]);
    expect(warnings).toEqual([]);
  });

  it("puts what overrides them into each row's label, and offers to remove it", async () => {
    const draft = { machine: { cores: 16, coherence: { kind: 'directory' } }, sweep };
    const { run, rows, warnings } = await saved(draft);
    expect(run.name).toBe('Sweep over preset');
    expect(rows[0]).toMatchObject({
      name: 'preset single-core, machine.cores 16, machine.coherence.kind directory',
      cores: 16,
    });
    expect(warnings).toEqual([expect.stringContaining('Cores (16 cores) and Coherence › Kind (Directory)')]);
    expect((await check(draft)).warnings[0].remedies[0].changes).toEqual([
      { path: ['machine', 'cores'] },
      { path: ['machine', 'coherence', 'kind'] },
    ]);
  });

  it('shows an overridden preset with its override, even if the saved plan does not record it', async () => {
    const folder = newFolder();
    const { api } = openTestLab(folder);
    const draft = { workload, machine: { cores: 16 }, sweep };
    const id = await api.start(draft);
    await api.pause(id);
    const shown = async () => {
      const { rows, warnings } = await api.sweep(id);
      return [rows.map((row) => settingOf(row, 'preset')), warnings.length];
    };
    const expected = [['single-core with cores 16', 'bus-4 with cores 16'], 1];
    expect(await shown()).toEqual(expected);

    const store = new Store(join(folder, 'library.db'));
    const points = sweep.preset.map((preset) => ({ settings: { preset }, baseline: null }));
    store.batches.setPlan(id, { draft, invalid: [], points }, 2);
    store.close();
    expect(await shown()).toEqual(expected);
  });

  it("names the schemes that took the place of a preset's own", async () => {
    const { rows } = await saved({ schemes: ['parity'], sweep: { preset: ['argus'] } });
    expect(rows.map(({ name }) => name)).toEqual([
      'preset argus, schemes none',
      'preset argus, schemes parity',
    ]);
  });
});

describe('a setting or site that only some combinations have', () => {
  it("varies a scheme's setting where the scheme is, and runs the others once", async () => {
    const sweep = { 'schemes.safetynet.interval': [20_000, 50_000], schemes: [['safetynet'], ['revive']] };
    const { rows, invalid } = await saved({
      machine: TWO_NODES,
      schemes: [],
      sweep: { ...sweep, 'machine.cores': [8] },
    });
    expect(invalid).toEqual([]);
    expect(
      rows.map(({ settings, experiment }) => [
        settings.schemes,
        settings['schemes.safetynet.interval'],
        experiment.schemes[0]?.id,
      ]),
    ).toEqual([
      ['none', undefined, undefined],
      ['safetynet', '20000', 'safetynet'],
      ['revive', undefined, 'revive'],
      ['safetynet', '50000', 'safetynet'],
    ]);
    expect(rows[3].experiment.schemes[0].interval).toBe(50_000);
    expect(rows.slice(1).map(({ baseline }) => baseline)).toEqual(Array(3).fill(rows[0].id));
  });

  it("strikes a campaign's site where it exists, and offers every combination's sites", async () => {
    const draft = {
      machine: { cores: 1 },
      campaign: { trials: 4, sites: ['l1d.data', 'ecc.l1d.data'] },
      sweep: { schemes: ['ecc', 'parity'] },
    };
    const { rows, invalid, warnings } = await saved(draft);
    expect(invalid).toEqual([]);
    expect(rows.map(({ settings, experiment }) => [settings.schemes, experiment.campaign.sites])).toEqual([
      ['none', ['l1d.data']],
      ['ecc', ['l1d.data', 'ecc.l1d.data']],
      ['parity', ['l1d.data']],
    ]);
    expect(warnings).toEqual([expect.stringContaining('not every combination has ecc.l1d.data')]);
    expect((await check(draft)).sites.map(({ id }) => id)).toEqual(
      expect.arrayContaining(['ecc.l1d.data', 'parity.l1d.data']),
    );
  });

  it('does the same for a scripted fault in a part that some machines lack', async () => {
    const faults = ['l2.data', 'l1d.data'].map((site) => ({ site, index: 0, cycle: 5 }));
    const { rows } = await saved({ faults, sweep: { 'machine.l2.size': [0, '64 KiB'] } });
    expect(rows.map(({ experiment }) => experiment.faults.map(({ site }) => site))).toEqual([
      ['l1d.data'],
      ['l2.data', 'l1d.data'],
    ]);
  });

  it('still refuses a site that none has, and never trims the sites that name a row', async () => {
    const schemes = ['ecc', 'parity'];
    const { problems } = await check({
      campaign: { sites: ['l1d.data', 'ecc.l1d.dta'] },
      sweep: { schemes },
    });
    expect(problems).toEqual([
      { path: ['campaign', 'sites', 1], message: expect.stringContaining('the nearest is "ecc.l1d.data"') },
    ]);
    const { size } = await check({
      campaign: {},
      sweep: { schemes, 'campaign.sites': [['memory', 'ecc.l1d.data']] },
    });
    expect(size.invalid.map(({ settings }) => settings.schemes)).toEqual(['parity']);
  });

  it('sizes by a swept margin in place of the trials', async () => {
    const { size } = await check({ campaign: { trials: 10 }, sweep: { 'campaign.margin': ['5%'] } });
    expect(size.trials).toBe(385);
  });

  it('says which change to the machine would let a left-out scheme run', async () => {
    const { size } = await check({ sweep: { schemes: ['ecc', 'revive'] } });
    expect(size.invalid[0].fix).toMatchObject({ 'machine.coherence.kind': 'directory' });
  });
});

describe('a bad swept value', () => {
  it.each([
    [{ sweep: { 'machine.cores': ['0'] } }, ['sweep', 'machine.cores']],
    [{ sweep: { seed: [1], 'Machine.L1D.size': ['48 KiB'] } }, ['sweep', 'Machine.L1D.size']],
    [{ schemes: ['parity', 'ecc'], sweep: { 'schemes.ecc.word': ['7'] } }, ['sweep', 'schemes.ecc.word']],
    [
      { faults: [{ site: 'core.pc', cycle: 1 }], sweep: { 'faults[0].cycle': ['2,500'] } },
      ['sweep', 'faults[0].cycle'],
    ],
    [{ sweep: { 'machine.l1d.ways': [3] } }, ['sweep']],
    [{ machine: { l1d: { ways: 3 } }, sweep: { seed: [1, 2] } }, ['machine', 'l1d', 'size']],
  ])('in %j is blamed on %j', async (draft, path) => {
    expect((await check(draft)).problems.map((problem) => problem.path)).toEqual([path]);
  });

  it('is refused beside good ones while it is being typed, and left out in a file', async () => {
    const draft = { sweep: { 'machine.memory.latency': ['100', '2,500'], 'machine.l1d.ways': [2, 3] } };
    expect((await check(draft, { isStrict: true })).problems).toEqual([
      { path: ['sweep', 'machine.memory.latency'], message: expect.stringContaining('"2,500" is ambiguous') },
    ]);
    expect((await check(draft)).size).toMatchObject({ runs: 1, invalid: { length: 3 } });
  });
});

describe('a sweep that can make no difference', () => {
  const offered = async (draft) =>
    (await check(draft)).warnings.map(({ message, remedies }) => [message, remedies[0].label]);
  const seed = [1, 2];

  it.each([
    [{ sweep: { seed } }, /^Main memory › Jitter is 0/, 'Set Main memory › Jitter to 10 cycles'],
    [
      { sweep: { 'machine.core.rob': [32, 64] } },
      /^varying Core › Reorder buffer has no effect while Core › Model is In-order$/,
      'Set Core › Model to Out-of-order',
    ],
    [
      { sweep: { 'machine.l2.ways': [2, 4] } },
      /while Private L2 is off$/,
      'Set Private L2 › Size to 256 KiB',
    ],
    [{ sweep: { 'machine.spares': [0, 1] } }, /no scheme recovers/, 'Stop varying Spares'],
    [
      { campaign: {}, sweep: { 'campaign.delay': [1, 2] } },
      /none of the campaign's sites/,
      'Stop varying Campaign › Delay',
    ],
  ])('%j is warned of', async (draft, message, label) => {
    expect(await offered(draft)).toEqual([[expect.stringMatching(message), label]]);
  });

  it.each([
    { machine: { memory: { jitter: 1 } }, sweep: { seed } },
    { machine: { l1d: { replacement: 'random' } }, sweep: { seed } },
    { campaign: {}, sweep: { seed } },
    { sweep: { 'machine.core.model': ['in-order', 'out-of-order'], 'machine.core.rob': [32, 64] } },
  ])('is not what %j is', async (draft) => {
    expect(await offered(draft)).toEqual([]);
  });
});

it('says afterwards which setting changed nothing', FULL, async () => {
  const { api, finished } = openTestLab(newFolder());
  const sweep = { 'machine.frequency': [500, 1000], 'machine.memory.latency': [50, 100] };
  const { id } = await finished(await api.start({ workload, machine: { cores: 1 }, sweep }));
  expect((await api.sweep(id)).warnings).toEqual(['every value of Clock gave the same cycles and outcome']);
});

it('warns on the command line, with the line and the flag that mends it', FULL, async () => {
  const file = 'workload: { name: sha, size: test }\nmachine:\n  cores:\nsweep:\n  seed: [2,500]\n';
  const cli = commandLine(newFolder({ 'a.yaml': file }));
  const { errors, exitCode } = await cli.call('run', 'a.yaml', '--dry-run');
  expect(exitCode).toBe(0);
  expect(errors).toMatch(/a\.yaml, line 5: "2,500" is read as 2 and 500/);
  expect(errors).toMatch(/warning: a\.yaml, line 3: Cores has no value, so it is taken as 4 cores/);
  expect(errors).toMatch(/warning: a\.yaml, line 5: .*Jitter is 0.*\n.*: --set machine\.memory\.jitter=10\n/);

  const late = ['--set', 'sweep=', '--set', 'campaign.window.from=1e9'];
  expect(await cli.call('run', 'a.yaml', '--dry-run', ...late)).toMatchObject({
    exitCode: 2,
    errors: expect.stringContaining('the run lasts only'),
  });
});

it('gives a saved run the machine of --preset', FULL, async () => {
  const cli = commandLine(newFolder());
  const { id } = await cli.json(
    'run',
    '--workload',
    'sha',
    '--set',
    'workload.size=test',
    '--set',
    'schemes=[ecc]',
  );
  expect(await cli.json('run', '--from', id, '--preset', 'single-core')).toMatchObject({
    name: 'sha test, 1 core, ecc',
    experiment: { preset: 'single-core', machine: { cores: 1 } },
  });
});
