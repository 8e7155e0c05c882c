// @module-tag full
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { cellsOf, download, visit } from './results.ts';

describeWith(['chromium'], 'studies and models', () => {
  const app = useApplication();

  it('cancels a study, reproduces it, and still has it after a restart', async () => {
    await visit(app, 'studies', 'scalable-coherence');
    await app.press('Reproduce in full');
    await app.role('progressbar', 'Progress of the study').waitFor();
    await app.press('Cancel');
    await app.press('Reproduce');
    expect(await app.text('Claims')).toContain('Run quickly');
    await expectAccessible(app.page);

    await app.close();
    await app.open();
    await visit(app, 'studies', 'scalable-coherence');
    const { claims, tables } = JSON.parse(await download(app, 'Export', 'Tables: JSON'));
    const shown = (await cellsOf(app, 'Claims')).map((cells) => cells.map((cell) => cell.split('\n')[0]));
    expect(shown).toEqual(
      claims.map(({ claim, published, measured, verdict }) => [claim, published, measured, verdict]),
    );
    expect(shown[0].slice(1)).toEqual(['96 bytes', '96 bytes', 'agrees']);
    expect(await cellsOf(app, tables[0].title)).toEqual(tables[0].rows.map((row) => row.map(String)));
    expect(await app.role('radiogroup', 'Findings to show').count()).toBe(0);
  });

  it('calculates as values are typed, and says what is wrong with one', async () => {
    await app.goTo('Models');
    await app
      .role('navigation', 'Models')
      .getByRole('link', { name: /^Recalls/ })
      .click();
    await app.role('textbox', 'Ways').fill('3');
    const ratio = app.role('textbox', 'Shared over private capacity');
    await ratio.fill('1,5');
    await app.page.getByText('with a point for any decimals').waitFor();
    await ratio.fill('1.5');
    // Erlang's B for three servers and a load of 2 is 4/19.
    await eventually(() => app.role('group', 'Recall rate').innerText()).toMatch(/21\.1\s+% of misses/);
    expect(String(await download(app, 'Save Recalls against capacity as SVG'))).toContain('>3-way<');
    await expectAccessible(app.page);
  });
});
