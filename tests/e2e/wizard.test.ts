// @module-tag full
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, ROOT, useApplication } from './application.ts';

/** The message that a control is described by, if it is marked as wrong. */
const problemOf = (control) =>
  control.evaluate((element) =>
    element.ariaInvalid === 'true'
      ? document.getElementById(element.getAttribute('aria-describedby')).innerText
      : '',
  );

describeWith(['chromium'], 'the wizard', () => {
  const app = useApplication();
  const field = (panel, name) => app.role('region', panel).getByRole('textbox', { name, exact: true });

  it('shows bad settings at their fields, keeps them as typed, and will not run them', async () => {
    await app.step('Machine');
    await app.press('L1 instruction cache');
    await app.press('L1 data cache');
    const size = field('L1 data cache', 'Size');
    await size.fill('48 KiB');
    await eventually(() => problemOf(size)).toContain('cannot be built');
    expect(await problemOf(field('L1 instruction cache', 'Size'))).toBe('');

    await expectAccessible(app.page);
    await app.step('Review');
    expect(await app.role('button', 'Run').isDisabled()).toBe(true);
    await app.role('link', 'Fix in Machine').click();
    expect(await size.inputValue()).toBe('48 KiB');
    await field('L1 data cache', 'Ways').fill('12');
    await eventually(() => problemOf(size)).toBe('');

    const cores = field('System', 'Cores');
    await cores.fill('many');
    await eventually(() => problemOf(cores)).toContain('whole number');
    await cores.fill('9');
    await eventually(() => app.role('region', 'This experiment').getByRole('button').count()).toBe(9);

    await app.press('Start over');
    expect(await cores.inputValue()).toBe('4');
    await app.press('Undo');
    await eventually(() => cores.inputValue()).toBe('9');
  });

  it('runs a scripted fault under a scheme', async () => {
    await app.step('Protection');
    await app.role('checkbox', 'Use Parity').check();
    await app.step('Faults');
    await app.choose('Scripted');
    const address = field('Fault 1', 'Address');
    await address.fill('sample');
    await eventually(() => problemOf(address)).toContain('the nearest is "samples"');
    await app.role('combobox', 'Site').selectOption('memory');
    await address.fill('main');
    await field('Fault 1', 'Cycle').fill('0');
    await field('Fault 1', 'Bits').fill('1, 2, 3');
    await app.start();
    expect(await app.verdict()).toContain('Detected unrecoverable error');
    expect(await app.text('Faults')).toMatch(/memory[^]*Flipped bits \d+, \d+ and \d+/);
  });

  it('runs an ELF file, and a clone of that run once the file is gone', async () => {
    const [source, elf] = ['program.c', 'program.elf'].map((name) => join(app.folder, name));
    writeFileSync(source, 'int main(void) { return 0; }\n');
    copyFileSync(join(ROOT, 'src-sim/guest/elf/radix.elf'), elf);
    await app.step('Program');
    await app.choose('Your own');
    const path = field('Program', 'ELF file');
    await path.fill(source);
    await eventually(() => problemOf(path)).toContain('is source code');
    await path.fill(elf);
    await field('Input', 'Arguments').fill('test\n');
    const inputs = field('Input', 'Input files');
    await inputs.fill(join(app.folder, 'absent.txt'));
    await eventually(() => problemOf(inputs)).toContain('There is no file');
    await inputs.fill(source);
    await app.run('Full speed');
    expect(await app.verdict()).toContain('ran to its end');
    const output = await app.text('Console');
    expect(output).toContain('check: passed');

    rmSync(elf);
    await app.press('Clone');
    await field('System', 'Cores').fill('2');
    await app.run('Full speed');
    await app.role('heading', 'program.elf, 2 cores, unprotected').waitFor();
    await app.verdict();
    expect(await app.text('Console')).toBe(output);
  });
});
