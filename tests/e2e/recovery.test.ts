// @module-tag full
import { expect, it } from 'vitest';
import { EXAMPLES } from '../../src-renderer/help/examples.ts';
import { Frame } from '../../src-renderer/monitor/timeline/marks.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { paintedWith } from './pixels.ts';

const CORES = 8;

/** The cores whose lanes have a rollback's arrow. */
async function rolledBackIn(lanes) {
  const { width, height } = await lanes.boundingBox();
  const frame = new Frame({ from: 0, to: 1 }, CORES, width, height);
  const rows = (await paintedWith(lanes, '--outcome-recovered')).map(([, y]) => y);
  return [...Array(CORES).keys()].filter((core) =>
    rows.some((y) => y > frame.top(core + 1) && y < frame.top(core + 2)),
  );
}

describeWith(['chromium'], 'recovery schemes', () => {
  const app = useApplication();

  it('fits the machine to ReVive in a click, and shows a killed node lost, rebuilt and at work again', async () => {
    const { schemes } = EXAMPLES.find(({ id }) => id === 'dead-node').runs[1].draft;
    await app.load({
      workload: { name: 'fft', size: 'test' },
      machine: { cores: CORES, spares: 1 },
      schemes,
    });
    await app.step('Protection');
    await eventually(() => app.text('ReVive')).toMatch(
      /ReVive needs a directory, because[^]*Kind to Directory/,
    );
    await expectAccessible(app.page);
    await app.press('Fix it');
    await eventually(() => app.text('This experiment')).toMatch(/MESI directory[^]*ReVive/);
    await app.step('Faults');
    await app.role('combobox', 'Detector').selectOption('assumed');
    await app.run('Paused');

    await app.stepBy('100,000 cycles');
    await app.role('checkbox', 'Pause on alarm').check();
    await app.press('Core 2');
    await app.press('Kill the node');
    await app.role('button', 'Core 2, dead').waitFor();
    await app.press('Full speed');
    expect(await app.page.getByRole('alert').innerText()).toMatch(/cycle 101,000 by assumed detector/);
    await app.role('checkbox', 'Pause on alarm').uncheck();
    await app.stepBy('100,000 cycles');
    await app.role('button', 'Core 2').waitFor();
    expect(await app.role('button', 'Kill the node').isEnabled()).toBe(true);
    await app.choose('Protection');
    expect(await app.role('combobox', 'Site').inputValue()).toMatch(/^revive\./);

    await app.press('Resume');
    expect(await app.verdict()).toMatch(/caught and put right[^]*Detection was assumed/);
    expect(await app.text('Console')).toContain('check: passed');
    expect(await app.text('Events')).toMatch(
      /Killed node 2[^]*A spare took the place of core 2[^]*rebuilt from parity/,
    );
    expect(await rolledBackIn(app.role('slider', 'Lanes'))).toHaveLength(CORES);
  });

  it("draws Rebound's rollback on the lanes of the dependent cores only", async () => {
    await app.page.getByRole('button', { name: /^Who has to go back/ }).click();
    const [global, local] = ['Global', 'Local'].map((title) => app.role('region', `Timeline: ${title}`));
    const [, named] = /cores? ([\d, and]+) went back/.exec(await local.getByRole('status').innerText());
    const dependent = named.match(/\d+/g).map(Number);
    expect(dependent.length).toBeLessThan(CORES);
    await eventually(() => rolledBackIn(local.getByRole('slider'))).toEqual(dependent);
    expect(await rolledBackIn(global.getByRole('slider'))).toHaveLength(CORES);
    expect(await app.text('Local')).toContain('assumed detector');
  });
});
