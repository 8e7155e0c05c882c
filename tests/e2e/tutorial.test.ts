/** Follows docs/tutorial.md and takes its pictures. Other tests cover each of its steps, so it runs only when asked. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { eventually, ROOT, useApplication } from './application.ts';

describeWith(['chromium'], 'the tutorial', () => {
  const app = useApplication();

  async function picture(name) {
    await app.page.mouse.move(0, 0);
    await app.page.waitForTimeout(4000);
    await app.page.screenshot({ path: join(ROOT, 'docs', 'images', `tutorial-${name}.png`) });
  }

  it.runIf(process.env.UPDATE_SCREENSHOTS)('goes as it says (needs UPDATE_SCREENSHOTS)', async () => {
    await app.page.getByRole('button', { name: /^Break it yourself/ }).click();
    await eventually(() => app.figure('Cycles')).toBe(100_000);
    await app.press('Pick a line for me');
    const [outlined] = /\d+/.exec(await app.page.getByText(/^Click the outlined bit/).innerText());
    await app.role('button', `Bit ${outlined}`).click();
    await picture('flip');
    await app.press('Full speed');
    expect(await app.verdict()).toContain('Silent data corruption');
    await picture('result');
    await app.press('Repeat with ECC (SECDED)');
    await app.role('link', 'Compare with the original').click();
    expect(await app.text('Runs')).toMatch(/sdc[^]*recovered/);
    await picture('compare');

    await app.step('Program');
    await app.role('combobox', 'Size').selectOption('test');
    await app.step('Faults');
    await app.choose('Campaign');
    await app.step('Review');
    await app.role('combobox', 'Vary a setting').selectOption('schemes');
    expect(await app.role('checkbox', 'ECC (SECDED)').isChecked()).toBe(true);
    await app.press('Use a relative precision of 20%');
    await eventually(() => app.text('This experiment')).toMatch(/±20%[^]*2 campaigns/);
    await app.press('Start');
    await app.role('button', 'Extend').waitFor({ timeout: 300_000 });
    await picture('sweep');

    await app.role('link', 'No. 1').click();
    await app.role('combobox', 'Outcome of trials').selectOption('sdc');
    const trials = app.role('region', 'Trials');
    await eventually(() => trials.locator('tbody').innerText()).not.toContain('masked');
    await trials.getByRole('link').first().click();
    expect(await app.text('What happened')).toMatch(/Flipped bit[^]*answer came out wrong/);
    await picture('autopsy');
  });
});
