import { describe, expect, it } from 'vitest';
import { violationsOf } from '../../../support/invariants.ts';
import { randomFrom } from '../../../support/random.ts';
import { cyclesByCore, outputOf, run, start, workloadsOnTurn } from '../../../support/runs.ts';
import { coveredTrial, isExcused, presetOf, randomExperiment, RECOVERY } from './experiments.ts';

/** For each scheme. 700 trials make over 1,000 faults. */
const TRIALS = Number(process.env.RECOVERY_TRIALS ?? 10);

/** A named blind spot: a flip was found only after a checkpoint, and the rollback went no further back than that. */
const isLatent = ({ events }) =>
  events.some(({ kind, cycle }, index) => {
    const next = events.slice(index + 1).find((event) => ['fault', 'recovery'].includes(event.kind));
    return kind === 'fault' && next?.kind === 'recovery' && next.backTo > cycle;
  });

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

  it('combines with parity, which finds errors, and with ECC, which corrects them', () => {
    const random = randomFrom(11);
    const written = randomExperiment(id, random);
    const { cycles } = run('fft', written);
    const outcomes = (code) =>
      Array.from({ length: code === 'ecc' ? 2 : 5 }, (_, i) => {
        // Undo logs check each old word as they take it, so a flip in a dirty line is only detected.
        const faults = [
          {
            site: id === 'undo-log' && code === 'parity' ? 'l1i.data' : 'l1d.data',
            meanInterval: cycles >> 1,
            stream: i,
          },
        ];
        const result = run('fft', {
          ...written,
          machine: { ...written.machine, retries: 4 },
          schemes: [...written.schemes, code],
          faults,
        });
        return result.outcome === 'sdc' && code === 'parity' && isLatent(result) ? 'latent' : result.outcome;
      });
    expect(outcomes('ecc').join()).toMatch(/^((masked|recovered|not-injected),?)+$/);
    const withParity = outcomes('parity');
    expect(withParity.join()).toMatch(/^((masked|recovered|not-injected|due|latent),?)+$/);
    expect(withParity).toContain('recovered');
  });
});
