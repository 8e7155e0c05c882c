/** In the wizard, what is shown is what runs, a warning comes before the run, and nothing typed is lost. */
import { expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { FULL } from '../support/effort.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';

const workload = { name: 'sha', size: 'test' };

describeWith(['chromium'], 'a draft', () => {
  const app = useApplication();
  const field = (panel, name) => app.role('region', panel).getByRole('textbox', { name, exact: true });
  const vary = (path) => app.role('combobox', 'Vary a setting').selectOption(path);
  const undo = () => app.role('button', 'Undo').last().click();

  it('loses nothing to a preset card, an Undo, a bad cycle or a second tab', FULL, async () => {
    await app.step('Machine');
    const cores = field('System', 'Cores');
    await cores.fill('8');
    await app.choose('16 cores on a torus');
    await eventually(() => cores.inputValue()).toBe('16');
    await app.role('combobox', 'Consistency').selectOption('tso');
    await undo();
    await eventually(() => cores.inputValue()).toBe('8');
    expect(await app.role('combobox', 'Consistency').inputValue()).toBe('tso');

    await app.step('Protection');
    await app.role('checkbox', 'Use ReVive').check();
    await app.press('Fix it');
    await app.role('button', 'Fix it').waitFor({ state: 'detached' });
    await app.role('checkbox', 'Use Parity').check();
    await undo();
    await app.role('button', 'Fix it').waitFor();
    expect(await app.role('checkbox', 'Use Parity').isChecked()).toBe(true);
    await app.role('checkbox', 'Use ReVive').uncheck();

    await app.step('Faults');
    await app.choose('Scripted');
    await field('Fault 1', 'Cycle').fill('120,000');
    await app.goTo('Home');
    await app.step('Faults');
    await eventually(() => app.text('Fault 1')).toContain('"120,000" is ambiguous');
    await field('Fault 1', 'Cycle').fill('120000');
    await app.press('Remove fault 1');
    await undo();
    expect(await field('Fault 1', 'Cycle').inputValue()).toBe('120000');

    await app.role('button', 'Next').dblclick();
    const name = (page) => page.getByRole('textbox', { name: 'Name', exact: true });
    await name(app.page).fill('First tab');
    expect(app.page.url()).toMatch(/#\/new\/review$/);

    const other = await app.browser.newPage();
    const token = await app.page.evaluate(() => localStorage.getItem('faultline token'));
    await other.goto(app.page.url().replace('#', `?token=${token}#`));
    await eventually(() => name(other).inputValue()).toBe('First tab');
    await name(other).fill('Second tab');
    await other.reload();
    expect(await name(other).inputValue()).toBe('Second tab');
    await other.close();
    await app.page.reload();
    expect(await name(app.page).inputValue()).toBe('First tab');
    await app.press('Other drafts');
    await expectAccessible(app.page);
    await app.page.getByRole('button', { name: /^Second tab/ }).click();
    await eventually(() => name(app.page).inputValue()).toBe('Second tab');
  });

  it('sweeps presets in place of the card, and warns of what would make no difference', FULL, async () => {
    await app.step('Program');
    await app.role('combobox', 'Size').selectOption('test');
    await app.step('Machine');
    await app.choose('16 cores on a torus');
    await eventually(() => app.text('This experiment')).toContain('16 in-order cores');
    await app.step('Review');
    await vary('preset');
    await app.role('checkbox', '4 cores on a bus').check();
    await eventually(() => app.text('This experiment')).toMatch(/1 in-order core,[^]*2 runs/);

    await vary('machine.memory.latency');
    await field('Sweep', 'Main memory › Latency').fill('2,500');
    await eventually(() => app.text('Sweep')).toContain('"2,500" is ambiguous');
    expect(
      await app.role('navigation', 'Steps').getByRole('link', { name: 'has a problem' }).innerText(),
    ).toContain('Review');
    await app.press('Stop varying Main memory › Latency');

    await vary('seed');
    await vary('machine.core.rob');
    await eventually(() => app.text('Sweep')).toMatch(
      /Jitter is 0[^]*no effect while Core › Model is In-order/,
    );
    await expectAccessible(app.page);
    await app.press('Set Main memory › Jitter to 10 cycles');
    await app.role('button', 'Stop varying Core › Reorder buffer').last().click();
    await field('Sweep', 'Seed').fill('1');
    await eventually(() => app.role('status', 'Warning').count()).toBe(0);
    await app.press('Start');
    await app.page.waitForURL(/#\/sweep\//);
    const cli = commandLine(app.folder);
    const [{ id }] = await cli.json('list', 'runs');
    expect(
      (await cli.json('show', id)).runs.map(({ settings, experiment: { machine } }) => [
        settings.preset,
        machine.cores,
        machine.memory.jitter,
      ]),
    ).toEqual([
      ['single-core', 1, 10],
      ['bus-4', 4, 10],
    ]);
  });

  it(
    'will not start a window past the end or an ambiguous margin, and fits a swept scheme',
    FULL,
    async () => {
      await app.load({ workload, campaign: { margin: '20%', window: { from: 1e9 } } });
      await eventually(() => app.page.getByRole('alert').innerText()).toContain('the run lasts only');
      expect(await app.role('button', 'Start').isDisabled()).toBe(true);
      await app.press('Strike throughout the run');
      await eventually(() => app.role('button', 'Start').isEnabled()).toBe(true);

      await app.step('Faults');
      await field('Size', 'Margin').fill('0.2');
      await eventually(() => app.text('Size')).toContain('could mean 20% or 0.2%');
      await app.step('Review');
      await app.press('Use 20%');

      await vary('schemes');
      await app.role('checkbox', 'ReVive').check();
      await eventually(() => app.text('Sweep')).toContain('the machine does not suit ReVive');
      await app.press('Fix it');
      await eventually(() => app.text('This experiment')).toMatch(/3 campaigns[^;]*$/);
    },
  );
});

describeWith(['chromium', 'riscv64-unknown-elf-gcc'], 'a program of your own', () => {
  const app = useApplication();
  const MAIN = `#include <stdio.h>
#include "word.h"
int main(void) {
  char line[80];
  printf("%s %d %s", WORD, N, fgets(line, sizeof line, fopen("data.txt", "r")));
}`;

  it('runs with the sources, flags and input files that were given last', FULL, async () => {
    await app.step('Program');
    await app.choose('Your own');
    await app.pick('Browse…', { 'main.c': MAIN, 'data.txt': 'old data\n' });
    await eventually(() => app.role('log', 'Compiler messages').innerText()).toContain(
      'word.h: No such file',
    );
    await app.role('textbox', 'Compiler flags').fill('-DN=1');
    await app.pick('Browse…', { 'word.h': '#define WORD "header"\n' });
    await eventually(() => app.text('Program')).toContain('Compiled main.elf');
    await expectAccessible(app.page);

    await app.pick('Add…', { 'data.txt': 'new data\n' });
    await app.role('textbox', 'Compiler flags').fill('-DN=2');
    expect(await app.text('Program')).not.toContain('Compiled');
    await app.run('Full speed');
    await app.verdict();
    expect(await app.role('log', 'Console').innerText()).toMatch(/^header 2 new data\s*$/);
  });
});
