// @module-tag full
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium'], 'the whole machine', () => {
  const app = useApplication();
  const select = (name, value) => app.role('combobox', name).selectOption(value);

  /** A straight line has no area, so Playwright would not take it for visible. */
  async function clickLink(name) {
    const box = await app.role('button', name).evaluate((link) => link.getBoundingClientRect().toJSON());
    await app.page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
  }

  it('builds an out-of-order TSO mesh by clicks, which survives the loss of a link', async () => {
    await app.step('Machine');
    await app.press('Core');
    expect(await app.text('Parts')).not.toMatch(/Reorder buffer|Branch predictor|Store buffer/);
    await select('Model', 'out-of-order');
    await select('Consistency', 'tso');
    expect(await app.text('Parts')).toMatch(/Reorder buffer[^]*Branch predictor[^]*Store buffer/);
    await app.role('checkbox', 'Use Private L2').check();
    await app.role('searchbox', 'Find a setting').fill('snooping');
    await select('Network › Topology', 'mesh');
    await select('Coherence › Kind', 'directory');
    await eventually(() => app.text('This experiment')).toMatch(/L2\s+256 KiB[^]*2 × 2 mesh/);
    await app.step('Program');
    await select('Measure', 'region');
    await select('Size', 'test');
    await app.run('Paused');

    await clickLink('Link 0 east');
    await app.press('Kill both directions');
    await app.role('button', 'Link 1 west, dead').waitFor({ state: 'attached' });
    await app.choose('All state');
    expect(await app.role('combobox', 'Site').innerText()).toMatch(
      /l2\.data[^]*predictor\.[^]*store-buffer\./,
    );
    await app.press('Full speed');

    expect(await app.verdict()).toContain('did no harm');
    expect(await app.text('Console')).toContain('check: passed');
    expect(await app.text('Links')).toMatch(/0 east dead\s+0\s[^]*1 west dead\s+0\s[^]*0 south\s+[1-9]/);
    const note = (await app.page.getByRole('note').innerText()).replaceAll(',', '');
    const [start, end, whole] = note.match(/\d+/g).map(Number);
    expect(await app.figure('Cycles in region')).toBe(end - start);
    expect(whole).toBeGreaterThan(end);
  });

  it('says who waits for a dropped message, and counts the strikes of a stream of faults', async () => {
    await app.step('Faults');
    await app.choose('Scripted');
    await select('Site', 'message.drop');
    await select('Kind of message', 'data');
    await app.role('textbox', 'Destination').fill('2');
    await app.role('textbox', 'Cycle').fill('30000');
    await app.press('Add a fault');
    const second = app.role('region', 'Fault 2');
    await second.getByLabel('Site').selectOption('message.delay');
    await second.getByLabel('Cycle').fill('0');
    await second.getByLabel('Destination').fill('');
    await second.getByLabel('Delay').fill('10');
    await second.getByText('Advanced').click();
    await second.getByLabel('Mean interval').fill('3000');
    await app.start();

    expect(await app.verdict()).toMatch(/never finished[^]*Core 2\s+waiting at .* for the \w+ of block/i);
    expect(await app.text('Faults')).toMatch(/Dropped the data[^]*message\.delay[^]*Struck \d+ times/);

    // ReVive cannot run on a bus, so the repeat has to change the machine.
    await app.press('Repeat with ReVive');
    await app.page.getByText(/This run sets Coherence › Kind to Directory/).waitFor();
    await app.role('link', 'Compare with the original').waitFor();
    expect(await app.verdict()).toContain('caught and put right');
  });
});
