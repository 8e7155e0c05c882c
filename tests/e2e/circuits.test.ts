// @module-tag full
import { expect, it } from 'vitest';
import { C17 } from '../support/circuits.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { cellsOf, download, visit } from './results.ts';

describeWith(['chromium'], 'the Circuits screen', () => {
  const app = useApplication();
  const verdict = () => app.role('status', 'Verdict').innerText();

  it('colours the multiplier by its escapes, tries a fault, and puts it in a core', async () => {
    await app.goTo('Circuits');
    await app.role('textbox', 'Vectors').fill('64');
    await app.page.getByText('faults × 64 vectors').waitFor();
    await app.press('Run the bench');
    await app.page.getByText('The worst 200').waitFor();
    const block = (title) => app.role('group', 'Block diagram').getByRole('button', { name: title });
    const colourOf = (title) => block(title).evaluate((button) => getComputedStyle(button).backgroundColor);
    expect(await block('Input multiplexers').innerText()).toMatch(/[23]\d(\.\d)?%/);
    expect(await colourOf('Input multiplexers')).not.toBe(await colourOf('Output multiplexers'));

    // The worst fault comes with operands for which it escapes.
    await block('Input multiplexers').click();
    await app.page.getByText('In Input multiplexers').waitFor();
    await app.role('listbox', 'Faults to try').selectOption({ index: 0 });
    await eventually(verdict).toMatch(/^Escaped/);
    await app.role('textbox', 'X').fill('0x20005');
    await app.role('textbox', 'Y').fill('1,5');
    await app.page.getByText('Expected a whole number').waitFor();
    await app.role('textbox', 'Y').fill('0x40007');
    await app.role('textbox', 'Fault').fill('ru2.p0 stuck-at-1');
    await eventually(() => app.role('table', 'Result').innerText()).toContain('0x0000000800230023');
    expect(await app.role('list', 'Diagnosis').getByRole('listitem').count()).toBe(10);
    await expectAccessible(app.page);
    expect(String(await download(app, 'Verilog with the fault'))).toContain(
      '// With the fault: ru2.p0 stuck-at-1',
    );

    await app.press('Put it in a core');
    await app.run('Full speed');
    expect(await app.verdict()).toContain('caught and put right');
  });

  it("refuses a loop with its line, runs a user's circuit, and compares two runs", async () => {
    await visit(app, 'circuits', 'netlist');
    await app.pick('Choose…', { 'loop.bench': 'INPUT(a)\nOUTPUT(y)\ny = AND(a, y)' });
    await app.page.getByText(/line 3: "y" depends on itself/).waitFor();
    await app.goTo('Home');
    await app.pick('Open a file…', { 'c17.bench': C17 });
    await app.press('Run the bench');
    await eventually(() => app.role('group', 'Faults detected').innerText()).toMatch(/34\s+of 34/);
    await app.press('Clone');
    await app.role('textbox', 'Vectors').fill('2');
    await app.page.getByText('34 faults × 2 vectors').waitFor();
    await app.press('Run the bench');
    await app.page.getByText('The worst first').waitFor();

    await app.goTo('Library');
    for (const box of [1, 2]) await app.page.getByRole('checkbox').nth(box).check();
    await app.press('Compare');
    await app.role('region', 'Settings that differ').waitFor();
    expect(await cellsOf(app, 'Settings that differ')).toEqual([['bench.vectors', '4096', '2']]);
    await expectAccessible(app.page);
  });
});
