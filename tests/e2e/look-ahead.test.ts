// @module-tag full
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium'], 'look-ahead', () => {
  const app = useApplication();

  it('shows its skeleton in the disassembly, and its recoveries on the timeline', async () => {
    await app.load({
      preset: 'look-ahead',
      workload: { name: 'lu', size: 'test' },
      machine: { l1d: { size: '2 KiB' }, llc: { size: '8 KiB' } },
    });
    await app.run('Paused');
    await app.role('button', 'Resume').waitFor();
    for (let step = 0; step < 2; step++) await app.stepBy('100,000 cycles');
    await app.choose('Code');
    await eventually(() => app.text('Inspector')).toMatch(/A bar marks the skeleton[^]*left out/);
    await expectAccessible(app.page);
    await app.choose('List');
    expect(await app.text('Timeline')).toMatch(/the lead could not follow|a branch went against the lead/i);
  });
});
