import { CATALOGUE } from '#simulator';
import { describe, expect, it } from 'vitest';
import { FULL, SOAK } from '../support/effort.ts';
import { run } from '../support/runs.ts';
import { REDUNDANCY } from './schemes/redundancy/experiments.ts';

const WORKLOADS = CATALOGUE.workloads.map(({ id }) => id);
const small = (workload, written) => run(workload, { ...written, workload: { size: 'small' } });

const unprotected = new Map();
/** What a workload prints on one core with no scheme. Each also checks its own result, and exits with 0 if that is right. */
function expectRight(workload, result) {
  if (!unprotected.has(workload))
    unprotected.set(workload, small(workload, { preset: 'single-core' }).output);
  expect(result).toMatchObject({
    outcome: 'completed',
    exitCode: 0,
    alarms: 0,
    output: unprotected.get(workload),
  });
}

describe('at size small', () => {
  // Below a soak, only the presets with redundant cores run, one workload each, in the order of the catalogue.
  for (const [place, { id: preset, schemes }] of CATALOGUE.presets.entries()) {
    const isRedundant = schemes.some((scheme) => (scheme.id ?? scheme) in REDUNDANCY);
    for (const workload of WORKLOADS) {
      const tier = isRedundant && workload === WORKLOADS[place % WORKLOADS.length] ? FULL : SOAK;
      it(`${workload} gives the right output on ${preset}`, tier, () => {
        expectRight(workload, small(workload, { preset }));
      });
    }
  }

  it('REDAC takes less than twice as long over grid as without redundancy', FULL, () => {
    const written = { preset: 'redac', measure: 'region' };
    const alone = small('grid', { ...written, schemes: [{ id: 'redac', redundancy: 'off' }] });
    const paired = small('grid', { ...written, limits: { cycles: 4 * alone.whole.cycles } });
    expectRight('grid', paired);
    expect(paired.cycles / alone.cycles).toBeLessThan(2);
  });
});
