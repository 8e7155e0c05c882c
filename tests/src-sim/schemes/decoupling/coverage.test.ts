import { CATALOGUE, resolveExperiment, studyOf } from '#simulator';
import { describe, expect, it } from 'vitest';
import { FULL, isAtLeast, sampleOf } from '../../../support/effort.ts';
import { expectHarmfulTrials, HARMFUL } from '../../../support/harm.ts';
import { fitted } from '../../../support/machines.ts';
import { cyclesByCore, outputOf, run, start } from '../../../support/runs.ts';
import { decoupledTrials } from './experiments.ts';

const WORKLOADS = CATALOGUE.workloads.map(({ id }) => id);
const HARTS = [1, 2, 3, 8];
const SMALL_TABLES = { bimodal: 4096, gshare: 4096, chooser: 4096, btb: 256 };

/** The same faults in the real core and its L1 data cache, for a machine that has no speculative half. */
function inRealCore(faults, { machine, sites }) {
  return faults.flatMap((fault) => {
    const site = sites.find(({ id }) => id === fault.site.replace(/^[\w-]+\.l0\./, 'l1d.'));
    if (!site) return [];
    const [index, bit] = [fault.index && fault.index % site.entries, fault.bit && fault.bit % site.width];
    return { ...fault, site: site.id, core: fault.core % machine.harts, index, bit };
  });
}

describe.each(['smde', 'look-ahead'])('%s', (id) => {
  const everyCount = WORKLOADS.flatMap((workload) => HARTS.map((cores) => [workload, cores]));
  const inTurn = WORKLOADS.map((workload, index) => [workload, HARTS[index % 4]]);

  it.each(isAtLeast('soak') ? everyCount : sampleOf(inTurn, 5))('runs %s on %i harts', (workload, cores) => {
    const result = run(workload, { preset: id, machine: { cores, predictor: SMALL_TABLES } });
    expect(result).toMatchObject({
      outcome: 'completed',
      output: outputOf(workload),
      alarms: 0,
      recoveries: 0,
    });
    expect(new Set(cyclesByCore(result))).toEqual(new Set([result.cycles]));
  });

  it(
    'on random machines, loses only time to faults that harm a real core, and nothing to a snapshot',
    FULL,
    () => {
      expectHarmfulTrials({ quick: 6, soak: 60 }, (seed) => {
        const { workload, written, faultFree, faults } = decoupledTrials(id, seed, 12);
        expect(faultFree.output, `seed ${seed}`).toBe(outputOf(workload));
        const [paused, restored] = [start(workload, written), start(workload, written)];
        paused.advance(faults[0].cycle);
        restored.simulation.machine.state.restore(paused.simulation.machine.state.snapshot());
        expect(restored.finish(), `seed ${seed}`).toEqual(faultFree);
        expect(run(workload, { ...written, faults }), `seed ${seed}`).toMatchObject({
          outcome: expect.stringMatching(/^(masked|recovered)$/),
          alarms: 0,
        });
        const plain = { ...written, schemes: [] };
        const moved = inRealCore(faults, start(workload, plain).simulation);
        return HARMFUL.includes(run(workload, { ...plain, faults: moved }).outcome);
      });
    },
  );

  it('names what it needs and what it cannot work beside', () => {
    const resolve = (written) => () => resolveExperiment({ workload: 'fft', preset: id, ...written });
    expect(resolve({ machine: { core: { model: 'in-order' } } })).toThrow(/needs out-of-order cores/);
    expect(resolve({ schemes: [{ id, l0Line: 128 }] })).toThrow(/set l0Line to 64/);
    expect(resolve({ schemes: [{ id, l0Size: 64, l0Ways: 4 }] })).toThrow(/set l0Size to 128/);
    for (const other of ['argus', 'reunion', id === 'smde' ? 'look-ahead' : 'safetynet'])
      expect(resolve({ schemes: [id, other] })).toThrow(/keep one/);
  });

  it('has a study that runs, and whose exact claims agree', () => {
    // One run stands in for all that have the same schemes, so the trends mean nothing here.
    const results = new Map();
    const runOnce = ({ schemes, faults, ...written }) => {
      const key = `${schemes.length} ${faults?.length}`;
      if (!results.has(key)) results.set(key, run('sha', { ...written, schemes, faults, workload: {} }));
      return results.get(key);
    };
    const claims = studyOf(id).parts.flatMap((part) => part.find({ isQuick: true, run: runOnce }).claims);
    expect(claims.length).toBeGreaterThan(9);
    expect(claims.filter(({ kind, verdict }) => kind === 'exact' && verdict !== 'agrees')).toEqual([]);
  });
});

it('SMDE works beside a checker and a recovery scheme, whose rollback leaves its L0 stale', () => {
  const written = fitted({ schemes: ['smde', 'parity', 'dvsc', { id: 'safetynet', interval: 5000 }] });
  const faults = [{ site: 'l1i.data', core: 1, address: 'pthread_mutex_lock', bit: 3, cycle: 60_000 }];
  expect(run('bank', { ...written, faults })).toMatchObject({ outcome: 'recovered', alarms: 1 });
});
