import { expect, it } from 'vitest';
import { FULL } from '../support/effort.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';

const FFT = { workload: { name: 'fft', size: 'test' } };

describeWith(['chromium'], 'advice about faults', () => {
  const app = useApplication();
  const warning = () => app.role('note', 'Not survived').innerText();

  it(
    'warns of a kill before it is made, restarts with the remedy, and explains a repeat that fails',
    FULL,
    async () => {
      const machine = { coherence: { kind: 'directory' }, memory: { placement: 'pages' } };
      await app.load({ ...FFT, machine, schemes: ['revive'] });
      await app.step('Protection');
      await eventually(() => app.text('ReVive')).toMatch(/needs a spare[^]*Set Spares to 1 node/);
      await app.run('Paused');
      await app.stepBy('100,000 cycles');

      await app.choose('Registers');
      await app.page.getByRole('button', { name: /^zero/ }).click();
      await app.role('button', 'Bit 3').hover();
      expect(await app.text('Inspector')).toMatch(/wired to 0/);
      expect(await app.text('Inspector')).not.toContain('→');

      await app.press('Core 2');
      expect(await warning()).toMatch(
        /ReVive needs a spare to survive a dead core, processor, memory or node/,
      );
      await expectAccessible(app.page);
      const first = app.page.url();
      await app.press('Restart with the fix');
      await eventually(() => app.page.url()).not.toBe(first);
      await eventually(() => app.figure('Cycles')).toBe(100_000);
      await app.press('Core 2');
      await app.press('Kill the node');
      await app.press('Core 1');
      expect(await warning()).toContain('earlier faults take its 1 spare');
      await app.press('Full speed');
      expect(await app.verdict()).toContain('caught and put right');

      await app.press('Other schemes…');
      await app.role('group', 'Does not cover it').getByRole('button', { name: /^ECC/ }).click();
      expect(await warning()).toMatch(/Why: ECC \(SECDED\) does not cover a dead node/);
      await app.press('Run it with ReVive');
      await eventually(() => app.verdict()).toContain('caught and put right');
    },
  );

  it(
    'scripts a first fault that does harm on the machine chosen later, and watches it strike',
    FULL,
    async () => {
      await app.load(FFT);
      await app.step('Faults');
      await app.choose('Scripted');
      await eventually(() => app.text('Fault 1')).toContain('did harm in a trial');
      await app.step('Machine');
      await app.choose('16 cores on a torus');
      await app.run('Full speed');
      expect(await app.verdict()).toContain('Silent data corruption');

      await app.role('link', 'Autopsy').click();
      const [, struck] = /cycle ([\d,]+)\s+The fault strikes/.exec(await app.text('What happened'));
      await app.press('Watch it in the monitor');
      await eventually(() => app.figure('Cycles')).toBe(Number(struck.replaceAll(',', '')) - 100);
      expect(await app.role('combobox', 'Pace').inputValue()).not.toBe('');
      expect(await app.text('Timeline')).not.toContain('flipped');
      await app.stepBy('1,000 cycles');
      await eventually(() => app.text('Timeline')).toContain('flipped bit');
    },
  );
});
