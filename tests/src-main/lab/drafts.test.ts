/** How the lab reads a draft that is ambiguous, half right, or late; and how it keeps drafts. */
import { existsSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dispatchCloned } from '../../../src-main/reply.ts';
import { resolveExperiment } from '../../../src-sim/experiments/experiment.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { elfPathOf } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const workload = { name: 'sha', size: 'test' };
const open = (files) => openTestLab(newFolder(files), ':memory:').api;
const check = (draft, options) => open().check({ workload, ...draft }, options);
const messagesOf = (found) => found.map(({ message }) => message);

describe('a margin', () => {
  it.each([
    ['0.2', 0.2, '20% or 0.2%', ['Use 20%', 'Use 0.2%']],
    ['0.5', 0.005, '0.5% or 50%', ['Use 0.5%']],
  ])(
    'of %s keeps its meaning in a file, with a warning, and is refused in a form',
    async (margin, taken, readings, labels) => {
      const { experiment, warnings } = await check({ campaign: { margin } });
      expect(experiment.campaign.margin).toBe(taken);
      expect(messagesOf(warnings)).toEqual([
        expect.stringContaining(`could mean ${readings}, and is read as`),
      ]);
      const { problems } = await check({ campaign: { margin } }, { isStrict: true });
      expect(problems).toMatchObject([
        { path: ['campaign', 'margin'], remedies: labels.map((label) => ({ label })) },
      ]);
      const swept = await check(
        { campaign: {}, sweep: { 'campaign.margin': ['5%', margin] } },
        { isStrict: true },
      );
      expect(swept.problems[0].remedies[0].changes[0].value).toEqual(['5%', readings.split(' ')[0]]);
    },
  );

  it.each([
    ['0.2%', 0.002],
    ['2', 0.02],
    ['0.01', 0.01],
    [0.2, 0.2],
  ])('of %j has one meaning', async (margin, taken) => {
    expect(await check({ campaign: { margin } }, { isStrict: true })).toMatchObject({
      experiment: { campaign: { margin: taken } },
      warnings: [],
    });
  });

  it('is saved with its % sign, and reads back the same', async () => {
    for (const margin of [0.2, 0.07, 0.0123, 0.0005]) {
      const { file } = await open().writeDraft({ workload, campaign: { margin } });
      expect(file).toMatch(/margin: [\d.]{1,4}%\n/);
      const api = open({ 'a.yaml': file });
      const { draft, warning } = await api.openDraft('a.yaml');
      expect([resolveExperiment(draft).campaign.margin, warning]).toEqual([margin, undefined]);
    }
  });
});

describe('an empty value', () => {
  it.each([
    [{ machine: { cores: null } }, /^Cores has no value, so it is taken as 4 cores/],
    [{ preset: 'torus-16', machine: { Cores: null } }, /taken as 16 cores/],
    [{ schemes: [{ id: 'ecc', word: null }] }, /has no value, so it is taken as 64/],
    [{ machine: { l1d: null } }, /^L1 data cache has no value, so its defaults apply/],
    [{ faults: [{ site: 'core.pc', cycle: 1, bit: null }] }, /^Fault 1 › bit has no value/],
    [{ sweep: { 'machine.cores': [2, null] } }, /^Cores is swept over an empty value/],
  ])('in %j still runs, with a warning', async (draft, message) => {
    const { problems, warnings } = await check(draft);
    expect([problems, messagesOf(warnings)]).toEqual([[], [expect.stringMatching(message)]]);
  });

  it('needs no warning where it means none', async () => {
    expect((await check({ name: null, faults: null, schemes: null })).warnings).toEqual([]);
  });

  it('is told of, with its line, when the file is opened', async () => {
    const api = open({
      'a.json': '{ "workload": "sha",\n"machine": { "cores": null }, "sweep": {"seed":[2,500]} }',
    });
    expect((await api.openDraft('a.json')).warning).toMatch(/^a\.json, line 2: Cores has no value[^\n]*$/);
  });
});

it('warns of two input files of one name', async () => {
  const api = open();
  const upload = async () => api.upload(await api.beginUpload(), 'data.txt', '');
  const files = [await upload(), await upload()];
  const { warnings } = await api.check({ workload: { elf: elfPathOf('sha'), files } });
  expect(warnings[0].remedies[0].changes[0].value).toEqual([files[1]]);
});

it.each([
  { faults: [{ site: 'core.pc', cycle: '120,000' }] },
  { campaign: { trials: 'many' } },
  { seed: 'x', sweep: { 'machine.cores': [] } },
])("gives the machine's sites although %j is wrong", async (draft) => {
  const { problems, sites, built, experiment } = await check({
    machine: { cores: 2 },
    schemes: ['ecc'],
    ...draft,
  });
  expect([problems.length, experiment, built.machine.cores]).toEqual([1, undefined, 2]);
  expect(sites.map(({ id }) => id)).toContain('ecc.l1d.data');
});

describe('undefined', () => {
  it('means over a structured clone what it means in JSON', async () => {
    const args = [{ a: undefined, b: [undefined, NaN, { c: undefined }] }, undefined, 1];
    const echo = { echo: (...values) => values };
    expect((await dispatchCloned(echo, 'echo', args)).value).toStrictEqual(JSON.parse(JSON.stringify(args)));
    expect((await dispatchCloned(echo, 'echo', [Uint8Array.of(1)])).value).toStrictEqual([Uint8Array.of(1)]);
  });

  it('is an absent key to a script too', () => {
    expect(resolveExperiment({ workload: { ...workload, elf: undefined } })).toEqual(
      resolveExperiment({ workload }),
    );
  });
});

describe('a cycle past the end of the run', () => {
  const machine = { cores: 1 };

  it("stops a campaign, and only from the run's last cycle on", async () => {
    const api = open();
    const foresee = (from) => api.foresee({ workload, machine, campaign: { window: { from } } });
    const { problems } = await foresee(1e9);
    expect(problems).toMatchObject([{ path: ['campaign', 'window', 'from'] }]);
    const cycles = Number(/lasts only ([\d,]+) cycles/.exec(problems[0].message)[1].replaceAll(',', ''));
    expect(await foresee(cycles - 1)).toEqual({ problems: [], warnings: [] });
  });

  it('is judged as the campaign itself judges it, in the region of interest too', FULL, async () => {
    const { api, finished } = openTestLab(newFolder());
    const { region } = (await finished(await api.start({ workload, machine }))).result;
    for (const [past, status] of [
      [-1, 'done'],
      [0, 'failed'],
    ]) {
      const campaign = { trials: 1, window: { from: region.end - region.start + past } };
      const draft = { workload, machine, measure: 'region', campaign };
      expect((await api.foresee(draft)).problems.length).toBe(past + 1);
      expect((await finished(await api.start(draft))).status).toBe(status);
    }
  });

  it('is a warning for a scripted fault, with a cycle at which it strikes', FULL, async () => {
    const { api, finished } = openTestLab(newFolder());
    const faultsAt = (...cycles) => cycles.map((cycle) => ({ site: 'core.register', index: 5, cycle }));
    const { problems, warnings } = await api.foresee({ workload, machine, faults: faultsAt(10, 1e9) });
    expect([problems, warnings.map(({ path }) => path)]).toEqual([[], [['faults', 1, 'cycle']]]);
    const faults = faultsAt(warnings[0].remedies[0].changes[0].value);
    expect((await finished(await api.start({ workload, machine, faults }))).result.faults[0].strikes).toBe(1);
  });

  it('is a warning where only some of a sweep is late', FULL, async () => {
    const found = await open().foresee({
      workload,
      machine,
      campaign: {},
      sweep: { 'campaign.window.from': [0, 5, 1e9] },
    });
    expect(found).toEqual({
      problems: [],
      warnings: [
        {
          path: ['sweep', 'campaign.window.from'],
          message: expect.stringMatching(/^in 1 of 3 combinations/),
        },
      ],
    });
  });
});

describe('kept drafts', () => {
  it('are one for each tab, and a new tab goes on from the latest', async () => {
    const home = newFolder();
    const { api } = openTestLab(home);
    const path = await api.upload(await api.beginUpload(), 'a.elf', '');
    utimesSync(dirname(path), 0, 0);
    await api.keepWork({ path }, 'first');
    await api.keepWork({ name: 'other' }, 'second');

    const later = openTestLab(home).api;
    expect(
      await Promise.all(['first', 'second', 'third', undefined].map((tab) => later.keptWork(tab))),
    ).toEqual([{ path }, ...Array(3).fill({ name: 'other' })]);
    expect(existsSync(path)).toBe(true);
    await expect(api.keepWork({}, '../a')).rejects.toThrow("a tab's name");
  });

  it('are at most 20', async () => {
    const api = open();
    for (let tab = 0; tab < 23; tab++) await api.keepWork({}, `t${tab}`);
    expect((await api.listKeptWork()).length).toBe(20);
  });
});

describeWith(['riscv64-unknown-elf-gcc'], 'a header that is uploaded again', () => {
  it('takes the place of the one that came with its source', FULL, async () => {
    const api = open();
    const first = await api.beginUpload();
    const main = await api.upload(first, 'main.c', btoa('#include "n.h"\nint main(void) { return 0; }\n'));
    await api.upload(first, 'n.h', btoa('#error the old header\n'));
    const header = await api.upload(await api.beginUpload(), 'n.h', btoa('#error the new header\n'));
    expect((await api.compile([main, header], [])).diagnostics).toMatch(
      /^n\.h:1:2: error: #error the new header/m,
    );
  });
});
