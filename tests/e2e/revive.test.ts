import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { eventually, useApplication } from './application.ts';
import { paintedWith } from './pixels.ts';

describeWith(['chromium'], 'ReVive, from an empty draft', () => {
  const app = useApplication();

  it('takes the offered fix, loses a node, and shows the rebuild and the right output', async () => {
    await app.step('Protection');
    await app.role('checkbox', 'Use ReVive').check();
    await eventually(() => app.text('ReVive')).toMatch(/The fix sets[^]*Spares to 1 node\b/);
    await app.press('Fix it');
    await eventually(() => app.text('This experiment')).toMatch(
      /1\sspare[^]*directory|directory[^]*1\sspare/,
    );
    await app.start({ pace: 'Paused' });
    await app.stepBy('100,000 cycles');
    await app.press('Core 2');
    await app.press('Kill the node');
    await app.role('button', 'Core 2, dead').waitFor();
    await app.press('Full speed');

    expect(await app.verdict()).toContain('caught and put right');
    expect(await app.text('Console')).toContain('check: passed');
    expect(await app.text('Events')).toMatch(
      /Killed node 2[^]*A spare took the place of core 2[^]*rebuilt from parity/,
    );

    const lanes = app.role('slider', 'Lanes');
    const { width } = await lanes.boundingBox();
    /** The share of the timeline's width that has the colour of one sort of event. */
    async function shareOf(sort) {
      const key = app.role('group', 'Sorts of event').getByRole('button', { name: new RegExp(`^${sort} `) });
      const [token] = /--[\w-]+/.exec(await key.locator('path').getAttribute('fill'));
      return new Set((await paintedWith(lanes, token)).map(([x]) => x)).size / width;
    }
    expect(await shareOf('rebuild')).toBeGreaterThan(0.01);
    await app.role('checkbox', 'Shorten long waits').uncheck();
    await eventually(() => shareOf('diagnosis')).toBeGreaterThan(0.85);
    expect(await shareOf('rebuild')).toBeLessThan(0.003);
  });
});
