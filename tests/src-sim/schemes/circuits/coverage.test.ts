import { CATALOGUE, InvalidExperiment, SCHEMES as ALL } from '#simulator';
import { describe, expect, it } from 'vitest';
import { FULL, isAtLeast, sampleOf } from '../../../support/effort.ts';
import { expectHarmfulTrials, HARMFUL } from '../../../support/harm.ts';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { outputOf, run, start } from '../../../support/runs.ts';
import { RECOVERY } from '../recovery/experiments.ts';

/**
 * For each scheme: a workload that uses it, some settings, and faults that it covers without a blind spot. Its gates
 * exist only with the scheme, so `unchecked` has the settings that keep them and turn the checks off.
 */
const SCHEMES = {
  'self-checking-multiplier': {
    workload: 'multiply',
    unchecked: { check: 'off' },
    settings: ({ pick }) => ({ pipelined: pick(['on', 'off']), modulus: pick([3, 7]) }),
    fault: ({ pick, below }) =>
      pick([
        { site: 'core.result', unit: 'multiplier', bit: below(32) },
        { site: 'multiplier.gate', net: `ru${below(4)}.p${below(32)}`, duration: 3000, model: 'stuck-at-1' },
        { site: 'self-checking-multiplier.control', bit: below(18) },
      ]),
  },
  'reduced-precision-checking': {
    workload: 'nbody',
    unchecked: { checker: 'none' },
    settings: ({ pick }) => ({ checker: 'duplicate', lazy: pick(['on', 'off']) }),
    fault: ({ pick, below }) =>
      pick([
        { site: 'adder.single.gate', bit: below(2000) },
        { site: 'adder.single.gate', net: `sum${below(32)}` },
        { site: 'reduced-precision-checking.failures', bit: below(4) },
      ]),
  },
  'fault-tolerant-cache': {
    workload: 'radix',
    unchecked: { selfPurge: 'off', comparatorCheck: 'off', victimCheck: 'off', refillCheck: 'off' },
    settings: ({ pick }) => ({
      tagPorts: pick(['dual', 'duplicate']),
      conflict: pick(['line', 'line', 'row']),
    }),
    fault: ({ pick, below }) =>
      pick([
        {
          site: 'l1d.tag',
          index: below(2),
          bit: below(8),
          model: pick(['stuck-at-0', 'stuck-at-1']),
          cycle: 0,
        },
        { site: 'tags.write', bit: below(8) },
        { site: 'tags.processor.match', bit: 0 },
        { site: 'tags.processor.address', bit: below(20) },
        { site: 'fault-tolerant-cache.flag', bit: below(2) },
      ]),
  },
};

/** Each is caught whenever it strikes, so while it lasts it defeats the scheme's own retries. */
const STUBBORN = {
  'self-checking-multiplier': { site: 'multiplier.gate', net: 'p2' },
  'reduced-precision-checking': { site: 'adder.single.gate', net: 'sum29' },
  'fault-tolerant-cache': { site: 'tags.processor.match', bit: 0 },
};

function trialOf(id, seed) {
  const random = randomFrom(seed);
  const { workload, settings, fault } = SCHEMES[id];
  const recovery = seed % 2 ? [{ id: 'safetynet', interval: 20_000 }] : [];
  for (;;) {
    try {
      const written = fitted({
        machine: randomMachine(random),
        schemes: [{ id, ...settings(random) }, ...recovery],
      });
      const clean = run(workload, written);
      expect(clean, `seed ${seed}`).toMatchObject({
        outcome: 'completed',
        alarms: 0,
        recoveries: 0,
        output: outputOf(workload),
      });
      return { ...written, faults: [{ cycle: random.below(clean.cycles), ...fault(random) }] };
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
    }
  }
}

describe.each(Object.keys(SCHEMES))('%s', (id) => {
  const { workload, unchecked } = SCHEMES[id];

  it('on its preset with 1, 2, 3 or 8 cores, every workload prints what it does unprotected', () => {
    sampleOf(CATALOGUE.workloads, 5).forEach(({ id: name }, place) => {
      for (const cores of [1, 2, 3, 8].filter((_, turn) => isAtLeast('soak') || turn === place % 4))
        expect(run(name, { preset: id, machine: { cores } }), name).toMatchObject({
          outcome: 'completed',
          alarms: 0,
          recoveries: 0,
          output: outputOf(name),
        });
    });
  });

  it('lets no fault that it covers do harm, on random machines with and without SafetyNet', FULL, () => {
    const outcomes = [];
    expectHarmfulTrials({ quick: 6, soak: 100 }, (seed) => {
      const written = trialOf(id, seed);
      const { outcome } = run(workload, written);
      expect(HARMFUL, `seed ${seed}`).not.toContain(outcome);
      outcomes.push(outcome);
      const plain = { ...written, schemes: [{ ...written.schemes[0], ...unchecked }] };
      // A fault in the checker itself has nothing to strike once the checker is gone.
      const { sites } = start(workload, { ...plain, faults: [] }).simulation;
      const [{ site, bit = 0 }] = written.faults;
      if (!sites.some((other) => other.id === site && bit < other.width)) return false;
      return HARMFUL.includes(run(workload, plain).outcome);
    });
    expect(outcomes).toContain('recovered');
  });

  it('is unchanged by snapshots, even between the executions of one instruction', () => {
    const written = { preset: id, faults: [{ cycle: 0, ...STUBBORN[id], meanInterval: 5000 }] };
    const whole = run(workload, written);
    const stops = whole.events.filter(({ source }) => source === id).slice(0, 4);
    expect(stops.length).toBeGreaterThan(1);
    let current = start(workload, written);
    for (const cycle of [...stops.map((event) => event.cycle), whole.cycles >> 1]) {
      current.simulation.runUntil(cycle);
      const snapshot = current.simulation.machine.state.snapshot();
      current = start(workload, written);
      current.simulation.machine.state.restore(snapshot);
    }
    expect(current.finish()).toEqual(whole);
    expect(Object.keys(whole.storage).filter((site) => site.startsWith(`${id}.`))).not.toEqual([]);
  });
});

describe.each(ALL.filter(({ isRecovery }) => isRecovery).map(({ id }) => id))('with %s', (recoverer) => {
  it.each(Object.keys(SCHEMES))('an alarm of %s is recovered from', FULL, (id) => {
    const recovery = { id: recoverer, ...RECOVERY[recoverer]?.settings(randomFrom(2)) };
    const fault = { ...STUBBORN[id], core: 1, cycle: 10_000, from: 'region', duration: 3000 };
    const { outcome, alarms } = run(SCHEMES[id].workload, {
      ...fitted({ machine: { retries: 1000 }, schemes: [id, recovery] }),
      faults: [fault],
    });
    expect([outcome, alarms > 0]).toEqual(['recovered', true]);
  });
});

it.each(ALL.filter(({ cores, isSupervisor }) => cores || isSupervisor).map(({ id }) => id))(
  'all three run beside %s',
  FULL,
  (other) => {
    const written = fitted({ machine: { cores: 2 }, schemes: [...Object.keys(SCHEMES), other] });
    expect(run('nbody', written)).toMatchObject({
      outcome: 'completed',
      alarms: 0,
      output: outputOf('nbody'),
    });
  },
);

it('a spare core takes over from a multiplier that cannot be repaired', () => {
  const fault = { site: 'multiplier.gate', net: 'p2', model: 'stuck-at-1', cycle: 30_000 };
  const written = fitted({
    machine: { cores: 2, spares: 1 },
    schemes: ['self-checking-multiplier', { id: 'safetynet', interval: 10_000 }],
  });
  const result = run('multiply', { ...written, faults: [fault] });
  expect(result.outcome).toBe('recovered');
  expect(result.events.map(({ label }) => label)).toContain('spare');
});
