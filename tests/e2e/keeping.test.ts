/** Nothing saved is lost or misread: deleting, ticking, annotating, and work from another version. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FULL } from '../support/effort.ts';
import { openTestLab } from '../support/lab.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, ROOT, useApplication } from './application.ts';

describeWith(['chromium'], 'saved work', () => {
  const app = useApplication();
  const names = () => app.role('table', 'Runs').getByRole('link').allInnerTexts();
  const inRow = (row, name) => app.page.getByRole('row', { name: row }).getByRole('button', { name });
  const inHeader = (name) => app.page.locator('main > header').getByRole('button', { name });
  const main = () => app.page.locator('main').innerText();

  /** Imports what 0.1.0 exported, through a second lab on the application's library. */
  async function importOld() {
    const lab = openTestLab(app.folder);
    await lab.api.importBundle(join(ROOT, 'tests/fixtures/0.1.0/work.faultline'));
    const ids = Object.fromEntries((await lab.api.listRuns()).runs.map(({ name, id }) => [name, id]));
    await app.goTo('Library');
    return { ...lab, ids };
  }

  it('deletes only rows in sight, and changes no baseline or note unasked', FULL, async () => {
    const { api, ids } = await importOld();
    await api.saveComparison('Mine', [ids.Plain, ids.Corrupted]);
    for (const name of ['Plain', 'Netlist']) await app.role('checkbox', `Select ${name}`).check();
    await app.role('searchbox', 'Search runs').fill('plain');
    await app.page.getByText('1 ticked but hidden').waitFor();
    await inHeader('Delete').click();
    await app.page.getByText('Deleted "Plain". This affects the saved comparison "Mine".').waitFor();
    await app.press('Clear the search');
    await eventually(names).toContain('Netlist');

    await app.goTo('Compare');
    await app.role('link', 'Mine').click();
    await eventually(main).toMatch(/The baseline was deleted.*"Plain"/);
    expect(await app.role('region', 'Runs').count()).toBe(0);
    await app.press('Restore');
    await eventually(() => app.text('Runs')).toMatch(/Plain[^]*Baseline[^]*Corrupted/);

    await app.goTo('Library');
    await inRow('Netlist', 'Delete').click();
    await app.role('link', 'Recently deleted').click();
    await eventually(main).toMatch(/kept for 30 days[^]*Netlist/);
    await expectAccessible(app.page);
    await inRow('Netlist', 'Restore').click();
    await app.role('heading', 'Nothing was deleted recently').waitFor();

    await app.goTo('Library');
    const { note, tags } = await api.getRun(ids.Netlist);
    await inRow('Netlist', 'Tags and note').click();
    await app.role('textbox', 'Note').fill('unsaved');
    for (let presses = 0; presses < 3; presses++) await app.page.keyboard.press('Escape');
    await app.role('button', 'Discard').waitFor();
    expect(await app.role('textbox', 'Note').inputValue()).toBe('unsaved');
    await app.role('textbox', 'Tags').fill('x'.repeat(41));
    await app.press('Save');
    await app.page.getByText('at most 40 characters').waitFor();
    await app.press('Cancel');
    expect(await api.getRun(ids.Netlist)).toMatchObject({ note, tags });
  });

  it("runs another version's work afresh, and cancels paused work", FULL, async () => {
    const { api, ids } = await importOld();
    const note = app.role('note', 'Made by another version');
    const pages = {
      [`monitor/${ids.Corrupted}`]: 'run',
      [`sweep/${ids['Sweep of campaigns']}`]: 'sweep',
      [`circuits/run/${ids.Netlist}`]: 'bench run',
      [`autopsy/${ids.Campaign}/0`]: 'campaign',
      [`campaign/${ids.Cancelled}`]: 'campaign',
      [`campaign/${ids.Campaign}`]: 'campaign',
    };
    for (const [address, noun] of Object.entries(pages)) {
      await app.goTo('Library');
      await note.waitFor({ state: 'detached' });
      await app.page.evaluate((hash) => (location.hash = hash), `#/${address}`);
      expect(await note.innerText()).toContain(`Faultline 0.1.0 made this ${noun}.`);
      expect(await inHeader(/Resume|Extend/).count()).toBe(0);
    }
    await expectAccessible(app.page);
    await app.press('Run afresh');
    await app.press('Extend');
    expect(await note.count()).toBe(0);
    const fresh = () => api.getRun(app.page.url().split('/').at(-1));
    const { experiment, inputsDigest } = await api.getRun(ids.Campaign);
    expect(await fresh()).toMatchObject({ status: 'done', experiment, inputsDigest });
    await app.role('textbox', 'Trials in all').fill('1000000');
    await app.press('Run the rest');
    await app.press('Pause');
    await inHeader('Resume').waitFor();
    await app.press('Cancel');
    await eventually(fresh).toMatchObject({ status: 'cancelled' });

    for (const screen of ['Home', 'Campaigns']) {
      await app.goTo(screen);
      await app.role('button', 'Run afresh: Cancelled').waitFor();
      expect(await app.role('button', 'Resume: Cancelled').count()).toBe(0);
    }
  });
});
