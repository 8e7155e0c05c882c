// @module-tag full
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium'], 'a campaign and a sweep in the wizard', () => {
  const app = useApplication();

  it('is set up by pointing, survives a restart, is saved and copied, and starts', async () => {
    await app.step('Program');
    await app.role('combobox', 'Size').selectOption('test');
    await app.step('Faults');
    await app.choose('Campaign');
    await app.choose('A margin');
    await eventually(() => app.text('This experiment')).toContain('9,604 trials');
    await app.role('textbox', 'Margin').fill('25%');
    await app.page.getByRole('checkbox', { name: /^memory \d/ }).uncheck();
    await app.role('textbox', 'Cores').fill('0..1');
    await app.role('textbox', 'To cycle').fill('90000');
    await app.role('textbox', 'Lines to ignore').fill('(');
    await eventually(() => app.text('Judging')).toContain('write a pattern');
    await expectAccessible(app.page);
    await app.role('textbox', 'Lines to ignore').fill('^checksum');
    await app.choose('None');
    await app.choose('Campaign');

    await app.step('Review');
    await app.role('combobox', 'Vary a setting').selectOption('schemes');
    await app.role('combobox', 'Vary a setting').selectOption('machine.l1d.size');
    await app.role('textbox', 'L1 data cache › Size').fill('16 KiB, 48 KiB');
    const size = /2 campaigns, 32 trials in all, with 1 unprotected baseline added; 1 combination left out/;
    await eventually(() => app.text('This experiment')).toMatch(size);
    expect(await app.text('Left out')).toMatch(/cannot be built[^]*48 KiB/);

    await app.close();
    await app.open();
    await app.step('Protection');
    expect(await app.page.getByRole('note').innerText()).toContain('The sweep sets Protection,');
    await app.step('Review');
    await eventually(() => app.text('This experiment')).toMatch(size);
    await eventually(() => app.role('status', 'Estimated time').innerText()).toMatch(
      /^About \d+ \w+ on \d+ host/,
    );
    await expectAccessible(app.page);

    await app.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await app.press('Copy as a command');
    await eventually(() => app.page.evaluate(() => navigator.clipboard.readText())).toMatch(
      /^faultline run .*--set campaign.window.to=90000 .*sweep=/,
    );
    const [download] = await Promise.all([app.page.waitForEvent('download'), app.press('Save as a file…')]);
    const file = readFileSync(await download.path(), 'utf8');
    expect(file).toMatch(
      /margin: 25%\s+sites:\s+- core.register\s+- l1d.data\s+cores:\s+- 0\s+- 1[^]*\^checksum/,
    );

    await app.press('Start over');
    await app.pick('Open…', { 'wrong.yaml': file.replace('margin', 'margn') });
    expect(await app.page.getByRole('alert').innerText()).toMatch(/wrong.yaml, line \d+: .*"margin"/);
    await app.pick('Open…', { [download.suggestedFilename()]: file });
    await eventually(() => app.text('This experiment')).toMatch(size);
    await app.press('Start');
    await app.page.waitForURL(/#\/sweep\//);
    await app.page.getByRole('heading', { name: /^Sweep over schemes/ }).waitFor();
  });
});

describeWith(['chromium', 'riscv64-unknown-elf-gcc'], 'C sources in a browser', () => {
  const app = useApplication();
  const MAIN = String.raw`#include <stdio.h>
#include "greeting.h"
int main(int argc, char **argv) {
  char line[80];
  fgets(line, sizeof line, fopen(argv[1], "r"));
  printf("%s %s", GREETING, line);
  return STATUS;
}`;

  it("shows the compiler's errors, then runs the program on a dropped file, whose output stays text", async () => {
    await app.step('Program');
    await app.choose('Your own');
    await app.pick('Browse…', { 'main.c': MAIN, 'greeting.h': '#define GREETING "\\033[31mhello"\n' });
    expect(await app.role('log', 'Compiler messages').innerText()).toMatch(
      /^main\.c:7:10: error: .STATUS. undeclared/m,
    );
    await expectAccessible(app.page);
    await app.role('textbox', 'Compiler flags').fill('-DSTATUS=3');
    await app.press('Compile');
    await eventually(() => app.text('Program')).toContain('Compiled main.elf');
    const [download] = await Promise.all([app.page.waitForEvent('download'), app.press('Save the ELF…')]);
    expect(readFileSync(await download.path()).toString('latin1', 0, 4)).toBe('\x7fELF');

    const markup = '<script>console.error(1)</script><img src=x> =1+1 "%_';
    const dataTransfer = await app.page.evaluateHandle((text) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([text], 'in put.txt'));
      return dropped;
    }, markup);
    await app.page.dispatchEvent('main', 'drop', { dataTransfer });
    await eventually(() => app.role('textbox', 'Input files').inputValue()).toMatch(/in put\.txt$/);
    await app.role('textbox', 'Arguments').fill('in put.txt');
    await app.run('Full speed', markup);
    await app.verdict();
    expect(await app.role('log', 'Console').innerText()).toBe(`␛[31mhello ${markup}`);
    expect(await app.figure('Exit code')).toBe(3);
    await app.role('heading', markup).waitFor();
  });
});
