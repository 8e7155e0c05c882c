/** The statistics of campaigns by precision, on made-up sites whose shares of failures are known. */
import {
  clopperPearson,
  FIRST_SCALE,
  headlineOf,
  levelOf,
  resolveExperiment,
  scaleAfter,
  Steering,
  summarise,
  tallyAll,
  trialsAt,
  unbiasedShare,
} from '#simulator';
import { describe, expect, it } from 'vitest';
import { seeds } from '../../../support/effort.ts';
import { randomFrom } from '../../../support/random.ts';
import { calibrationOf } from './exhaustive.ts';

const settingsOf = (campaign) => resolveExperiment({ workload: 'fft', campaign }).campaign;

/** `sites` maps ids to their size, live share (absent without a census), share of failures among trials, and kind. */
function worldOf(sites, seed = 1) {
  const list = Object.entries(sites).map(([id, site]) => ({ id, kind: 'storage', bits: 1, ...site }));
  const followed = list.filter(({ live }) => live !== undefined);
  const census = {
    sites: Object.fromEntries(followed.map(({ id, size, live }) => [id, { live: size * live }])),
  };
  const settle = ({ site, number }) => {
    const random = randomFrom(
      Math.imul(seed, 1_000_003) + 31 * number + list.findIndex(({ id }) => id === site),
    );
    const outcome = random.chance(sites[site].failing) ? 'sdc' : (sites[site].otherwise ?? 'masked');
    const nothing = { struck: null, detectionLatency: null, recoveryTime: null, lostWork: null };
    return { settling: 'simulated', trial: { outcome, fault: { site, cycle: number }, ...nothing } };
  };
  return { survey: { window: { from: 0, to: 100 }, sites: list }, census, settle };
}

/** `choose` says which draws to simulate next. `earlier` are trials that were saved before. */
function carryOut(
  { survey, census, settle },
  campaign,
  { choose = (steering) => [...steering.needed()], earlier = [], baseline } = {},
) {
  const settings = settingsOf(campaign);
  const saved = tallyAll(earlier, survey).filter(({ dimension }) => dimension === 'order');
  const steering = new Steering(settings, survey, { census, baseline }, saved);
  const trials = [...earlier];
  while (!steering.isOver) {
    for (const draw of choose(steering)) steering.offer(draw, settle(draw));
    trials.push(...steering.take());
  }
  const summaryWith = (ending) =>
    summarise(settings, survey, tallyAll(trials, survey), { census, baseline, ending });
  return { trials, summary: summaryWith(steering.ending), uncorrected: () => summaryWith(undefined) };
}

const UNEVEN = {
  big: { size: 900, live: 0.2, failing: 0.3 },
  quiet: { size: 500, live: 0.3, failing: 0 },
  small: { size: 10, failing: 0.5 },
  dead: { size: 5000, live: 0, failing: 1 },
};
const trialsOf = ({ sites }) => Object.fromEntries(sites.map(({ id, judged }) => [id, judged]));

describe('a campaign by precision', () => {
  it('spends its trials where they narrow the total, and none on a site with no live bit', () => {
    const { summary } = carryOut(worldOf(UNEVEN), { precision: '0.1%' });
    const { big, quiet, small, dead } = trialsOf(summary);
    expect(dead).toBe(0);
    expect(big).toBeGreaterThan(3 * quiet);
    expect(big).toBeGreaterThan(10 * small);
    expect(summary.sites[3].shares.failure).toEqual({ value: 0, low: 0, high: 0 });
    expect(summary.precision).toMatchObject({ stoppedBy: 'precision', target: 0.001 });
    expect(summary.precision.reached).toBeLessThanOrEqual(0.001);
    expect(summary.precision.reached).toBeGreaterThan(0.0009);
  });

  it('adds the upper bound of a site in which nothing failed', () => {
    const { summary } = carryOut(worldOf({ quiet: UNEVEN.quiet }), { precision: '1%' });
    const { value, high } = summary.storage.shares.failure;
    // With no failure in n trials, the bound b solves (1 - b)^n = half of two thirds of 5%.
    expect([value, (1 - high / 0.3) ** summary.pooled.judged]).toEqual([0, expect.closeTo(0.05 / 3, 9)]);
  });

  it('is the same in whatever order, and however early, its draws are simulated', () => {
    const random = randomFrom(1);
    const choose = (steering) =>
      [...steering.needed(), ...steering.likely().take(40)].filter(() => random.chance(0.4)).reverse();
    const [plain, shuffled] = [{}, { choose }].map((how) =>
      carryOut(worldOf(UNEVEN), { precision: '0.2%' }, how),
    );
    expect([shuffled.trials, shuffled.summary]).toEqual([plain.trials, plain.summary]);
  });

  it('is the same when it is resumed after any trial, or extended from a coarser precision or a smaller budget', () => {
    const world = worldOf(UNEVEN);
    const whole = carryOut(world, { precision: '0.4%' });
    const starts = [
      ...whole.trials.map((_, count) => whole.trials.slice(0, count)).filter((_, count) => count % 7 < 2),
      carryOut(world, { precision: '1%' }).trials,
      carryOut(world, { relativePrecision: '60%' }).trials,
      carryOut(world, { precision: '0.4%', budget: 33 }).trials,
    ];
    for (const earlier of starts) {
      const { trials, summary } = carryOut(world, { precision: '0.4%' }, { earlier });
      expect([trials, summary]).toEqual([whole.trials, whole.summary]);
    }
  });

  it('stops at its budget exactly, and gives the precision that it reached', () => {
    const { trials, summary } = carryOut(worldOf(UNEVEN), { precision: '0.01%', budget: 101 });
    const { low, high } = summary.storage.shares.failure;
    expect(trials).toHaveLength(101);
    expect(summary.precision).toMatchObject({
      stoppedBy: 'budget',
      reached: expect.closeTo((high - low) / 2, 12),
    });
  });

  it('gives only an interval while a site has had no trial, and starts with the heaviest', () => {
    const { trials, summary } = carryOut(worldOf({ small: UNEVEN.small, big: UNEVEN.big }), {
      precision: '1%',
      budget: 1,
    });
    expect(trials[0].trial.fault.site).toBe('big');
    expect(headlineOf(summary)).toMatch(
      /^From [\d.]+ to [\d.]+% of faults in storage fail; some sites have had no trial\./,
    );
  });

  it('reaches a relative precision with no failure only against a baseline', () => {
    const world = worldOf({ quiet: UNEVEN.quiet });
    const goal = { relativePrecision: '20%', budget: 300 };
    expect(carryOut(world, goal).summary.precision).toMatchObject({ stoppedBy: 'budget', reached: null });
    const { summary } = carryOut(world, goal, { baseline: { storage: 50 } });
    expect(summary.precision).toMatchObject({
      stoppedBy: 'precision',
      totals: [{ isAgainstBaseline: true }],
    });
    expect(summary.storage.expectedFailures.high / 2).toBeLessThanOrEqual(0.2 * 50);
  });

  it('brings storage and the event sites each to the precision, whether or not their faults strike', () => {
    const { summary } = carryOut(
      worldOf({
        big: UNEVEN.big,
        often: { kind: 'event', size: 1e9, failing: 0.8 },
        seldom: { kind: 'event', size: 3, failing: 0.2 },
        unstruck: { kind: 'event', size: 5, failing: 0, otherwise: 'not-injected' },
        absent: { kind: 'event', size: 0, failing: 1 },
      }),
      { precision: '3%' },
    );
    expect(summary.precision.stoppedBy).toBe('precision');
    expect(
      summary.precision.totals.map(({ of, halfWidth }) => [of, halfWidth <= 0.03 && halfWidth > 0.025]),
    ).toEqual([
      ['storage', true],
      ['others', true],
    ]);
    const { low, high } = summary.outsideStorage.shares.failure;
    expect([low < 1 / 3, high > 1 / 3, trialsOf(summary).absent]).toEqual([true, true, 0]);
  });

  it('has no bias, where failures over trials has', () => {
    const runs = seeds({ quick: 1000 }).map((seed) =>
      carryOut(worldOf({ only: { size: 1, failing: 0.02 } }, seed), { precision: '3%' }),
    );
    const errorsOf = (of) =>
      calibrationOf(
        runs.map((run) => of(run).storage.shares.failure),
        0.02,
      ).errors;
    expect(Math.abs(errorsOf((run) => run.summary))).toBeLessThan(3.5);
    expect(errorsOf((run) => run.uncorrected())).toBeLessThan(-6);
  });
});

it("corrects sampling up to the third failure to Haldane's (k - 1) / (n - 1)", () => {
  const course = { trials: 20, failed: 3, steps: 20, trialsAfter: (step) => step + 1 };
  expect(unbiasedShare({ ...course, wouldStop: (_, __, failed) => failed === 3 })).toBeCloseTo(2 / 19, 12);
  expect(unbiasedShare({ ...course, wouldStop: () => false })).toBeCloseTo(3 / 20, 12);
});

it("gives Clopper and Pearson's intervals as R's binom.test does", () => {
  const boundsOf = (hits, trials) => {
    const { low, high } = clopperPearson(hits, trials, 0.95);
    return [low, high].map((bound) => Number(bound.toFixed(4)));
  };
  expect([boundsOf(0, 10), boundsOf(5, 10), boundsOf(682, 925)]).toEqual([
    [0, 0.3085],
    [0.1871, 0.8129],
    [0.7077, 0.7654],
  ]);
});

/** The probability that one site's final interval covers `share`, summed over every course that its trials can take. */
function exactCoverage(share, level, isNarrow) {
  let going = new Map([['0 0', 1]]);
  let covered = 0;
  for (let scale = FIRST_SCALE; going.size > 0; scale = scaleAfter(scale)) {
    const next = new Map();
    for (const [state, mass] of going) {
      const [trials, failed] = state.split(' ').map(Number);
      const more = trialsAt(scale, 1, trials, failed) - trials;
      for (let hits = 0, chance = (1 - share) ** more; hits <= more; hits++) {
        const key = `${trials + more} ${failed + hits}`;
        next.set(key, (next.get(key) ?? 0) + mass * chance);
        chance *= ((more - hits) * share) / ((hits + 1) * (1 - share));
      }
    }
    going = new Map();
    for (const [state, mass] of next) {
      if (mass < 1e-8) continue;
      const [trials, failed] = state.split(' ').map(Number);
      const interval = clopperPearson(failed, trials, level);
      if (!isNarrow(interval)) going.set(state, mass);
      else if (interval.low <= share && share <= interval.high) covered += mass;
    }
  }
  return covered;
}

it('covers at least 95% of the time at any share in spite of the looking, which plain 95% intervals do not', () => {
  const shares = Array.from({ length: 40 }, (_, step) => 0.005 * (step + 1));
  const worstAt = (level) =>
    Math.min(...shares.map((share) => exactCoverage(share, level, ({ low, high }) => high - low <= 0.06)));
  expect(worstAt(levelOf(settingsOf({ precision: '3%' })))).toBeGreaterThan(0.95);
  expect(worstAt(0.95)).toBeLessThan(0.95);
});

it.each([
  [{ precision: 0 }, 'a precision of 0 would take endless trials'],
  [{ precision: '0 %' }, 'a precision of 0 would take endless trials'],
  [{ relativePrecision: '0%' }, 'a precision of 0 would take endless trials'],
  [{ precision: '-1%' }, 'expected a number such as 1%'],
  [{ precision: '40%' }, 'use 0.001% to 25%'],
  [{ precision: '1e-9%' }, 'use 0.001% to 25%'],
  [{ precision: '1%', trials: 100 }, 'give a number of trials or a precision, not both'],
  [{ precision: '1%', margin: '1%' }, 'give a margin or a precision, not both'],
  [{ precision: '1%', relativePrecision: '10%' }, 'give a precision or a relative precision, not both'],
  [{ budget: 100 }, 'a budget limits a campaign by precision'],
  [{ precision: '1%', budget: 0 }, 'budget'],
])('refuses %j', (campaign, message) => expect(() => settingsOf(campaign)).toThrow(message));

it('reads a precision as it is printed, and as a fraction or a bare percentage', () => {
  const read = ['1.1%', '±1.1%', ' ± 1.1 % ', 0.011, '1.1'].map(
    (precision) => settingsOf({ precision }).precision,
  );
  expect(new Set(read)).toEqual(new Set([0.011]));
});
