import { expect, it } from 'vitest';
import { FULL } from '../support/effort.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { cellsOf, download, prepare, visit } from './results.ts';

describeWith(['chromium'], 'campaigns', () => {
  const app = useApplication();
  const status = () => app.page.locator('main > header .badge').innerText();

  async function extend(total) {
    await app.press('Extend');
    await app.role('textbox', 'Trials in all').fill(total);
    await app.press('Run the rest');
  }

  it('extends a campaign, exports it, and follows one of its faults', async () => {
    const { id } = await prepare(app, {
      name: 'registers',
      campaign: { trials: 10, sites: ['core.register', 'l1d.data'] },
    });
    await app.goTo('Campaigns');
    await app.role('link', 'registers').click();
    await extend('5');
    await app.page.getByText('already plans 10 trials').waitFor();
    await app.role('textbox', 'Trials in all').fill('60');
    await app.press('Run the rest');
    await eventually(() => app.role('group', 'Trials').innerText()).toMatch(/\n60\n/);
    await eventually(status).toBe('done');

    const trials = JSON.parse(await download(app, 'Export', 'Trials: JSON'));
    const wrong = trials.filter(({ site, outcome }) => site === 'core.register' && outcome === 'sdc');
    const share = Number(((100 * wrong.length) / 30).toPrecision(3));
    expect((await cellsOf(app, 'Storage'))[0].slice(2, 5)).toEqual([
      '30',
      '4,096',
      expect.stringMatching(`^${share}%\n`),
    ]);
    await app.role('combobox', 'Outcomes of').selectOption('core.register');
    expect(await app.text('Outcomes')).toMatch(new RegExp(`due\\s+< 11.4%\\s+sdc\\s+${share}%`));

    const fit = async () => parseFloat((await cellsOf(app, 'Failure rate'))[0][3].replace(',', ''));
    const before = await fit();
    await app.role('textbox', 'Assumed raw error rate').fill('0.01');
    await app.page.keyboard.press('Enter');
    await eventually(fit).toBeCloseTo(10 * before);

    await app.choose('Function');
    const picture = String(await download(app, 'Save Outcomes by function as SVG'));
    expect(picture).toContain(`>${wrong[0].function} (`);
    await expectAccessible(app.page);

    await app.role('combobox', 'Outcome of trials').selectOption('sdc');
    await app.role('combobox', 'Site of trials').selectOption('core.register');
    const links = () => app.role('region', 'Trials').getByRole('link').allInnerTexts();
    await eventually(links).toEqual(wrong.map(({ trial }) => `Trial ${trial}`));
    await app.role('link', `Trial ${wrong[0].trial}`).click();
    expect(await app.text('What happened')).toMatch(
      new RegExp(
        `Flipped bit ${wrong[0].bit} [^]*first goes wrong[^]*right\\s+0x[^]*wrong\\s+0x[^]*No alarm[^]*answer came out wrong`,
      ),
    );
    expect(await app.text('Output difference')).toMatch(/expected[^]*printed/);
    expect((await cellsOf(app, 'Spread')).at(-1)[2]).not.toBe('0');
    await expectAccessible(app.page);

    await app.role('link', 'Back to the campaign').click();
    await eventually(links).toHaveLength(wrong.length);
    await visit(app, 'autopsy', id, 60);
    expect(await app.page.getByRole('alert').innerText()).toContain('has not run a trial 60');
  });

  it(
    'reorders, pauses and cancels in the queue, and resumes what a closed application left',
    FULL,
    async () => {
      const ids = {};
      for (const name of ['first', 'second'])
        ids[name] = (await prepare(app, { name, campaign: { trials: 1, sites: ['l1d.data'] } })).id;
      for (const [name, expected] of [
        ['first', 'running'],
        ['second', 'queued'],
      ]) {
        await visit(app, 'campaign', ids[name]);
        await app.role('heading', name).waitFor();
        await extend('1000000');
        await eventually(status).toBe(expected);
      }
      await app.goTo('Campaigns');
      const queue = () => app.text('Queue');
      await app.press('Move up: second');
      await eventually(queue).toMatch(/second\s+running[^]*first\s+queued/);
      await app.press('Pause: second');
      await eventually(queue).toMatch(/finished\.\s+first\s+running/);
      await app.press('Resume: second');
      await app.press('Cancel: second');
      await eventually(() => app.text('Recent')).toMatch(/second\s+campaign\s+cancelled/);
      await expectAccessible(app.page);

      await app.close();
      await app.open();
      await visit(app, 'campaign', ids.first);
      await eventually(status).toBe('interrupted');
      const saved = await app.text('Progress');
      await app.press('Resume');
      await eventually(() => app.text('Progress')).toMatch(/About .* left/);
      await app.press('Pause');
      await eventually(status).toBe('paused');
      const count = (text) => parseInt(text.replaceAll(',', ''));
      expect(count(await app.text('Progress'))).toBeGreaterThan(count(saved));
    },
  );

  it('shows a sweep with what it left out, and an autopsy of one of its runs', FULL, async () => {
    const { id, runs } = await prepare(app, {
      machine: { memory: { jitter: 5 } },
      schemes: ['ecc'],
      faults: [{ site: 'memory', address: 'samples', bit: 3, cycle: 0 }],
      sweep: { 'machine.l1d.ways': [2, 3, 4], seed: [1, 2] },
    });
    await visit(app, 'sweep', id);
    expect(await app.text('Left out')).toMatch(/2 combinations cannot[^]*3 ways[^]*power of two/);
    expect(
      (await cellsOf(app, 'Experiments')).map((cells) => Number(cells.at(-2).replaceAll(',', ''))),
    ).toEqual(runs.map(({ cycles }) => cycles));
    const mean = Math.round((runs[0].cycles + runs[2].cycles) / 2).toLocaleString('en');
    expect((await cellsOf(app, 'Over the seeds'))[0].slice(0, 4)).toEqual([
      '2',
      'none',
      '2',
      expect.stringContaining(`${mean} ± `),
    ]);
    await app.role('combobox', 'Measure').selectOption('stats.l1d.misses');
    const picture = String(await download(app, 'Save L1D misses against L1 data cache › Ways as SVG'));
    for (const label of ['misses', 'unprotected, seed 1', 'ecc, seed 2'])
      expect(picture).toContain(`>${label}</text>`);
    await expectAccessible(app.page);

    await app.role('link', 'No. 2').click();
    await app.role('link', 'Autopsy').click();
    expect(await app.text('What happened')).toMatch(
      /Flipped bit 3[^]*No instruction goes wrong[^]*put right[^]*Corrected/,
    );

    await app.goTo('Library');
    await app.press('Run again');
    await app.page.waitForURL((url) => url.hash.startsWith('#/sweep/') && !url.hash.includes(id));
    await eventually(status).toBe('done');
    expect((await cellsOf(app, 'Over the seeds'))[0][3]).toContain(`${mean} ± `);
  });
});
