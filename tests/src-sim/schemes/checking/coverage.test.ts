import { describe, expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { byEffort, FULL, seedAt, seeds } from '../../../support/effort.ts';
import { randomFrom } from '../../../support/random.ts';
import { outputOf, run, workloadsOnTurn } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { expectCoverage, expectUnchangedBySnapshots, SAFE, Target } from '../targets.ts';
import { checkedMachine, checkedTrials, CHECKERS, expectChecked } from './experiments.ts';

const SAFETYNET = { id: 'safetynet', interval: 20_000, watchdog: 50 };
const PRESETS = { tcsc: 'soft-error-multicore' };

describe.each(Object.keys(CHECKERS))('%s', (id) => {
  it.each([undefined, 1, 2, 3, 8])(
    'on its preset with %s cores, workloads print what they do unprotected',
    FULL,
    (cores) => {
      for (const { id: workload } of workloadsOnTurn(
        Object.keys(CHECKERS).indexOf(id) + ((cores ?? 0) % 4) + Number(cores === 8) * 4,
      )) {
        expect(run(workload, { preset: PRESETS[id] ?? id, machine: { cores } }), workload).toMatchObject({
          outcome: 'completed',
          alarms: 0,
          output: outputOf(workload),
        });
      }
    },
  );
});

describeWith([CROSS_GCC], 'on random machines', () =>
  describe.each(Object.keys(CHECKERS))('%s', (id) => {
    it.each([
      // The checkers look for wrong values. Timing requests out is left to the recovery scheme.
      { how: 'alone', more: [], outcomes: [...SAFE, 'hang'], caught: 'due' },
      { how: 'with SafetyNet', more: [SAFETYNET], outcomes: SAFE, caught: 'recovered' },
    ])('lets no message or controller fault corrupt a result, $how', ({ more, outcomes, caught }) => {
      const wanted = byEffort({
        quick: { acted: 2, harmful: 1 },
        full: { acted: 15, harmful: 5 },
        soak: { acted: 300, harmful: 50 },
      });
      expectCoverage(checkedTrials(id, seedAt(0), more), wanted, ({ target, faults }) => {
        expect(target.clean, JSON.stringify(target.written)).toMatchObject({
          outcome: 'completed',
          alarms: 0,
        });
        return expectChecked(id, target, outcomes, faults).outcome === caught;
      });
    });

    it('is unchanged by snapshots', FULL, () => {
      for (const seed of seeds({ quick: 2, soak: 12 })) {
        const random = randomFrom(seed);
        const [{ target, faults }] = checkedTrials(id, seed, seed % 2 ? [SAFETYNET] : []);
        expectUnchangedBySnapshots(
          target.program,
          { ...target.written, faults },
          (_, whole) => 1 + random.below(whole.cycles / 2),
        );
      }
    });

    it('has state that counts as storage, and whose damage it notices', FULL, () => {
      const target = new Target('ledger', checkedMachine(id, randomFrom(seedAt(0))));
      const { cycles, storage } = target.clean;
      const own = target.simulation.sites.filter((site) => site.id.startsWith(`${id}.`));
      const outcomes = own.map(
        (site) =>
          target.strike([{ site: site.id, cycle: 0, meanInterval: Math.max(10, cycles >> 9) }]).outcome,
      );
      expect(own.filter((site) => !(storage[site.id] > 0))).toEqual([]);
      expect([...new Set([...outcomes, 'masked'])].sort()).toEqual(['due', 'masked']);
    });
  }),
);
