/** Campaigns by precision in the lab. Each must equal what `runCampaign` gives in one piece, in this process. */
import { execFile } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { runCampaign } from '#simulator';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it, vi } from 'vitest';
import { pair, SMALL_CACHES } from '../../src-sim/experiments/campaign/programs.ts';
import { CROSS_GCC } from '../../support/assembly.ts';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { randomFrom } from '../../support/random.ts';
import { inputsOf } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const { PATH } = process.env;
const STORAGE = ['core.register', 'core.pc', 'l1d.*', 'l1i.data', 'memory'];
const draftOf = (campaign, more = {}) => ({
  workload: { elf: 'program.elf' },
  machine: SMALL_CACHES,
  campaign: { sites: STORAGE, ...campaign },
  ...more,
});
const FINE = draftOf({ precision: '0.5%' });
const SWEEP = draftOf({ relativePrecision: '15%' }, { sweep: { schemes: [['ecc'], ['parity']] } });
const folderWith = (draft = {}) =>
  newFolder({ 'program.elf': pair(), 'campaign.json': JSON.stringify(draft) });

const known = new Map();
function scripted(draft, options) {
  const key = JSON.stringify([draft, options]);
  if (!known.has(key)) known.set(key, runCampaign(draft, inputsOf(pair()), options));
  return known.get(key);
}

async function expectAs(api, id, expected) {
  const { run, summary, census, headline, method } = await api.campaign(id);
  expect(run).toMatchObject({ status: 'done', finished: expected.finished, planned: expected.finished });
  expect(await api.trials(id, { limit: 100_000 })).toEqual(expected.trials);
  expect(expected).toMatchObject({ ...summary, census, headline, method });
}

async function expectSweepAs(api, id, goal = SWEEP.campaign) {
  const { run, rows } = await api.sweep(id);
  const baseline = scripted(draftOf(goal));
  expect([run.status, rows.length]).toEqual(['done', 3]);
  await expectAs(api, rows[0].run.id, baseline);
  for (const { run: row } of rows.slice(1))
    await expectAs(api, row.id, scripted(draftOf(goal, { schemes: row.schemes }), { baseline }));
  return rows;
}

const tableOf = async (api, id, table) =>
  JSON.parse((await api.exportTable({ ids: [id], table, format: 'json' })).text);
const sumOf = (items, of) => items.reduce((sum, item) => sum + of(item), 0);
const fails = ({ outcome }) => ['due', 'sdc', 'crash', 'hang'].includes(outcome);

describeWith([CROSS_GCC], 'a campaign by precision', () => {
  const finishedOf = async (api, id) => (await api.getRun(id)).finished;

  it('is the same on two workers that are killed, and weights all that it gives out', async () => {
    const { api, children, finished } = openTestLab(folderWith());
    const random = randomFrom(1);
    const id = await api.start(FINE, { workers: 2 });
    for (const mark of [0, 1, 200]) {
      await expect.poll(() => finishedOf(api, id), PATIENTLY).toBeGreaterThanOrEqual(mark);
      await sleep(random.below(100));
      random.pick(children.slice(-2)).kill('SIGKILL');
    }
    await finished(id);
    expect(children.length).toBeGreaterThan(2);
    const expected = scripted(FINE);
    await expectAs(api, id, expected);

    const failure = expect.closeTo(expected.storage.shares.failure.value, 12);
    const weightOfFailures = (items) => sumOf(items.filter(fails), ({ weight }) => weight);
    expect(weightOfFailures(await tableOf(api, id, 'trials'))).toEqual(failure);
    for (const by of ['site', 'time', 'bit'])
      expect(weightOfFailures(await api.breakdown(id, by))).toEqual(failure);
    expect(sumOf(expected.trials, ({ weight }) => weight)).toBeCloseTo(expected.storage.liveShare, 12);
    expect(await tableOf(api, id, 'runs')).toMatchObject([
      { share_failure: failure, stopped_by: 'precision' },
    ]);
    expect((await tableOf(api, id, 'sites')).map((row) => row.live_share)).toEqual(
      expected.sites.map(({ liveShare }) => liveShare ?? null),
    );
    const memory = (await tableOf(api, id, 'census')).filter(({ site }) => site === 'memory');
    const liveBitCycles = sumOf(memory, (row) => row.live_bits * (row.to_cycle - row.from_cycle));
    expect(liveBitCycles / expected.census.sites.memory.live).toBeCloseTo(1, 4);
    const steps = await api.convergence(id);
    expect(steps.at(-1)).toMatchObject({ trials: expected.finished, precision: expected.precision });
    expect(steps.at(-2).precision.reached).toBeGreaterThan(0.005);
  });

  it('is the same on one worker, when the application is killed and it is resumed', FULL, async () => {
    const folder = folderWith(FINE);
    const [cli, { api }] = [commandLine(folder), openTestLab(folder)];
    let application = cli.launch(['run', 'campaign.json', '--workers', '1']);
    await expect.poll(async () => (await api.listRuns()).total, PATIENTLY).toBe(1);
    const [{ id }] = (await api.listRuns()).runs;
    for (const mark of [1, 300]) {
      await expect.poll(() => finishedOf(api, id), PATIENTLY).toBeGreaterThanOrEqual(mark);
      await application.stop('SIGKILL');
      if (mark === 1) expect((await api.getRun(id)).status).toBe('interrupted');
      application = cli.launch(['resume', id, '--workers', '1']);
    }
    expect(await application.ended).toBe(0);
    await expectAs(api, id, scripted(FINE));
    expect(application.printed.output).toMatch(/That meets ±0\.5%[^]*live \(AVF at most\)[^]*Method/);
    const { trials, storage, precision, census } = scripted(FINE);
    expect(await cli.json('show', id)).toMatchObject({ trials, storage, precision, census });
  });

  it('says what it reached at its budget, and is extended, in another library, to what it would have been', async () => {
    const here = openTestLab(folderWith());
    const id = await here.api.start(draftOf({ precision: '1%', budget: 30 }), { accelerate: false });
    await here.finished(id);
    const { headline, warnings, summary } = await here.api.campaign(id);
    expect(summary.precision).toMatchObject({ stoppedBy: 'budget', budget: 30 });
    expect(headline).toMatch(/The budget of 30 trials gave ±[\d.]+%, and not ±1%\.$/);
    expect(warnings).toEqual([
      expect.stringContaining('it stopped at its budget of 30 trials, having reached ±'),
    ]);

    const bundle = Buffer.from((await here.api.exportBundle([id])).piece, 'base64');
    expect(JSON.parse(strFromU8(unzipSync(bundle)['manifest.json'])).version).toBe(2);
    const { api, finished } = openTestLab(newFolder({ 'work.faultline': bundle }));
    await api.importBundle('work.faultline');
    expect((await api.campaign(id)).summary).toEqual(summary);

    await expect(api.proceed(id, { trials: 500 })).rejects.toThrow(
      'give a finer precision or a larger budget',
    );
    await expect(api.proceed(id, { budget: 29 })).rejects.toThrow('give at least 30');
    await expect(api.proceed(id, { precision: '0' })).rejects.toThrow('a precision of 0');
    await expect(api.proceed(id, { precision: '0.5' })).rejects.toThrow('write it with a % sign');
    await api.proceed(id, { budget: '20000' });
    await finished(id);
    await expectAs(api, id, scripted(draftOf({ precision: '1%' })));
    await api.proceed(id, { precision: '0.5%', budget: scripted(FINE).precision.budget });
    await finished(id);
    await expectAs(api, id, scripted(FINE));
  });

  it('cannot be made of one with equal trials, whose bundle 0.1.0 can still import', async () => {
    const { api, finished } = openTestLab(folderWith());
    const { id } = await finished(await api.start(draftOf({ trials: 7 })));
    await expect(api.proceed(id, { precision: '1%' })).rejects.toThrow('run it again with a precision');
    await expect(tableOf(api, id, 'census')).rejects.toThrow('there is no census here');
    await expectAs(api, id, scripted(draftOf({ trials: 7 })));
    const bundle = Buffer.from((await api.exportBundle([id])).piece, 'base64');
    expect(JSON.parse(strFromU8(unzipSync(bundle)['manifest.json'])).version).toBe(1);
  });

  it.each([
    [{ sites: ['l1d.data', 'core.result', 'message.drop'], precision: '10%' }, {}],
    [{ width: 2, precision: '3%' }, {}],
    [{ model: 'stuck-at-1', precision: '5%' }, {}],
    [{ meanInterval: 4000, precision: '10%' }, {}],
    [{ precision: '10%' }, { detector: { kind: 'assumed' } }],
  ])('reaches its precision with %j %j', FULL, async (campaign, more) => {
    const { api, finished } = openTestLab(folderWith());
    const { id } = await finished(await api.start(draftOf(campaign, more)));
    const expected = scripted(draftOf(campaign, more));
    await expectAs(api, id, expected);
    expect(expected.precision.stoppedBy).toBe('precision');
    expect(expected.headline.includes('core.result')).toBe('sites' in campaign);
    expect(expected.method.includes('A census')).toBe('sites' in campaign);
  });

  it(
    'in a sweep, is relative to the baseline, tells ECC from it, and is extended as a whole',
    FULL,
    async () => {
      const { api, finished } = openTestLab(folderWith());
      const coarse = { ...SWEEP, campaign: { ...SWEEP.campaign, relativePrecision: '40%' } };
      const { id } = await finished(await api.start(coarse));
      await expectSweepAs(api, id, coarse.campaign);
      await api.proceed(id, { relativePrecision: '15%' });
      await finished(id);
      const [none, ecc] = await expectSweepAs(api, id);
      expect(ecc.precision.totals).toMatchObject([{ isAgainstBaseline: true }]);
      expect(ecc.storage.expectedFailures.high).toBeLessThan(none.storage.expectedFailures.low);
      expect((await api.sweep(id)).draft.campaign).toEqual(SWEEP.campaign);
    },
  );

  it('when swept, takes the place of a number of trials', async () => {
    const { api } = openTestLab(folderWith());
    const swept = (campaign, sweep) => api.check(draftOf(campaign, { sweep }));
    expect((await swept({ trials: 5 }, { 'campaign.precision': ['2%', '5%'] })).size).toMatchObject({
      campaigns: 2,
      isByPrecision: true,
    });
    expect((await swept({ precision: '1%', budget: 99 }, { 'campaign.trials': [5, 6] })).size.trials).toBe(
      11,
    );
  });

  it('is given a time at each level of the wizard', FULL, async () => {
    const { api } = openTestLab(folderWith());
    const { forecast, levels, seconds } = await api.estimate(FINE);
    expect(seconds).toBe(forecast.seconds);
    expect(levels.map(({ trials }) => trials)).toEqual(
      levels.map(({ trials }) => trials).toSorted((a, b) => a - b),
    );
    expect([forecast.trials > levels[1].trials, forecast.trials < levels[2].trials]).toEqual([true, true]);
    expect(forecast.mostSeconds).toBeGreaterThanOrEqual(seconds);
  });

  const runShard = (folder, shard) =>
    promisify(execFile)('/bin/sh', [join(folder, 'job.sh'), shard], { env: { PATH } });

  it(
    'in a job folder, is shared by shards that run together, and a late shard finds it done',
    FULL,
    async () => {
      vi.stubEnv('PATH', '');
      const { api } = openTestLab(folderWith());
      const { id, folder, shards } = await api.submit(SWEEP, { shards: 6 });
      await Promise.all([5, 2].map((shard) => runShard(folder, shard)));
      const files = readdirSync(join(folder, 'results'));
      await runShard(folder, 0);
      expect(readdirSync(join(folder, 'results'))).toEqual(files);
      const collected = await Promise.all([api.collect(id), api.collect(id)]);
      expect(collected[1]).toMatchObject({ collected: shards, failed: [], command: null });
      await expectSweepAs(api, id);
    },
  );

  it(
    'in a job folder, survives a dead shard and a damaged file, and can be finished here',
    FULL,
    async () => {
      vi.stubEnv('PATH', '');
      const { api, finished } = openTestLab(folderWith());
      const { id, folder } = await api.submit(FINE, { shards: 2 });
      const fileOf = (from) =>
        join(folder, 'results', `${id}-site${scripted(FINE).sites.length - 1}-${from}.jsonl`);
      writeFileSync(`${fileOf(4)}.claim`, 'a shard that was killed');
      await runShard(folder, 1);
      writeFileSync(fileOf(40), 'spoilt');
      const partly = await api.collect(id);
      expect(partly.failed).toEqual([{ shard: 0, reason: expect.stringContaining('cut short or garbled') }]);
      const { run, census } = await api.campaign(id);
      expect([run.status, run.finished > 40, census]).toEqual(['submitted', true, scripted(FINE).census]);

      const there = openTestLab(newFolder());
      await runShard(folder, 0);
      expect(await there.api.collectFolder(folder)).toMatchObject({ collected: 2, failed: [] });
      await expectAs(there.api, id, scripted(FINE));

      rmSync(folder, { recursive: true });
      await api.proceed(id);
      await finished(id);
      await expectAs(api, id, scripted(FINE));
    },
  );

  it('is refused by runCampaign if it is absent, or names a site that the machine lacks', () => {
    expect(() => scripted({ workload: 'fft' })).toThrow('there is none; add one');
    expect(() => scripted(draftOf({ precision: '1%', sites: ['l1d.dta'] }))).toThrow(
      'the nearest is "l1d.data"',
    );
  });
});
