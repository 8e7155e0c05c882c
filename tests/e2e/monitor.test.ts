// @module-tag full
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium'], 'the monitor', () => {
  const app = useApplication();

  it('pauses, steps, inspects and cancels', async () => {
    await app.start({ size: 'large', pace: 'Watch' });
    await eventually(() => app.figure('Cycles')).toBeGreaterThan(0);
    await app.press('Pause');
    await app.role('button', 'Resume').waitFor();
    const paused = await app.figure('Cycles');
    await app.stepBy('1,000 cycles');
    expect(await app.figure('Cycles')).toBe(paused + 1000);

    await app.press('Core 2');
    expect(await app.role('combobox', 'Core to inspect').inputValue()).toBe('2');
    await app.press('Core 0');
    await app.choose('Code');
    expect(await app.role('list', 'Disassembly').innerText()).toMatch(/^0x8[\da-f]{7}\s+[a-z]+/);
    await app.choose('All state');
    await app.role('combobox', 'Site').selectOption('memory');
    await app.role('textbox', 'Symbol or address').fill('twiddle');
    await eventually(() => app.text('Inspector')).toContain('the nearest is "twiddles"');
    expect(await app.figure('Cycles')).toBe(paused + 1000);

    await app.choose('Events');
    await app.role('combobox', 'Site').selectOption('message.delay');
    await app.press('Strike the next one');
    await eventually(() => app.text('Inspector')).toContain('once you resume');
    await app.stepBy('10,000 cycles');
    await eventually(() => app.text('Inspector')).toMatch(/Struck at cycle [\d,]+: delayed/);

    await app.role('button', 'Core 0').focus();
    for (const key of ['ArrowLeft', 'Enter']) await app.page.keyboard.press(key);
    // The warning's remedy must not come between the core and its kill.
    await app.page
      .getByRole('button', { name: /^Restart with/ })
      .first()
      .waitFor();
    for (const key of ['Tab', 'Enter']) await app.page.keyboard.press(key);
    await app.role('button', 'Core 3, dead').focus();
    for (const key of ['ArrowDown', 'Enter', 'Tab', 'Enter']) await app.page.keyboard.press(key);
    await app.choose('List');
    await eventually(() => app.text('Timeline')).toMatch(/Killed core 3[^]*Killed the link "bus 0"/);

    await app.press('Cancel');
    await app.role('heading', 'This run was cancelled').waitFor();
  });

  it('answers while 64 cores run at full speed, and clips nothing', async () => {
    await app.step('Machine');
    await app.choose('64 cores');
    await eventually(() => app.text('This experiment')).toContain('8 × 8');
    await app.start({ size: 'large' });
    await app.press('Core 63');
    const cycles = await app.figure('Cycles');
    const overflows = (element) =>
      element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight;
    for (const part of ['html', 'main > .body', 'figure'])
      expect(await app.page.locator(part).evaluate(overflows), part).toBe(false);

    await app.press('Dark theme');
    expect(await app.page.locator('html').getAttribute('data-theme')).toBe('dark');
    await app.goTo('Library');
    expect(await app.role('table', 'Runs').innerText()).toContain('running');
    await app.goTo('Monitor');
    await eventually(() => app.figure('Cycles')).toBeGreaterThan(cycles);
  });

  it('says so when the lab has gone', async () => {
    await app.start({ pace: 'Paused' });
    await app.role('button', 'Resume').waitFor();
    await app.stopServer();
    await eventually(() => app.page.getByRole('alert').allInnerTexts()).toEqual([
      expect.stringContaining('not answering'),
    ]);
  });
});

describeWith(['chromium', 'pgrep'], 'a simulator process that dies', () => {
  const app = useApplication();

  it('fails its run, which can then be run again', async () => {
    await app.start({ pace: 'Paused' });
    await app.role('button', 'Resume').waitFor();
    const children = () => execFileSync('pgrep', ['-P', String(app.server.pid)], { encoding: 'utf8' }).trim();
    // The pilot that estimates the run's time is a child too, until it ends.
    await expect.poll(children, { timeout: 60_000 }).toMatch(/^\d+$/);
    const simulator = Number(children());
    expect(simulator).toBeGreaterThan(1);
    process.kill(simulator, 'SIGKILL');
    expect(await app.page.getByRole('alert').innerText()).toMatch(/This run failed[^]*SIGKILL/);

    await app.press('Run again');
    expect(await app.verdict()).toContain('ran to its end');
    await app.goTo('Library');
    expect(await app.role('table', 'Runs').innerText()).toMatch(/completed[^]*failed/);
  });
});
