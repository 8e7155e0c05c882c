// @module-tag full
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { paintedWith } from './pixels.ts';

describeWith(['chromium'], 'home and help', () => {
  const app = useApplication();

  it('charts protected against unprotected in one click, and lists what has run and what is running', async () => {
    await app.page.getByRole('button', { name: /^One bit, three endings/ }).click();
    const chart = app.role('img', 'The cycles of each run');
    for (const outcome of ['sdc', 'due', 'recovered'])
      await eventually(() =>
        paintedWith(chart, `--outcome-${outcome}`).then(({ length }) => length),
      ).toBeGreaterThan(1000);
    expect(await app.text('Unprotected')).toMatch(/came out wrong\s+expected[^]*printed/);

    await app.press('silent data corruption');
    expect(await app.role('dialog', 'SDC').innerText()).toContain('wrong result');
    await expectAccessible(app.page);
    await app.role('link', 'Open the glossary').click();
    await app.role('searchbox', 'Search the glossary').fill('vulnerability');
    expect(await app.role('region', 'Measures').getByRole('term').allInnerTexts()).toEqual([
      expect.stringContaining('AVF'),
    ]);
    await app.role('searchbox', 'Search the glossary').fill('');
    await expectAccessible(app.page);

    await app.page.getByRole('button', { name: /^Break it yourself/ }).click();
    await eventually(() => app.figure('Cycles')).toBe(100_000);
    await app.goTo('Home');
    expect(await app.text('Running')).toMatch(/Break it yourself: FFT\s+100,000 cycles\s+paused/);
    expect(await app.text('Recent')).toMatch(/ECC\s+recovered[^]*Parity\s+due[^]*Unprotected\s+sdc/);
    await expectAccessible(app.page);
    await app.press('Cancel Break it yourself: FFT');
    await eventually(() => app.text('Recent')).toContain('cancelled');
  });
});
