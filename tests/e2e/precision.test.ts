import { expect, it } from 'vitest';
import { FULL } from '../support/effort.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { cellsOf, download, prepare, visit } from './results.ts';

const workload = { name: 'fft', size: 'test' };
const percent = (share) => `${Number((100 * share).toPrecision(3))}%`;

describeWith(['chromium'], 'campaigns by precision', () => {
  const app = useApplication();
  const status = () => app.page.locator('main > header .badge').innerText();
  const result = () => app.role('note', 'Result').innerText();
  const summary = () => app.text('This experiment');
  const exported = async (table) => JSON.parse(await download(app, 'Export', `${table}: JSON`));
  const allowCopying = () => app.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);

  it('is what the wizard makes, with a time for each level, and shows its census and weights', async () => {
    await app.step('Program');
    await app.role('combobox', 'Size').selectOption('test');
    await app.step('Faults');
    await app.choose('Campaign');
    expect(await app.page.getByRole('radio', { name: /^Normal, ±1%/ }).isChecked()).toBe(true);
    const levels = () => app.role('radiogroup', 'Level of precision').innerText();
    await eventually(levels).toMatch(
      /Rough, ±3%\s+About \d[^]*Normal, ±1%\s+About \d[^]*paper, ±0.3%\s+About \d/,
    );
    const time = () => app.role('status', 'Estimated time').innerText();
    const trials = async () => Number(/about ([\d,]+) trials/.exec(await time())[1].replaceAll(',', ''));
    const normal = await trials();
    // No wait: the trial run that is done has the answer.
    await app.choose('For a paper');
    expect(await trials()).toBeGreaterThan(normal);
    await app.choose('Normal');
    await expectAccessible(app.page);
    await app.step('Review');
    expect(await trials()).toBe(normal);
    await eventually(summary).toMatch(/±1% on the share of faults that fail\s+Size\s+At most 20,000 trials/);
    await app.press('Start');
    await eventually(result).toMatch(
      /^[\d.]+% of faults in storage fail .* That meets ±1%, after \d+ trials/,
    );
    await eventually(status).toBe('done');

    const sites = await exported('Sites');
    const census = await app.text('Census');
    for (const { site, live_share } of sites) expect(census).toContain(`${site}\n${percent(live_share)}`);
    expect((await cellsOf(app, 'Storage')).map((cells) => cells[4])).toEqual(
      sites.map(({ live_share }) => percent(live_share)),
    );
    expect(new Set((await exported('Census')).map(({ site }) => site)).size).toBe(3);
    const picture = String(await download(app, 'Save Live bits over time: All sites as SVG'));
    for (const label of ['live bits', 'time, cycles', ...sites.map(({ site }) => site)])
      expect(picture).toContain(`>${label}</text>`);
    expect(String(await download(app, 'Save Convergence as SVG'))).toContain('>target</text>');
    expect(String(await download(app, 'Save Outcomes by bit as SVG'))).toMatch(
      />% of all faults<[^]*>Live flips only/,
    );

    const all = await exported('Trials');
    const failing = all
      .filter(({ outcome }) => outcome !== 'masked')
      .reduce((sum, { weight }) => sum + weight, 0);
    expect(await app.role('group', 'Storage faults that fail').innerText()).toContain(
      `\n${percent(failing)}\n`,
    );
    expect((await cellsOf(app, 'Trials')).map((cells) => cells.at(-2))).toEqual(
      all.slice(0, 12).map(({ weight }) => percent(weight)),
    );

    await allowCopying();
    await app.press('Copy the method');
    await eventually(() => app.page.evaluate(() => navigator.clipboard.readText())).toMatch(
      /^We injected .* A census .* within ±1%/,
    );
    await expectAccessible(app.page);
  });

  it('goes on from its budget, and then to a finer precision', FULL, async () => {
    const { id } = await prepare(app, {
      name: 'short',
      campaign: { precision: '2%', budget: 6, sites: ['l1d.data'] },
    });
    await visit(app, 'campaign', id);
    expect(await result()).toMatch(/The budget of 6 trials gave ±[\d.]+%, and not ±2%/);
    expect(await app.role('group', 'Precision reached').innerText()).toContain('short of ±2%');
    await expectAccessible(app.page);
    const goOn = app.page.getByRole('button', { name: /^Go on, with a budget/ });
    await goOn.click();
    await eventually(result).toContain('That meets ±2%');
    await eventually(status).toBe('done');
    expect(await goOn.count()).toBe(0);
    const before = await exported('Trials');

    await app.press('Extend');
    expect(await app.role('textbox', 'Precision').inputValue()).toBe('1%');
    await app.role('textbox', 'Budget').fill('5');
    await app.press('Run the rest');
    expect(await app.page.getByRole('alert').innerText()).toContain(`give at least ${before.length}`);
    await app.role('textbox', 'Budget').fill('5000');
    await app.press('Run the rest');
    await eventually(result).toContain('That meets ±1%');
    await eventually(status).toBe('done');
    const faultsOf = (trials) => trials.map(({ trial, bit, outcome }) => [trial, bit, outcome]);
    const after = await exported('Trials');
    expect(after.length).toBeGreaterThan(before.length);
    expect(faultsOf(after).slice(0, before.length)).toEqual(faultsOf(before));

    await app.press('Extend');
    await app.role('textbox', 'Precision').fill('0.001%');
    await app.role('textbox', 'Budget').fill('1000000');
    await app.press('Run the rest');
    await eventually(result).toContain('the target is ±0.001%');
    await app.role('group', 'Precision so far').waitFor();
    await app.press('Pause');
    await eventually(status).toBe('paused');
    await app.goTo('Home');
    await eventually(() => app.text('Recent')).toMatch(/\d of about [\d,]+ trials/);
    await app.goTo('Library');
    await app.page.getByText(/^about \d+%$/).waitFor();
    await app.role('checkbox', 'Select short').check();
    expect(String(await download(app, 'Export', 'Census: CSV'))).toMatch(
      /^campaign,site,.*live_bits\s+\w+,l1d.data,0,/,
    );
  });

  it('keeps one size in a draft, and sweeps it', FULL, async () => {
    await allowCopying();
    async function command() {
      await app.step('Review');
      await app.press('Copy as a command');
      return app.role('region', 'Keep it').locator('pre').innerText();
    }
    await app.load({ workload, campaign: { relativePrecision: 0.3, budget: 500 } });
    await app.step('Faults');
    expect(await app.role('textbox', 'Relative precision').inputValue()).toBe('30%');
    await app.choose('A precision');
    await app.role('textbox', 'Precision').fill('0');
    await eventually(() => app.text('Size')).toContain('would take endless trials');
    await app.role('textbox', 'Precision').fill('2%');
    expect(
      await app.role('radiogroup', 'Level of precision').getByRole('radio', { checked: true }).count(),
    ).toBe(0);
    expect((await command()).match(/campaign\.(?!sites)[^' ]+/g).sort()).toEqual([
      'campaign.budget=500',
      'campaign.precision=2%',
    ]);

    await app.role('combobox', 'Vary a setting').selectOption('campaign.budget');
    await app.role('textbox', 'Campaign › Budget').fill('100, 200');
    await eventually(summary).toContain('2 campaigns, at most 300 trials');
    await app.step('Faults');
    await app.choose('A number of trials');
    await eventually(summary).toMatch(/Size\s+1,000 trials/);
    expect((await command()).match(/campaign\.(?!sites)[^' ]+/g)).toEqual(['campaign.trials=1000']);

    await app.role('combobox', 'Vary a setting').selectOption('campaign.precision');
    await app.role('textbox', 'Campaign › Precision').fill('1%, 2.5%');
    await eventually(summary).toContain('2 campaigns, at most 40,000 trials');
  });

  it(
    'tells schemes apart in a sweep, which goes on from its budget and is compared by weight',
    FULL,
    async () => {
      const campaign = { precision: '1%', budget: 20, sites: ['core.register', 'l1d.data'] };
      await app.load({ workload, campaign, sweep: { schemes: [['parity']] } });
      await app.press('Use a relative precision of 20%');
      await eventually(summary).toContain('±20% of the estimated share');
      await app.press('Start');
      await app.page.waitForURL(/#\/sweep\//);
      await eventually(status).toBe('done');
      const precisions = async () => (await cellsOf(app, 'Experiments')).map((cells) => cells.at(-3));
      expect((await precisions())[0]).toMatch(/^±[\d.]+%\nshort of ±20% of the estimate$/);
      await app.page.getByRole('button', { name: /^Go on, with a budget of [\d,]+ trials each/ }).click();
      await eventually(async () => `${await precisions()} ${await status()}`).toMatch(
        /^(±[\d.]+%\ntarget ±20% of the \w+,?){2} done$/,
      );
      await expectAccessible(app.page);

      const reached = (await exported('Summary')).map(
        ({ precision_reached }) => `±${percent(precision_reached)}`,
      );
      expect((await precisions()).map((cell) => cell.split('\n')[0])).toEqual(reached);
      await app.press('Compare');
      expect(await app.text('Response times')).toContain('each by its weight');
      const report = String(await download(app, 'Export', 'Report: HTML'));
      for (const text of reached) expect(report).toContain(`trials, ${text} of the`);
      expect(String(await download(app, 'Export', 'Tables: LaTeX'))).toMatch(/trials, \S*\\pm/);
    },
  );

  it('keeps event sites apart from storage, and has no census of stuck bits', FULL, async () => {
    const mixed = await prepare(app, { campaign: { precision: '20%', sites: ['l1d.data', 'message.drop'] } });
    await visit(app, 'campaign', mixed.id);
    await app.role('group', 'Other faults that fail').waitFor();
    await app.choose('Site');
    const bars = async () =>
      String(await download(app, 'Save Outcomes by site as SVG'))
        .match(/>[\w.]+ \(\d+ trials\)|% of all[\w ]+/g)
        .sort();
    expect(await bars()).toEqual(['% of all faults in storage', expect.stringContaining('l1d.data')]);
    await app.role('combobox', 'Site to break down').selectOption('Events and components');
    expect(await bars()).toEqual([
      '% of all faults outside storage',
      expect.stringContaining('message.drop'),
    ]);

    const stuck = await prepare(app, {
      name: 'stuck',
      campaign: { precision: '20%', model: 'stuck-at-1', sites: ['l1d.data'] },
    });
    await visit(app, 'campaign', stuck.id);
    await app.role('heading', 'stuck').waitFor();
    expect(await app.text('Method')).toContain('no census of live bits');
    expect(await app.role('region', 'Census').count()).toBe(0);
    expect(await app.text('Storage')).not.toContain('Live share');
  });
});
