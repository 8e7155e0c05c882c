/** Changing campaigns, sweeps and comparisons once they are saved. */
import { expect, it } from 'vitest';
import { pair, SMALL_CACHES } from '../../src-sim/experiments/campaign/programs.ts';
import { CROSS_GCC } from '../../support/assembly.ts';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const PROGRAM = { workload: { elf: 'program.elf' }, machine: SMALL_CACHES };
const ALONE = { workers: 1 };

function open() {
  const folder = newFolder({ 'program.elf': pair() });
  return { ...openTestLab(folder), folder };
}

describeWith([CROSS_GCC], 'saved work', () => {
  it('takes a smaller total after an extension was cancelled, and equals a campaign of that size', async () => {
    const { api, finished } = open();
    const draftOf = (trials) => ({ ...PROGRAM, campaign: { sites: ['core.register'], trials } });
    const id = await api.start(draftOf(5), ALONE);
    await finished(id);
    await api.proceed(id, { trials: 40_000, workers: 2 });
    await expect.poll(async () => (await api.getRun(id)).finished, PATIENTLY).toBeGreaterThan(5);
    await api.cancel(id);
    const total = (await api.trials(id, { limit: 40_000 })).at(-1).index + 1;
    await expect(api.proceed(id, { trials: total - 1 })).rejects.toThrow(`give at least ${total}`);
    expect((await api.getRun(id)).planned).toBe(40_000);
    await api.proceed(id, { trials: total, ...ALONE });
    const whole = await api.start(draftOf(total), ALONE);
    await finished(whole);
    const [lowered, expected] = [await api.campaign(id), await api.campaign(whole)];
    expect(lowered.run).toMatchObject({ status: 'done', planned: total, finished: total });
    expect([lowered.run.experiment, lowered.summary]).toEqual([expected.run.experiment, expected.summary]);
  });

  it('cancels a paused sweep with all that is in it', async () => {
    const { api, folder } = open();
    const id = await api.start({ ...PROGRAM, campaign: { trials: 40_000 }, sweep: { seed: [1, 2] } }, ALONE);
    await expect(openTestLab(folder).api.cancel(id)).rejects.toThrow('going in another Faultline');
    await api.pause(id);
    await expect(api.cancel((await api.sweep(id)).rows[0].run.id)).rejects.toThrow('part of a sweep');
    expect((await commandLine(folder).call('cancel', id.slice(0, 6))).exitCode).toBe(0);
    const { run, rows } = await api.sweep(id);
    expect([run, ...rows.map((row) => row.run)].map(({ status }) => status)).toEqual(
      Array(3).fill('cancelled'),
    );
  });

  it.each([
    ['plain settings', { trials: 2 }, { seed: [1, 2] }, ['seed 1', 'seed 2']],
    [
      'swept trials and raw rate',
      {},
      { 'campaign.trials': [2, 3], Campaign: { 'raw-fit': ['0.1'] } },
      Array(2).fill('campaign.trials 4, campaign.rawFit 0.5'),
    ],
    [
      'a swept margin',
      { margin: '25%' },
      { 'campaign.margin': ['25%', '24%'] },
      Array(2).fill('campaign.trials 4'),
    ],
    [
      'whole campaigns',
      undefined,
      {
        campaign: [
          { trials: 2, width: 1 },
          { trials: 3, width: 2 },
        ],
      },
      [1, 2].map((width) => `campaign {width: ${width}, trials: 4, rawFit: 0.5}`),
    ],
  ])(
    'relabels and repeats a sweep of %s with its new trials and raw rate',
    async (_, campaign, sweep, names) => {
      const { api } = open();
      const draft = { ...PROGRAM, ...(campaign && { campaign }), sweep };
      const stopped = async (id) => (await api.pause(id), api.sweep(id));
      const before = await stopped(await api.start(draft, ALONE));
      expect(before.draft).toEqual(draft);
      await api.setRawFit(before.rows[0].run.id, '0.5');
      await api.proceed(before.run.id, { trials: 4, ...ALONE });
      const after = await stopped(before.run.id);
      expect(after.rows.map(({ run }) => run.name)).toEqual(names);
      expect(
        after.rows.map(({ settings }) =>
          Object.entries(settings)
            .map((pair) => pair.join(' '))
            .join(', '),
        ),
      ).toEqual(names);
      expect(after.run.experiment.campaign).toMatchObject({ trials: 4, rawFit: 0.5 });

      const experiments = ({ rows }) =>
        Promise.all(rows.map(async ({ run }) => ({ ...(await api.getRun(run.id)).experiment, name: '' })));
      for (const repeat of [after.draft, await api.tidyDraft(after.draft)]) {
        const again = await stopped(await api.start(repeat, { inputsFrom: after.run.id, ...ALONE }));
        const [repeated, edited] = [await experiments(again), await experiments(after)];
        expect(repeated).toEqual(expect.arrayContaining(edited));
        expect(edited).toEqual(expect.arrayContaining(repeated));
      }
    },
  );

  it('does not count rows that an edit has made alike as more seeds', FULL, async () => {
    const { api, finished } = open();
    const sweep = { 'campaign.rawFit': [0.1, 1], seed: [1, 2] };
    const id = await api.start({ ...PROGRAM, campaign: { trials: 1 }, sweep }, ALONE);
    await finished(id);
    await api.setRawFit((await api.sweep(id)).rows[0].run.id, 0.5);
    expect((await api.sweep(id)).overSeeds).toMatchObject([
      { settings: { 'campaign.rawFit': '0.5' }, seeds: 2 },
    ]);
  });

  it("keeps a comparison's baseline when that run, or the comparison itself, is deleted and restored", async () => {
    const { api, finished } = open();
    const sweep = await api.start({ ...PROGRAM, sweep: { seed: [1, 2] } }, ALONE);
    const single = await api.start({ ...PROGRAM, name: 'single' });
    await Promise.all([sweep, single].map(finished));
    const baseline = (await api.sweep(sweep)).rows[0].run.id;
    await api.saveComparison('pair', [baseline, single]);
    await api.deleteRuns([sweep]);
    const [saved] = await api.comparisons();
    expect(saved).toMatchObject({ savedIds: [baseline, single], lost: [{ id: baseline, name: 'seed 1' }] });
    await api.deleteComparison('pair');
    await api.restoreComparison(saved);
    await api.restoreRuns([baseline]);
    expect(await api.comparisons()).toMatchObject([
      { ids: [baseline, single], lost: [], savedAt: saved.savedAt },
    ]);
    expect((await api.sweep(sweep)).rows).toHaveLength(2);
  });
});
