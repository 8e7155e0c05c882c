import { describe, expect, it } from 'vitest';
import { violationsOf } from '../../../support/invariants.ts';
import { randomFrom } from '../../../support/random.ts';
import { cyclesByCore, outputOf, run, start, workloadsOnTurn } from '../../../support/runs.ts';
import { coveredTrial, isExcused, presetOf, randomExperiment, RECOVERY } from './experiments.ts';

/** For each scheme. 700 trials make over 1,000 faults. */
const TRIALS = Number(process.env.RECOVERY_TRIALS ?? 10);

describe.each(Object.keys(RECOVERY))('%s', (id) => {
  it.each([undefined, 1, 2, 3, 8])(
    'on its preset with %s cores, workloads print what they do unprotected',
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

  it('recovers from the faults that it covers, on random machines', () => {
    let recovered = 0;
    for (let seed = 0; seed < TRIALS; seed++) {
      const { workload, written } = coveredTrial(id, seed);
      const running = start(workload, written);
      const result = running.finish();
      if (isExcused(result)) continue;
      expect(result, `seed ${seed}`).toMatchObject({
        outcome: expect.stringMatching(/masked|recovered|not-injected/),
        output: outputOf(workload),
      });
      if (result.outcome !== 'recovered') continue;
      recovered++;
      if (result.faults.length === 1)
        expect(violationsOf(running.simulation.machine.hierarchy), `seed ${seed}`).toEqual([]);
    }
    expect(recovered).toBeGreaterThan(TRIALS / 2);
  });

  it('is unchanged by pauses and by snapshots, also in the middle of a recovery', () => {
    const random = randomFrom(5);
    for (const seed of [0, 1]) {
      const { workload, written } = coveredTrial(id, seed);
      const whole = run(workload, written);
      let current = start(workload, written);
      while (current.phase === 'running') {
        const { machine } = current.simulation;
        const next =
          whole.events.find(({ kind, cycle }) => kind === 'alarm' && cycle > machine.cycle)?.cycle ??
          Infinity;
        current.advance(
          Math.min(next + random.below(3000) - machine.cycle, 1 + random.below(whole.cycles / 2)),
        );
        const snapshot = machine.state.snapshot();
        current = start(workload, written);
        current.simulation.machine.state.restore(snapshot);
      }
      expect(current.finish()).toEqual(whole);
    }
  });

  it('has state that counts as storage, and that can be struck without breaking the simulator', () => {
    const random = randomFrom(7);
    const written = randomExperiment(id, random);
    const { cycles, storage } = run('bank', written);
    const own = start('bank', written).simulation.sites.filter((site) => site.id.startsWith(`${id}.`));
    expect(own.map((site) => storage[site.id] > 0)).toEqual(own.map(() => true));
    for (const site of own) {
      const faults = [
        { site: site.id, index: site.takesAddress ? undefined : 0, meanInterval: cycles >> 7 },
        { site: 'core.dead', cycle: cycles >> 1 },
      ];
      const limits = { cycles: 4 * cycles + 200_000 };
      expect(run('bank', { ...written, faults, limits }).faults[0].strikes).toBeGreaterThan(0);
    }
  });

  it('combines with ECC, which corrects flips that keep coming, and with parity, which lets none pass', () => {
    const { machine, schemes } = randomExperiment(id, randomFrom(11));
    const { cycles } = run('fft', { machine, schemes });
    const faults = [{ site: 'l1d.data', meanInterval: cycles >> 1, stream: 1 }];
    const [withEcc, withParity] = ['ecc', 'parity'].map((code) =>
      run('fft', { machine: { ...machine, retries: 4 }, schemes: [...schemes, code], faults }),
    );
    expect(withEcc).toMatchObject({ outcome: expect.stringMatching(/masked|recovered/), alarms: 0 });
    expect(withParity.outcome).toMatch(/masked|recovered|due/);
  });
});
