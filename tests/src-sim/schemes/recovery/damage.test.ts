import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { byEffort, FULL, seedAt } from '../../../support/effort.ts';
import { describeWith } from '../../../support/tools.ts';
import { expectCoverage, SAFE } from '../targets.ts';
import { damageTrials } from './damage.ts';
import { RECOVERY } from './experiments.ts';

describeWith([CROSS_GCC], 'an error that a code detects and cannot correct', () => {
  it.each(Object.keys(RECOVERY))('is undone by %s, or ends as due', FULL, (id) => {
    const wanted = byEffort({ quick: { acted: 40, harmful: 8 }, soak: { acted: 800, harmful: 100 } });
    const seen = new Set();
    expectCoverage(damageTrials(id, seedAt(0)), wanted, ({ target, faults, result: { outcome } }) => {
      expect(SAFE, JSON.stringify({ ...target.written, faults })).toContain(outcome);
      seen.add(outcome);
      return outcome === 'recovered';
    });
    expect(seen).toContain('due');
  });
});
