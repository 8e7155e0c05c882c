import * as sim from '#simulator';
import { describe, expect, it } from 'vitest';
import { randomFrom } from '../../support/random.ts';

const { LegKind, MemoryDriver } = sim;
const [X, Y, Z] = [0x1000, 0x2000, 0x3000];

/** One-line sets above a shared cache of one two-way set. */
const tiny = (coherence = {}, llc = {}) =>
  new MemoryDriver({
    cores: 3,
    l1d: { size: 128, ways: 1 },
    llc: { size: 128, ways: 2, ...llc },
    coherence: { kind: 'directory', protocol: 'msi', ...coherence },
  });

it('an unshared miss moves 96 bytes past a clean victim, 160 past a dirty one, and 80 with silent eviction', () => {
  const cases = [
    [false, 'explicit'],
    [true, 'explicit'],
    [false, 'silent'],
  ];
  expect(cases.map((pair) => sim.streamingTraffic(...pair).bytes)).toEqual([96, 160, 80]);
});

it.each([4, 16, 256])('three readers and a writer move 112 bytes a miss on %i cores', (cores) => {
  expect(sim.sharingTraffic(cores, 3).bytes).toBe(112);
});

it.each([
  ['coarse', 40],
  ['exact', 5],
])('five readers of 256 overflow four pointers: %s tracking sends %i invalidations', (sharers, sent) => {
  const driver = new MemoryDriver({ cores: 256, coherence: { kind: 'directory', protocol: 'msi', sharers } });
  for (const core of [0, 8, 16, 24, 32]) driver.load(core, X);
  const grown = driver.measure(() => driver.store(255, X, 1));
  expect([grown('traffic.bytes.invalidation') / 8, grown('coherence.invalidations')]).toEqual([sent, 5]);
  expect(grown('coherence.uselessInvalidations')).toBe(sent - 5);
});

it.each([
  ['explicit', 0],
  ['silent', 1],
])(
  'with %s eviction, replacing in a set that holds an abandoned line recalls %i',
  (evictionNotice, recalls) => {
    const driver = tiny({ evictionNotice });
    driver.load(0, X);
    driver.load(1, Y);
    const grown = driver.measure(() => [driver.load(1, Z), driver.load(0, X)]);
    expect([grown('coherence.recalled'), grown('coherence.recallMisses')]).toEqual([recalls, recalls]);
  },
);

it('a lost sharer bit leaves a stale copy', () => {
  const driver = tiny();
  driver.store(0, X, 1);
  driver.load(1, X);
  driver.state.arrays.get('directory')[0].flip(driver.hierarchy.llc.find(X), 1);
  driver.store(0, X, 2);
  expect(driver.load(1, X)).toBe(1);
});

it.each([
  ['unacknowledged', 0, 1],
  ['acknowledged', undefined, 2],
])('a dropped %s recall gives the requester %s and the holder %i', (recall, requested, seen) => {
  const driver = tiny({}, { recall });
  const { fabric } = driver.hierarchy;
  driver.store(0, X, 1);
  driver.load(1, X);
  driver.load(0, Y);
  fabric.tap = {
    isArmed: true,
    message: (leg) => leg.kind === LegKind.Recall || fabric.distribute(leg),
    arrival: (leg) => fabric.deliver(leg),
  };
  expect(driver.load(2, Z)).toBe(requested);
  fabric.tap = undefined;
  driver.store(0, X, 2);
  expect(driver.load(1, X)).toBe(seen);
});

describe('the formulas', () => {
  const percents = (shares) => shares.map((share) => (100 * share).toFixed(2)).join(' ');

  it("give a separate directory's size", () => {
    const sizes = (levels) =>
      percents([8, 4, 2, 1].map((ratio) => sim.separateDirectoryStorage(ratio, levels)));
    expect([sizes(1), sizes(2)]).toEqual(['2.54 4.57 7.62 11.43', '3.13 6.53 13.06 22.86']);
  });

  it('give the peak cost of coarse tracking', () => {
    expect(sim.coarsePenalty(1024, 32)).toEqual({ ratio: expect.closeTo(5.91), readers: 32 });
    expect(sim.coarsePenalty(1024, 32, 'random')).toEqual({ ratio: expect.closeTo(4.85), readers: 10 });
  });

  it('give the recall rate that sampling does, which FIFO victims raise', () => {
    const sample = (ratio, victims) =>
      sim.sampleRecallRate({ ways: 8, ratio, victims, misses: 50_000, draw: randomFrom(1).below });
    expect(percents([1, 2].map((ratio) => sim.recallRate(8, ratio)))).toBe('23.56 3.04');
    expect(sample(1, 'random')).toBeCloseTo(sim.recallRate(8, 1), 2);
    expect(sample(2, 'random')).toBeCloseTo(sim.recallRate(8, 2), 2);
    expect(sample(1, 'fifo')).toBeGreaterThan(0.9);
  });
});

it('an exact claim differs when ours does not round to the published digits', () => {
  const verdicts = [4.57, 4.54].map((ours) => sim.exactClaim({}, ['4.6'], [ours], '%').verdict);
  expect(verdicts).toEqual(['agrees', 'differs']);
});
