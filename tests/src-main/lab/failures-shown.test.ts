/** No view, report or export hides a failure. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { resultRows } from '../../../src-main/cli/report.ts';
import { assemble, CROSS_GCC, wait } from '../../support/assembly.ts';
import { commandLine } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const base = { workload: { elf: 'a.elf' }, machine: { cores: 1 } };

/** Prints the OR of twelve registers that hold 0, so a flip in any of them is infinitely wrong. */
const zeros = (exitCode = 0) =>
  assemble(`${wait(3000)}
    ${Array.from({ length: 11 }, (_, i) => `or s0, s0, s${i + 1}`).join('; ')}
    print s0; li s0, ${exitCode}; exit s0`);

function labWith(elf) {
  const folder = newFolder({ 'a.elf': elf });
  const { api, finished } = openTestLab(folder);
  const save = async (draft) => finished(await api.start({ ...base, ...draft }, { workers: 1 }));
  const exported = async (id, table, format = 'json') =>
    (await api.exportTable({ ids: [id], table, format })).text;
  return { api, folder, save, exported };
}

describeWith([CROSS_GCC], 'results', () => {
  it('of a sweep count failures at every site, and its experiments that failed', async () => {
    const { api, save, exported } = labWith(zeros());
    const sites = ['l1d.data', 'core.dead', 'message.drop'];
    const sweep = await save({ campaign: { trials: 6, sites }, sweep: { 'limits.cycles': [1e6, 1000] } });
    expect(sweep).toMatchObject({ status: 'done', finished: 2, failedExperiments: 1 });
    const { rows, warnings } = await api.sweep(sweep.id);
    expect(warnings[0]).toBe('1 of its 2 experiments failed, and gave no result');

    const { id } = rows[0].run;
    const failed = (await api.trials(id)).filter(({ outcome }) => outcome !== 'masked').length;
    expect(failed).toBeGreaterThan(0);
    expect(rows[0]).toMatchObject({ pooled: { judged: 6, failed }, outsideStorage: { judged: 4, failed } });
    expect(JSON.parse(await exported(sweep.id, 'runs'))).toMatchObject([
      {
        share_failure: 0,
        failed_trials: failed,
        failed_outside_storage: failed,
        pooled_share_failure: failed / 6,
      },
      { status: 'failed', pooled_share_failure: null, error_message: expect.stringContaining('hang') },
    ]);
    expect((await api.compare([id])).warnings.join()).toContain(`leave out ${failed} failed trial`);
    expect((await api.campaign(id)).faultModels).toEqual([
      { sites: ['l1d.data'], text: 'flip of one bit' },
      { sites: ['core.dead'], text: 'a core stops for good; its caches still answer' },
      { sites: ['message.drop'], text: 'the next message is lost' },
    ]);
  });

  it('describe the fault at each site by the settings that the site takes', FULL, async () => {
    const { api, save } = labWith(zeros());
    const { id } = await save({
      schemes: ['self-checking-multiplier'],
      campaign: {
        trials: 1,
        sites: ['core.register', 'core.result', 'multiplier.gate', 'core.dead', 'message.delay'],
        ...{ model: 'stuck-at-1', width: 2, duration: 50, leg: 'data', delay: 9 },
      },
    });
    expect((await api.campaign(id)).faultModels.map(({ text }) => text)).toEqual([
      'stuck-at-1 of up to 2 adjacent bits, lasting 50 cycles',
      'stuck-at-1 of 2 adjacent bits, lasting 50 cycles',
      'stuck-at-1 of 2 adjacent wires, lasting 50 cycles',
      'a core stops for good; its caches still answer',
      expect.stringMatching(
        /^the next message arrives late.*lasting 50 cycles, in data messages, with a delay of 9 cycles$/,
      ),
    ]);
  });

  it('warn of an overhead against a corrupted run, and keep its infinite error', async () => {
    const { api, save } = labWith(zeros());
    const sweep = await save({
      faults: [{ site: 'core.register', index: 9, bit: 0, cycle: 1000 }],
      sweep: { schemes: [[{ id: 'ecc', arrays: ['core.register'] }]] },
    });
    const { rows, warnings } = await api.sweep(sweep.id);
    const ids = rows.map(({ run }) => run.id);
    expect(rows.map(({ run }) => run.outcome)).toEqual(['sdc', 'recovered']);
    expect(warnings).toEqual([expect.stringMatching(/^in 1 overhead, .* wrong result/)]);
    expect((await api.compare(ids)).warnings).toEqual([
      expect.stringMatching(/^The baseline, .* wrong result/),
    ]);
    expect((await api.compare(ids.toReversed())).warnings).toEqual([
      expect.stringMatching(/^The result is wrong/),
    ]);
    expect((await api.getRun(ids[0])).result.corruption.largestRelativeError).toBe(Infinity);
  });

  it('say that a program exited with 1, in lists, sweeps, campaigns and reports', FULL, async () => {
    const { api, folder, save } = labWith(zeros(1));
    const run = await save({});
    const campaign = await save({ campaign: { trials: 1 } });
    const sweep = await save({ sweep: { 'limits.cycles': [1e6, 1000] }, campaign: { trials: 1 } });
    expect((await api.listRuns()).runs.map(({ exitCode }) => exitCode)).toEqual([null, 1, 1]);
    for (const view of [
      await api.campaign(campaign.id),
      await api.sweep(sweep.id),
      await api.compare([run.id]),
    ])
      expect(view.warnings.join()).toContain('exits with code 1');
    const { output } = await commandLine(folder).call('list', 'runs');
    expect(output).toMatch(/sweep, done, 1 of 2, 1 failed[^]*completed, exit code 1/);
  });

  it(
    'keep an infinite error in JSON, CSV and a bundle, and give CSV a mark only on request',
    FULL,
    async () => {
      const { folder, save, exported } = labWith(zeros());
      const { id } = await save({ name: 'thèse', campaign: { trials: 20, sites: ['core.register'] } });
      const cli = commandLine(folder);
      const wrong = (await cli.json('show', id)).trials.find(({ outcome }) => outcome === 'sdc');
      expect(wrong).toMatchObject({ relativeError: Infinity, relativeTo: 'fault-free' });
      expect(JSON.parse(await exported(id, 'trials'))[wrong.index].relative_error).toBe(Infinity);
      expect(await exported(id, 'trials', 'csv')).toContain(',Infinity,FALSE,,fault-free,\n');

      await cli.call('export', id, '-o', 'all.faultline');
      const other = openTestLab(newFolder()).api;
      await other.importBundle(join(folder, 'all.faultline'));
      expect((await other.trials(id))[wrong.index]).toEqual(wrong);

      await cli.call('export', id, id, '-o', 'plain.csv');
      await cli.call('export', id, id, '--bom', '-o', 'marked.csv');
      const [plain, marked] = ['plain.csv', 'marked.csv'].map((name) => readFileSync(join(folder, name)));
      expect(String(plain)).toMatch(/^campaign,/);
      expect(marked).toEqual(Buffer.concat([Buffer.of(0xef, 0xbb, 0xbf), plain]));
      expect((await cli.call('export', id, '--bom', '--format', 'json')).errors).toContain('only CSV');
    },
  );

  it('keep an infinite error on the way back from a cluster', FULL, async () => {
    const { api } = labWith(zeros());
    const draft = { ...base, campaign: { trials: 20, sites: ['core.register'] } };
    const { id, folder } = await api.submit(draft, { shards: 1, isExport: true });
    await promisify(execFile)('/bin/sh', [join(folder, 'job.sh'), '0']);
    await api.collect(id);
    expect((await api.trials(id, { outcome: 'sdc' }))[0].relativeError).toBe(Infinity);
  });

  it('of faults at a rate count every run, on the command line too', FULL, async () => {
    const { api, folder, save } = labWith(zeros());
    const { id } = await save({
      campaign: { trials: 20, sites: ['core.dead'], meanInterval: 10_000 },
      sweep: { seed: [1] },
    });
    const [{ counts }] = (await api.sweep(id)).rows;
    expect([counts.hang > 0, counts['not-injected'] > 0]).toEqual([true, true]);
    expect((await commandLine(folder).call('show', id)).output).toMatch(
      new RegExp(` ${counts.hang} of 20 +${5 * counts.hang}% `),
    );
  });
});

it('marks the relative errors that 0.1.0 saved, and counts every run of its campaigns at a rate', async () => {
  const folder = newFolder({ 'library.db': readFileSync(join(ROOT, 'tests/fixtures/0.1.0/library.db')) });
  const { api } = openTestLab(folder);
  const ids = Object.fromEntries((await api.listRuns()).runs.map(({ name, id }) => [name, id]));
  const rows = JSON.parse(
    (await api.exportTable({ ids: [ids.Campaign], table: 'trials', format: 'json' })).text,
  );
  expect(new Set(rows.map((row) => `${row.relative_error !== null} ${row.relative_to}`))).toEqual(
    new Set(['true larger', 'false null']),
  );
  expect(resultRows((await api.getRun(ids.Corrupted)).result).join()).toContain(
    '0.0000658 times the larger of the two values, as Faultline 0.1.0',
  );

  const trials = await api.trials(ids['Stream of faults']);
  const share = (...outcomes) =>
    trials.filter(({ outcome }) => outcomes.includes(outcome)).length / trials.length;
  const { shares } = (await api.campaign(ids['Stream of faults'])).summary.pooled;
  expect(share('not-injected')).toBeGreaterThan(0);
  expect([shares.masked.value, shares.failure.value]).toEqual([
    share('masked'),
    share('due', 'sdc', 'crash', 'hang'),
  ]);
});
