import { expect, it } from 'vitest';
import { assemble, CROSS_GCC, wait } from '../support/assembly.ts';
import { FULL } from '../support/effort.ts';
import { scratchFolders } from '../support/scratch.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { cellsOf, download, prepare, visit } from './results.ts';

const newFolder = scratchFolders();

describeWith(['chromium', CROSS_GCC], 'failures on the screens', () => {
  const app = useApplication();
  const badge = () => app.page.locator('main > header .badge').innerText();

  function run(exitCode, settings) {
    const elf = assemble(`${wait(3000)}; print s0; li s0, ${exitCode}; exit s0`);
    return prepare(app, {
      workload: { elf: `${newFolder({ 'a.elf': elf })}/a.elf` },
      machine: { cores: 1 },
      ...settings,
    });
  }

  it('are counted at every site, in sweeps and campaigns', FULL, async () => {
    const { id, runs } = await run(0, {
      name: 'thèse',
      campaign: { trials: 8, sites: ['l1d.data', 'core.dead'] },
      sweep: { 'limits.cycles': [1e7, 1000, 1e6] },
    });
    await visit(app, 'sweep', id);
    await eventually(badge).toBe('1 failed');
    expect((await cellsOf(app, 'Experiments'))[0].slice(-4, -1)).toEqual([
      '4 of 8',
      '50%\n21.5 to 78.5',
      '< 49%',
    ]);
    expect(await app.role('combobox', 'Measure').inputValue()).toBe('trials');
    await expectAccessible(app.page);

    const plain = await download(app, 'Export', 'Summary: CSV');
    await app.press('Export');
    await app.page.getByRole('checkbox', { name: 'CSV for Excel' }).check();
    expect(String(plain)).toMatch(/^id,/);
    expect(await download(app, 'Summary: CSV')).toEqual(Buffer.concat([Buffer.of(0xef, 0xbb, 0xbf), plain]));
    expect(String(await download(app, 'Export', 'Summary: JSON'))).toMatch(/^\[/);

    await visit(app, 'campaign', runs[0].id);
    expect(await app.role('note', 'Result').innerText()).toMatch(
      /^4 of 8 trials failed: none of 4 in storage, and 4 of 4 at core.dead/,
    );
    expect(await app.text('Outcomes')).toMatch(/hang\s+50%/);
    expect(await app.text('Method')).toMatch(/l1d.data: flip of one bit\ncore.dead: a core stops for good/);
    await expectAccessible(app.page);
  });

  it('include an exit code, an infinite error and a little downtime', FULL, async () => {
    await visit(app, 'monitor', (await run(1, {})).id);
    expect(await app.verdict()).toContain('The program exited with code 1');

    const faults = [{ site: 'core.register', index: 8, bit: 0, cycle: 1000 }];
    await visit(app, 'autopsy', (await run(0, { faults })).id);
    await eventually(() => app.text('Output difference')).toContain('relative error in a number: infinite');

    await visit(app, 'models', 'availability');
    await app.role('textbox', 'Errors').fill('0.0027');
    await eventually(() => app.role('group', 'Availability, worst case').innerText()).toContain(
      '99.999997\n',
    );
  });
});
