import { readFileSync } from 'node:fs';
import { CATALOGUE, drawFaults, LiveFlips, Program, resolveExperiment, takeCensus } from '#simulator';
import { describe, expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { FULL, sampleOf, seeds } from '../../../support/effort.ts';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { elfPathOf, inputsOf } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { withDeadFlips } from './dead-flips.ts';
import { campaignOn, pair, SMALL_CACHES } from './programs.ts';

const ALL_STORAGE = { precision: '1%', sites: ['storage'] };
/** Their state is used at every instruction or message, through bytes that the census cannot watch. */
const UNSEEN =
  /^(core\.(pc|csr)|argus\.(block|core\..*|dcs|shs|watchdog)|invariant-signatures\.|fault-tolerant-cache\.|smde\.fdq\.)/;

function expectDeadFlipsHarmless(written, random) {
  const name = random.pick(['bank', 'radix', 'kv', 'multiply']);
  const experiment = resolveExperiment({
    ...written,
    workload: { name, size: 'test' },
    campaign: ALL_STORAGE,
  });
  const program = new Program(inputsOf(readFileSync(elfPathOf(name)), { args: ['test'] }));
  const shares = [0, 1].map(() => random.below(1000) / 1000);
  const { survey, followed, faultFree, runs } = withDeadFlips(experiment, program, shares);
  for (const { cycle, flipped, ended } of runs) {
    expect(flipped).toBeGreaterThan(10_000);
    expect(ended, `${name} at cycle ${cycle}`).toEqual(faultFree);
  }
  return survey.sites.map(({ id }) => id).filter((id) => !followed.includes(id) && !UNSEEN.test(id));
}

describe('making every dead flip of a cycle at once changes no output, cycle or statistic', () => {
  it.each(seeds({ quick: 3, full: 12, soak: 300 }))('on random machine %i', (seed) => {
    const random = randomFrom(seed);
    expect(expectDeadFlipsHarmless({ machine: randomMachine(random) }, random)).toEqual([]);
  });

  const ids = CATALOGUE.schemes.map(({ id }, place) => [id, place]);
  it.each(sampleOf(ids, 12, 1))('under %s', (id, place) => {
    const [seed] = seeds({ quick: 1 });
    const written = fitted({ machine: { cores: 2 }, schemes: [id] });
    const unseen = expectDeadFlipsHarmless(written, randomFrom(seed + place));
    expect(unseen).toEqual(id === 'fault-tolerant-cache' ? ['l1d.tag'] : []);
  });

  it('under a code with a scrubber, beside a recovery scheme', FULL, () => {
    const schemes = [
      { id: 'ecc', scrubInterval: 50 },
      { id: 'safetynet', interval: 5000 },
    ];
    expectDeadFlipsHarmless(fitted({ machine: { cores: 2 }, schemes }), randomFrom(1));
  });
});

describeWith([CROSS_GCC], 'a census', () => {
  // A prefetch moves lines while its core is stalled, when it is hardest to say which flips have been made.
  it.each(seeds({ quick: 2, full: 6, soak: 200 }))(
    'is right at many cycles of a short run that prefetches, %i',
    (seed) => {
      const random = randomFrom(seed);
      const machine = {
        ...randomMachine(random),
        cores: 2,
        prefetcher: { kind: 'stride' },
        l2: {},
        llc: {},
        victim: { entries: 2 },
        l1d: { size: 256, line: 32, ways: 1 },
      };
      const campaign = { precision: '1%', sites: ['l1d.*', 'victim.*', 'memory', 'core.register'] };
      const { experiment, program } = campaignOn(pair(), { machine, campaign });
      const shares = Array.from({ length: 40 }, () => random.below(10_000) / 10_000);
      const { faultFree, runs } = withDeadFlips(experiment, program, shares);
      for (const { cycle, ended } of runs) expect(ended, `at cycle ${cycle}`).toEqual(faultFree);
    },
  );

  const censusOf = (elf, written, wanted) => {
    const { experiment, program, survey } = campaignOn(elf, written);
    return { survey, ...takeCensus(experiment, program, survey, wanted) };
  };

  it('finds a register live from each write to its last read', () => {
    // After the first fetch, each instruction takes one cycle. Only t0 and the exit's a0 and a7 are ever read.
    const elf = assemble('li t0, 1; nop; nop; mv t1, t0; nop; mv t1, t0; nop; li a0, 0; li a7, 93; ecall');
    const campaign = { precision: '1%', sites: ['core.register'] };
    const { faults } = censusOf(elf, { machine: { cores: 1 }, campaign }, { 'core.register': [0, 2000] });
    const cyclesOf = (register) =>
      [
        ...new Set(
          faults['core.register'].filter(({ index }) => index === register).map(({ cycle }) => cycle),
        ),
      ].sort((a, b) => a - b);
    const [first] = cyclesOf(5);
    expect(cyclesOf(5)).toEqual([0, 1, 2, 3, 4].map((after) => first + after));
    expect(cyclesOf(6)).toEqual([]);
  });

  it('follows a flip through the moves of its line, to a load or a store of its byte', () => {
    const elf = assemble(`la s0, data; lw t0, 0(s0); sw zero, 4(s0); lw t1, 4(s0); add t0, t0, t1; exit t0
      .data; .balign 4096; data: .zero 64`);
    const campaign = { precision: '1%', sites: ['memory'] };
    const bytesOf = (schemes) => {
      const { faults } = censusOf(elf, { machine: { cores: 1 }, schemes, campaign }, { memory: [0, 4000] });
      const block = Math.max(...faults.memory.map(({ index }) => index));
      return new Set(faults.memory.filter(({ index }) => index === block).map(({ bit }) => bit >> 3));
    };
    expect(bytesOf([])).toEqual(new Set([0, 1, 2, 3]));
    // Parity checks the whole block as it is read.
    expect(bytesOf(['parity']).size).toBe(64);
  });

  it('gives the same count and the same draws, whichever draws are asked for', () => {
    const written = { machine: SMALL_CACHES, campaign: ALL_STORAGE };
    const all = censusOf(pair(), written, { 'l1d.data': [0, 50], memory: [0, 9] });
    const some = censusOf(pair(), written, { 'l1d.data': [30, 50] });
    expect(some.census).toEqual(all.census);
    expect(some.faults['l1d.data']).toEqual(all.faults['l1d.data'].slice(30));
    const other = censusOf(pair(), { ...written, seed: 2 }, { 'l1d.data': [30, 50] });
    expect(other.faults['l1d.data']).not.toEqual(some.faults['l1d.data']);
  });

  it('is dropped if its run is not the one that was surveyed', () => {
    const { experiment, program, survey } = campaignOn(pair(), {
      machine: SMALL_CACHES,
      campaign: ALL_STORAGE,
    });
    const { census, faults } = takeCensus(
      experiment,
      program,
      { ...survey, cycles: survey.cycles + 1 },
      { memory: [0, 5] },
    );
    expect([census.sites, census.isVoid, faults]).toEqual([{}, true, {}]);
  });

  it('keeps to the chosen cores and window, and its chart adds up to its count', () => {
    const campaign = { ...ALL_STORAGE, cores: [1], window: { from: 1000, to: 3050 } };
    const { census, faults } = censusOf(
      pair(),
      { machine: SMALL_CACHES, campaign },
      { 'l1d.data': [0, 500] },
    );
    expect(new Set(faults['l1d.data'].map(({ core }) => core))).toEqual(new Set([1]));
    expect(faults['l1d.data'].filter(({ cycle }) => cycle < 1000 || cycle >= 3050)).toEqual([]);
    const { live, overTime } = census.sites['l1d.data'];
    const lengthOf = (period) => Math.min(census.period, 2050 - period * census.period);
    expect(overTime.reduce((sum, bits, period) => sum + bits * lengthOf(period), 0) / live).toBeCloseTo(1, 4);
  });

  it.each([
    [{ campaign: { model: 'stuck-at-1' } }],
    [{ campaign: { width: 2 } }],
    [{ campaign: { meanInterval: 5000 } }],
    [{ detector: { kind: 'assumed' } }],
  ])('is not taken with %j, whose faults are those of equal sampling', ({ campaign, ...rest }) => {
    const opened = campaignOn(pair(), {
      machine: SMALL_CACHES,
      ...rest,
      campaign: { precision: '5%', ...campaign },
    });
    const runner = opened.runner(true);
    const { census, drawn } = drawFaults(
      { ...opened, campaign: opened.experiment, runner },
      { memory: [0, 5] },
    );
    expect(census.sites).toEqual({});
    expect(drawn.map(({ fault }) => fault)).toEqual([2, 5, 8, 11, 14].map((trial) => runner.faultOf(trial)));
  });
});

it('draws live flips uniformly, however their stretches fall into batches', () => {
  const draws = 20_000;
  const sink = new LiveFlips({ from: 0, to: 100 }, 7, 0, draws);
  // Entry e has (e + 1) tenths of the flips: the first in many short stretches, and the last in a few long ones.
  const shapes = [
    [50_000, 1, 1],
    [10_000, 2, 5],
    [300, 10, 50],
    [20, 100, 100],
  ];
  shapes.forEach(([count, bits, cycles], entry) => {
    for (let i = 0; i < count; i++) sink.add(-1, entry, 0, bits, 0, cycles);
  });
  const { live, flips } = sink.finish();
  expect(live).toBe(500_000);
  const isAbout = (count, share) =>
    Math.abs(count - share * draws) < 4 * Math.sqrt(draws * share * (1 - share));
  const counts = shapes.map((_, entry) => flips.filter((flip) => flip.entry === entry).length);
  expect(counts.map((count, entry) => isAbout(count, (entry + 1) / 10))).toEqual([true, true, true, true]);
  expect(
    isAbout(flips.filter(({ entry, bit, cycle }) => entry === 3 && bit >= 50 && cycle < 25).length, 0.05),
  ).toBe(true);
});
