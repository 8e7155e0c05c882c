// @module-tag full
import { followSites, Simulation } from '#simulator';
import { beforeAll, describe, expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { seeds } from '../../../support/effort.ts';
import { describeWith } from '../../../support/tools.ts';
import { calibrationOf, exhaust, lookedUpCampaign, TINY_PROGRAMS } from './exhaustive.ts';

describeWith([CROSS_GCC], 'against flipping every bit at every cycle', () => {
  describe.each([
    ['common', [{ precision: 0.002 }, { relativePrecision: 0.2 }]],
    ['rare', [{ precision: 0.005 }, { relativePrecision: 0.5 }]],
  ])('with %s failures', (name, goals) => {
    let all;
    beforeAll(() => void (all = exhaust(TINY_PROGRAMS[name])), 400_000);

    it('the census calls every failing flip live, and most flips dead', () => {
      const { experiment, program, survey, failing, outcomes } = all;
      const live = new Set();
      const sinkOf = (site) => ({
        add(_, index, first, bits, from, to) {
          for (let bit = first; bit < first + bits; bit++)
            for (let cycle = from; cycle < to; cycle++) {
              const key = `${site} ${index} ${bit} ${cycle}`;
              if (live.has(key) || !outcomes.has(key))
                throw new Error(`${key} is counted twice, or does not exist`);
              live.add(key);
            }
        },
      });
      followSites(
        new Simulation(experiment, program),
        survey,
        new Map(survey.sites.map(({ id }) => [id, sinkOf(id)])),
      );
      expect(failing.length).toBeGreaterThan(0);
      expect(
        failing.filter(({ site, index, bit, cycle }) => !live.has(`${site} ${index} ${bit} ${cycle}`)),
      ).toEqual([]);
      expect(live.size).toBeLessThan(outcomes.size / 2);
    });

    it.each(goals)('1,000 campaigns at %j cover the exact answer, and average to it', (goal) => {
      const summaries = seeds({ quick: 1000 }).map((seed) => lookedUpCampaign(all, goal, seed));
      const { coverage, errors } = calibrationOf(
        summaries.map(({ storage }) => storage.shares.failure),
        all.exact,
      );
      expect(coverage).toBeGreaterThanOrEqual(0.93);
      expect(Math.abs(errors)).toBeLessThan(3.5);
      expect(summaries.filter(({ precision }) => !(precision.reached <= precision.target))).toEqual([]);
    });
  });
});
