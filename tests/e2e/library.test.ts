import { expect, it } from 'vitest';
import { FULL } from '../support/effort.ts';
import { describeWith } from '../support/tools.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium'], 'the library', () => {
  const app = useApplication();
  const names = () => app.role('table', 'Runs').getByRole('link').allInnerTexts();
  const act = (name, action) =>
    app.page.getByRole('row', { name }).getByRole('button', { name: action }).click();

  async function save(name, program) {
    await app.goTo('New experiment');
    await app.step('Program');
    await app.choose(program);
    await app.start({ name });
    await app.verdict();
  }

  it('says what to do on each empty screen', FULL, async () => {
    const headings = { Monitor: 'Nothing has run yet', Library: 'No runs yet', Compare: 'No runs chosen' };
    for (const [screen, heading] of Object.entries(headings)) {
      await app.goTo(screen);
      await eventually(() => app.page.locator('h2').allInnerTexts()).toEqual([heading]);
    }
    await app.page.evaluate(() => (location.hash = '#/monitor/absent'));
    expect(await app.page.getByRole('alert').innerText()).toContain('absent');
  });

  it('searches, renames, deletes with undo, runs again, and warns of unlike runs', async () => {
    await save('first', 'FFT');
    await save('second', 'Radix');
    await app.goTo('Library');
    await eventually(names).toEqual(['second', 'first']);

    const search = app.role('searchbox', 'Search runs');
    await search.fill('radix');
    await eventually(names).toEqual(['second']);
    await search.fill('%');
    await app.press('Clear the search');

    const odd = '<script>alert("first")</script> =1+1';
    const rename = async (name, key) => {
      await act('first', 'Rename');
      await app.role('textbox', 'New name').fill(name);
      await app.page.keyboard.press(key);
    };
    await rename('dropped', 'Escape');
    await rename(' ', 'Enter');
    expect(await app.page.getByRole('alert').innerText()).toContain('A run needs a name');
    await rename(odd, 'Enter');
    await eventually(names).toEqual(['second', odd]);

    await act('second', 'Delete');
    await eventually(names).toEqual([odd]);
    await app.press('Undo');
    await eventually(names).toEqual(['second', odd]);

    await act('second', 'Run again');
    await app.role('link', 'Compare with the original').click();
    expect(await app.text('Settings that differ')).toContain('None');
    expect(await app.text('Runs')).toMatch(/0%\s+0%\s+0%/);
    await app.role('combobox', 'Add a run').selectOption({ index: 1 });
    await eventually(() => app.page.locator('main').innerText()).toContain('different programs');
    expect(await app.text('Runs')).toMatch(/=1\+1\s+completed[^]*n\/a/);
  });
});
