/** Adding a code or a checker never turns a fault that a recovery scheme recovers into a failure. */
import { SCHEMES } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { byEffort, FULL, seedAt } from '../../../support/effort.ts';
import { randomFrom } from '../../../support/random.ts';
import { describeWith } from '../../../support/tools.ts';
import { coveredTrials, RECOVERY } from '../recovery/experiments.ts';
import { expectCoverage, RIGHT, Target } from '../targets.ts';
import { pairsOf } from './pairs.ts';

const PARTNERS = SCHEMES.filter(({ isRecovery }) => !isRecovery).map(({ id }) => id);
const PAIRS = pairsOf(PARTNERS).filter(({ written }) => written);

describeWith([CROSS_GCC], 'what a recovery scheme recovers alone', () => {
  it.for(PAIRS.map((pair, place) => ({ ...pair, firstSeed: seedAt(1000 * place) })))(
    'is recovered by $recoverer with $partner',
    FULL,
    async ({ partner, recoverer, firstSeed }, { annotate }) => {
      const wanted = byEffort({ quick: { acted: 6, harmful: 1 }, soak: { acted: 40, harmful: 8 } });
      const tally = {};
      const sites = new Set();
      expectCoverage(coveredTrials(recoverer, firstSeed, [partner]), wanted, ({ target, faults }) => {
        expect(target.clean, JSON.stringify(target.written)).toMatchObject({
          outcome: 'completed',
          alarms: 0,
        });
        const alone = target.keeping(recoverer).expect(RIGHT, faults, target).outcome;
        const paired = target.expect(RIGHT, faults).outcome;
        const key = `${alone} alone and ${paired} paired`;
        tally[key] = (tally[key] ?? 0) + 1;
        sites.add(faults[0].site);
        return alone === 'recovered' && paired === 'recovered';
      });
      const dead = RECOVERY[recoverer].detected
        .concat(RECOVERY[recoverer].transient)
        .filter((site) => site.endsWith('.dead'));
      expect([...sites]).toEqual(expect.arrayContaining(byEffort({ quick: [], soak: dead })));
      await annotate(JSON.stringify(tally), 'outcomes');
    },
  );

  it.each(['parity', 'ecc', 'argus', 'clouseau', 'dvsc'])(
    'is so for a dead half-switch, under safetynet with %s',
    FULL,
    (partner) => {
      const target = new Target('ledger', {
        preset: 'safetynet',
        machine: { cores: 16 },
        schemes: [{ id: 'safetynet', interval: 5000 }, partner],
      });
      function* trials(random) {
        for (;;) {
          const half = random.pick(['east-west', 'north-south']);
          const cycle = random.below(target.clean.cycles);
          yield { target, faults: [{ site: 'switch.dead', index: random.below(16), half, cycle }] };
        }
      }
      expectCoverage(
        trials(randomFrom(seedAt(0))),
        { harmful: byEffort({ quick: 1, soak: 8 }) },
        ({ faults }) => {
          target.keeping('safetynet').expect(RIGHT, faults, target);
          return target.expect(RIGHT, faults).outcome === 'recovered';
        },
      );
    },
  );
});
