import { expect, it } from 'vitest';
import { FULL } from '../support/effort.ts';
import { describeWith } from '../support/tools.ts';
import { eventually, useApplication } from './application.ts';
import { paintedWith } from './pixels.ts';

describeWith(['chromium'], 'a first experiment', () => {
  const app = useApplication();

  it('breaks an FFT by hand, saves it with ECC, and compares the two after a restart', async () => {
    await app.step('Machine');
    await app.choose('Papers');
    await app.choose('ReVive');
    await eventually(() => app.text('This experiment')).toMatch(/ReVive[^]*Assumed/);
    await app.choose('Machines');
    await app.choose('4 cores on a bus');
    await eventually(() => app.text('This experiment')).toMatch(
      /Protection\s+None\s+Faults\s+None scripted$/,
    );
    await app.press('Next');
    await app.choose('FFT');
    // Starting paused and going slowly puts the flip in mid-transform however busy the host is.
    await app.start({ pace: 'Paused' });
    await app.role('combobox', 'Pace').selectOption('100');
    await app.press('Resume');
    await eventually(() => app.figure('Instructions')).toBeGreaterThan(0);
    await app.stepBy('100,000 cycles');
    expect(await app.role('region', 'Machine').getByRole('button', { name: /^Core/ }).count()).toBe(4);

    await app.press('Pick a line for me');
    const bit = app.role('button', 'Bit 62');
    const before = await bit.getAttribute('aria-pressed');
    expect(await app.text('Inspector')).toMatch(/samples\+0x[^]*Modified/);
    await bit.click();
    await eventually(() => bit.getAttribute('aria-pressed')).toBe(String(before === 'false'));
    await app.choose('List');
    const flip = await app.role('log', 'Events').innerText();
    expect(flip).toMatch(/Flipped bit 62 .*samples/);

    await app.press('Full speed');
    expect(await app.verdict()).toContain('Silent data corruption');
    expect(await app.text('Output difference')).toMatch(
      /expected\s+check: passed[^]*printed\s+check: FAILED/,
    );

    await app.press('Repeat with ECC (SECDED)');
    await app.role('link', 'Compare with the original').waitFor();
    expect(await app.verdict()).toContain('caught and put right');
    expect(await app.text('Console')).toContain('check: passed');
    expect(await app.text('Events')).toContain(flip);
    expect(await app.text('Events')).toContain('Corrected data bit 62');

    await app.close();
    await app.open();
    await app.goTo('Library');
    await app.role('checkbox', 'Select all').check();
    await app.press('Compare');
    expect(await app.text('Runs')).toMatch(
      /unprotected\s+sdc[^]*Baseline[^]*ecc\s+recovered[^]*\+1\d\.\d\d%/,
    );
    expect(await app.text('Settings that differ')).toMatch(/Protection\s+none\s+ecc/);
    for (const chart of ['Cost', 'Cycles by cause']) {
      await eventually(() =>
        paintedWith(app.role('region', chart), '--series-0').then(({ length }) => length),
      ).toBeGreaterThan(1000);
    }

    await app.press('Make baseline');
    await eventually(() => app.text('Runs')).toMatch(/ecc\s+recovered[^]*Baseline[^]*sdc[^]*−1\d\.\d\d%/);
  });

  it('explains a masked flip, made by keyboard', FULL, async () => {
    await app.start({ pace: 'Paused' });
    await app.choose('Registers');
    // The program sets this register before it reads it.
    await app.page.getByRole('button', { name: /^t6/ }).press('Enter');
    await app.role('button', 'Bit 0').focus();
    for (const key of ['ArrowLeft', 'ArrowLeft', 'Enter']) await app.page.keyboard.press(key);
    await eventually(() => app.text('Timeline')).toContain('flipped bit 2 of t6');
    await app.page.keyboard.press('f');
    expect(await app.verdict()).toMatch(/did no harm[^]*overwritten/);

    // Registers are not among ECC's default arrays, so the repeat has to add them.
    await app.press('Repeat with ECC (SECDED)');
    await app.role('link', 'Compare with the original').waitFor();
    expect(await app.text('Changed from the defaults')).toContain('Integer registers');
  });
});
