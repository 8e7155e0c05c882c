import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { describeWith } from '../../../support/tools.ts';
import { damageTrials } from './damage.ts';
import { RECOVERY } from './experiments.ts';

const MACHINES = Number(process.env.DAMAGE_MACHINES ?? 4);

describeWith([CROSS_GCC], 'an error that a code detects and cannot correct', () => {
  it.each(Object.keys(RECOVERY))('is undone by %s, or ends as due', (id) => {
    const seen = new Set();
    for (let seed = 0; seed < MACHINES; seed++) {
      for (const { faults, result } of damageTrials(id, seed, 30)) {
        expect(result.outcome, `seed ${seed}: ${JSON.stringify(faults)}`).toMatch(/^(masked|recovered|due)$/);
        seen.add(result.outcome);
      }
    }
    expect([...seen].sort()).toEqual(['due', 'masked', 'recovered']);
  });
});
