import { describe, expect, it } from 'vitest';
import { randomFrom } from '../../../support/random.ts';
import { outputOf, run, start, workloadsOnTurn } from '../../../support/runs.ts';
import { checkedMachine, checkedTrial, CHECKERS } from './experiments.ts';

const TRIALS = Number(process.env.CHECKER_TRIALS ?? 12);
const PRESETS = { tcsc: 'soft-error-multicore' };

describe.each(Object.keys(CHECKERS))('%s', (id) => {
  it.each([undefined, 1, 2, 3, 8])(
    'on its preset with %s cores, workloads print what they do unprotected',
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

  it('lets no message or controller fault corrupt a result, on random machines', () => {
    const outcomes = Array.from({ length: TRIALS }, (_, seed) => {
      const { workload, written, faultFree } = checkedTrial(id, seed);
      expect(faultFree, `seed ${seed}`).toMatchObject({ outcome: 'completed', alarms: 0 });
      return run(workload, written).outcome;
    });
    expect(outcomes.flatMap((outcome, seed) => (outcome === 'sdc' ? seed : []))).toEqual([]);
    expect(outcomes).toEqual(expect.arrayContaining(['due', 'recovered']));
  });

  it('is unchanged by snapshots', () => {
    const random = randomFrom(3);
    const { workload, written } = checkedTrial(id, 1);
    const whole = run(workload, written);
    let current = start(workload, written);
    while (current.phase === 'running') {
      current.advance(1 + random.below(whole.cycles / 2));
      const snapshot = current.simulation.machine.state.snapshot();
      current = start(workload, written);
      current.simulation.machine.state.restore(snapshot);
    }
    expect(current.finish()).toEqual(whole);
  });

  it('has state that counts as storage, and whose damage it notices', () => {
    const written = checkedMachine(id, randomFrom(5));
    const { cycles, storage } = run('bank', written);
    const own = start('bank', written).simulation.sites.filter((site) => site.id.startsWith(`${id}.`));
    const outcomes = own.map(
      (site) => run('bank', { ...written, faults: [{ site: site.id, meanInterval: cycles >> 9 }] }).outcome,
    );
    expect(own.filter((site) => !(storage[site.id] > 0))).toEqual([]);
    expect([...new Set([...outcomes, 'masked'])].sort()).toEqual(['due', 'masked']);
  });
});
