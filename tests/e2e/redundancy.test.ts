// @module-tag full
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium'], 'redundant cores', () => {
  const app = useApplication();
  const partOf = async (core) =>
    (
      await app.page
        .getByRole('button', { name: new RegExp(`^Core ${core}(, dead)?$`) })
        .getAttribute('title')
    ).split('\n')[1];

  it('are counted in the wizard, and the Monitor shows the partners before and after a vote', async () => {
    await app.load({
      preset: 'dcc',
      machine: { cores: 2, quantum: 100 },
      workload: { name: 'fft', size: 'small' },
    });
    await eventually(() => app.text('This experiment')).toMatch(/3 for the protection, 5 in all/);
    await app.run('Paused');
    await app.stepBy('100,000 cycles');
    expect([await partOf(1), await partOf(3), await partOf(4)]).toEqual([
      'master of hart 1, with core 3',
      'slave of hart 1, with core 1',
      'spare',
    ]);
    await expectAccessible(app.page);

    await app.press('Core 1');
    await app.press('Kill the core');
    for (let step = 0; step < 2; step++) await app.stepBy('100,000 cycles');
    await eventually(() => partOf(3)).toBe('master of hart 1, with core 4');
    expect(await partOf(1)).toBe('retired');
  });
});
