import { describe, expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { byEffort, FULL, seedAt, seeds } from '../../../support/effort.ts';
import { violationsOf } from '../../../support/invariants.ts';
import { randomFrom } from '../../../support/random.ts';
import { cyclesByCore, outputOf, run, workloadsOnTurn } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { expectCoverage, expectUnchangedBySnapshots, RIGHT, SAFE, Target } from '../targets.ts';
import { coveredTrials, presetOf, randomExperiment, RECOVERY } from './experiments.ts';

describe.each(Object.keys(RECOVERY))('%s', (id) => {
  it.each([undefined, 1, 2, 3, 8])(
    'on its preset with %s cores, workloads print what they do unprotected',
    FULL,
    (cores) => {
      const { preset, schemes } = presetOf(id);
      for (const { id: workload } of workloadsOnTurn(
        Object.keys(RECOVERY).indexOf(id) + ((cores ?? 0) % 4) + Number(cores === 8) * 4,
      )) {
        const result = run(workload, { preset, schemes, machine: { cores } });
        expect(result, workload).toMatchObject({
          outcome: 'completed',
          alarms: 0,
          output: outputOf(workload),
        });
        expect(new Set(cyclesByCore(result))).toEqual(new Set([result.cycles]));
      }
    },
  );
});

describeWith([CROSS_GCC], 'on random machines', () =>
  describe.each(Object.keys(RECOVERY))('%s', (id) => {
    it('recovers from the faults that it covers', () => {
      const wanted = byEffort({
        quick: { acted: 5, harmful: 1 },
        full: { acted: 40, harmful: 10 },
        soak: { acted: 700, harmful: 100 },
      });
      expectCoverage(coveredTrials(id, seedAt(0)), wanted, ({ target, faults }) => {
        expect(target.clean).toMatchObject({ outcome: 'completed', alarms: 0 });
        const isRecovered = target.expect(RIGHT, faults).outcome === 'recovered';
        if (isRecovered && faults.length === 1)
          expect(
            violationsOf(target.simulation.machine.hierarchy),
            JSON.stringify([target.written, faults]),
          ).toEqual([]);
        return isRecovered;
      });
    });

    it('is unchanged by pauses and by snapshots, also in the middle of a recovery', FULL, () => {
      for (const seed of seeds({ quick: 2, soak: 12 })) {
        const random = randomFrom(seed);
        const [{ target, faults }] = coveredTrials(id, seed);
        expectUnchangedBySnapshots(target.program, { ...target.written, faults }, ({ cycle: now }, whole) => {
          const next =
            whole.events.find(({ kind, cycle }) => kind === 'alarm' && cycle > now)?.cycle ?? Infinity;
          return Math.min(next + random.below(3000) - now, 1 + random.below(whole.cycles / 2));
        });
      }
    });

    it(
      'has state that counts as storage, and that can be struck without breaking the simulator',
      FULL,
      () => {
        const target = new Target('ledger', randomExperiment(id, randomFrom(seedAt(0))));
        const { cycles, storage } = target.clean;
        const own = target.simulation.sites.filter((site) => site.id.startsWith(`${id}.`));
        expect(own.map((site) => storage[site.id] > 0)).toEqual(own.map(() => true));
        for (const site of own) {
          const faults = [
            { site: site.id, cycle: 0, index: site.takesAddress ? undefined : 0, meanInterval: cycles >> 7 },
            { site: 'core.dead', cycle: cycles >> 1 },
          ];
          expect(target.strike(faults).faults[0].strikes).toBeGreaterThan(0);
        }
      },
    );

    it(
      'combines with ECC, which corrects flips that keep coming, and with parity, which lets none pass',
      FULL,
      () => {
        const random = randomFrom(seedAt(1));
        const [withEcc, withParity] = ['ecc', 'parity'].map(
          (code) => new Target('ledger', randomExperiment(id, randomFrom(seedAt(1)), [code])),
        );
        const { entries, width } = withEcc.simulation.sites.find((site) => site.id === 'l1d.data');
        // Each flip has a 64-bit word to itself, since two in one would be beyond either code.
        function* trials() {
          for (;;) {
            const index = random.below(entries);
            const faults = [0, 1].map((word) => ({
              site: 'l1d.data',
              cycle: random.below(withEcc.clean.cycles),
              index,
              bit: (width / 2) * word + random.below(width / 2),
            }));
            yield { target: withEcc, faults: faults.sort((a, b) => a.cycle - b.cycle) };
          }
        }
        expectCoverage(trials(), { harmful: byEffort({ quick: 2, soak: 20 }) }, ({ faults }) => {
          withParity.expect(SAFE, faults);
          const { outcome, alarms } = withEcc.expect(RIGHT, faults);
          expect(alarms).toBe(0);
          return outcome === 'recovered';
        });
      },
    );
  }),
);
