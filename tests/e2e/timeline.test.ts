// @module-tag full
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { centreOf } from './pixels.ts';

const FFT = { workload: { name: 'fft', size: 'test' } };

describeWith(['chromium'], 'the timeline', () => {
  const app = useApplication();
  const type = async (...keys) => {
    for (const key of keys) await app.page.keyboard.press(key);
  };

  /** Presses Tab until the control has the focus. */
  async function tabTo(control, key = 'Tab') {
    await control.waitFor();
    for (let presses = 0; presses < 120; presses++) {
      if (await control.evaluate((element) => element === document.activeElement)) return;
      await type(key);
    }
    throw new Error(`The keyboard does not reach ${control}`);
  }
  const activate = async (role, name, key) => (await tabTo(app.role(role, name), key), type('Enter'));

  it('takes a run from set-up to an alarm and back before its fault, by keyboard alone', async () => {
    await app.role('heading', 'Worked examples').waitFor();
    await type('Alt+2');
    await activate('link', 'Program');
    await tabTo(app.role('combobox', 'Size'));
    await type('Home');
    await activate('link', 'Protection', 'Shift+Tab');
    await tabTo(app.role('checkbox', 'Use Parity'));
    await type('Space');
    await activate('link', 'Review', 'Shift+Tab');
    await tabTo(app.page.getByRole('radio', { name: /^Watch/ }));
    await type('ArrowUp');
    await activate('button', 'Run', 'Shift+Tab');

    await tabTo(app.role('combobox', 'Step length'));
    await type('ArrowDown', 'ArrowDown', 'ArrowDown', 'Tab', 's');
    await eventually(() => app.figure('Cycles')).toBe(100_000);
    await tabTo(app.role('checkbox', 'Pause on alarm'));
    await type('Space');
    await activate('button', 'Pick a line for me');
    await activate('button', 'Bit 0');
    await eventually(() => app.text('Timeline')).toContain('flipped bit 0');
    await type('f');
    expect(await app.page.getByRole('alert').innerText()).toMatch(
      /Paused at cycle [\d,]+ by parity[^]*has halted/,
    );
    await expectAccessible(app.page);

    const lanes = app.role('slider', 'Lanes');
    await tabTo(lanes, 'Shift+Tab');
    await type('ArrowRight', 'Enter');
    // The picked line is read at once, so the run ends just after the fault.
    expect(await lanes.getAttribute('aria-valuetext')).toBe('Cycle 100,000, showing 99,100 to 100,100');
    await activate('button', 'Go back');
    await app.page.getByText('That undid 1 fault made by hand.').waitFor();
    await eventually(() => app.figure('Cycles')).toBe(100_000);
    await type('b');
    await eventually(() => app.figure('Cycles')).toBe(0);
    await type('f');
    expect(await app.verdict()).toContain('ran to its end');
  });

  it('zooms and picks by pointer in a finished run, and reopens it at the picked cycle', async () => {
    const flip = { site: 'l1d.data', core: 0, address: 'samples+0x40', bit: 62, cycle: 120_000 };
    await app.load({ ...FFT, faults: [flip] });
    await app.run('Full speed');
    await app.verdict();
    await expectAccessible(app.page);
    const lanes = app.role('slider', 'Lanes');
    await lanes.scrollIntoViewIfNeeded();
    const { x, y } = await centreOf(lanes, '--outcome-sdc');
    await app.page.mouse.click(x, y);
    await app.page.mouse.wheel(0, -600);
    await eventually(() => lanes.getAttribute('aria-valuetext')).toMatch(
      /^Cycle 120,000, showing 10\d,\d+ to 13\d,/,
    );
    expect(Math.abs((await centreOf(lanes, '--outcome-sdc')).x - x)).toBeLessThan(8);
    await app.press('Inspect there');
    await app.role('button', 'Resume').waitFor();
    await eventually(() => app.figure('Cycles')).toBe(120_000);
  });
});
