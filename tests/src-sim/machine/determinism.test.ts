import { inspectCode, inspectEntries } from '#simulator';
import { describe, expect, it } from 'vitest';
import { randomFrom } from '../../support/random.ts';
import { cyclesByCore, run, start } from '../../support/runs.ts';

const SMALL_CACHE = { size: '2 KiB', ways: 2 };
const EXPERIMENTS = [
  ['fft', { machine: { l1d: SMALL_CACHE } }],
  ['bank', { machine: { cores: 3, quantum: 1, coherence: { kind: 'directory', protocol: 'moesi' } } }],
  ['radix', { machine: { cores: 6, memory: { jitter: 30 }, coherence: { kind: 'directory' } }, seed: 7 }],
  ['kv', { machine: { consistency: 'tso', core: { model: 'out-of-order' }, l2: { size: '16 KiB' } } }],
  ['lu', { machine: { l1d: SMALL_CACHE }, schemes: [{ id: 'ecc', scrubInterval: 500 }, 'parity'] }],
];

describe.each(EXPERIMENTS)('%s with %j', (workload, written) => {
  const whole = run(workload, written);

  it('is unchanged by pauses and by being looked at', () => {
    const random = randomFrom(1);
    const paused = start(workload, written);
    while (paused.phase !== 'done') {
      paused.advance(1 + random.below(3000));
      inspectEntries(paused.simulation.machine, { site: 'l1d.data', count: 4 });
      inspectCode(paused.simulation.machine, 0);
    }
    expect(paused.finish()).toEqual(whole);
  });

  it('is unchanged by snapshots, restored here or into another machine', () => {
    const random = randomFrom(2);
    let current = start(workload, written);
    while (current.phase !== 'done') {
      current.advance(1 + random.below(whole.cycles / 4));
      const snapshot = current.simulation.machine.state.snapshot();
      current.advance(1 + random.below(20_000));
      if (random.chance(0.5)) current = start(workload, written);
      current.simulation.machine.state.restore(snapshot);
      expect(current.simulation.machine.state.differences(snapshot)).toEqual([]);
    }
    expect(current.finish()).toEqual(whole);
  });

  it('takes the same cycles with faults that change nothing', () => {
    const random = randomFrom(3);
    const faults = Array.from({ length: 20 }, () => ({
      ...random.pick([
        { site: 'core.register', core: random.below(3), index: 0 },
        { site: 'memory', address: '0x88000000' },
      ]),
      cycle: random.below(whole.cycles),
    }));
    const { cycles, coreStats, output } = whole;
    expect(run(workload, { ...written, faults })).toMatchObject({
      cycles,
      output,
      coreStats: { instructions: coreStats.instructions },
    });
  });

  it("has causes that sum to each core's cycles", () => {
    expect(new Set(cyclesByCore(whole))).toEqual(new Set([whole.cycles]));
  });
});

it('the seed changes the interleaving when memory has jitter, and not the answer', () => {
  const [a, b] = [1, 2].map((seed) => run('bank', { machine: { memory: { jitter: 20 } }, seed }));
  expect(a.cycles).not.toBe(b.cycles);
  expect(a.output).toBe(b.output);
});

it('faults made by hand replay from the experiment', () => {
  const random = randomFrom(4);
  const live = start('fft');
  while (live.phase === 'running' && live.experiment.faults.length < 6) {
    const core = random.below(4);
    const { entries } = inspectEntries(live.simulation.machine, { site: 'l1d.data', core, states: 'M' });
    if (entries.length > 0)
      live.inject({ site: 'l1d.data', core, index: random.pick(entries).index, bit: 3 });
    live.advance(25_000);
  }
  const result = live.finish();
  expect(result.faults.length).toBeGreaterThan(0);
  expect(run('fft', live.experiment)).toEqual(result);
});
