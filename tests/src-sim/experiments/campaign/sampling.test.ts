import { summarise, talliesOf } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { describeWith } from '../../../support/tools.ts';
import { campaignOn, pair, settleAll, SMALL_CACHES } from './programs.ts';

const TINY = {
  cores: 1,
  l1i: { size: 512, ways: 1, line: 256 },
  l1d: { size: 512, ways: 1, line: 256 },
  core: { hostCallLatency: 1 },
  memory: { latency: 0 },
  network: { busLatency: 0, width: 512 },
};
const tiny = (padding) =>
  assemble(`
    ${'nop; '.repeat(padding)}
    li s0, 3; li s1, 5; li s2, 7; li s3, 11; mul s4, s0, s1; add s4, s4, s2; andi s3, s3, 15; xor s4, s4, s3
    add a0, s4, s0; li a7, 93; ecall`);

/** The outcome of flipping every register bit at every cycle. */
function exhaust(padding) {
  const campaign = campaignOn(tiny(padding), { machine: TINY, campaign: { sites: 'core.register' } });
  const placeOf = ({ cycle, index, bit }) => 1024 * cycle + 32 * index + bit;
  const faultAt = (place) => ({
    site: 'core.register',
    core: 0,
    cycle: place >> 10,
    index: (place >> 5) & 31,
    bit: place & 31,
  });
  const runner = campaign.runner(true);
  const settled = Array.from({ length: campaign.survey.cycles }, (_, cycle) =>
    settleAll(runner, 1024, (index) => faultAt(1024 * cycle + index)),
  ).flat();
  const failures = settled.filter(({ trial }) => ['sdc', 'crash', 'hang'].includes(trial.outcome)).length;
  const estimate = (seed) => {
    const sampler = campaign.runner(false, { seed });
    const trials = Array.from({ length: 400 }, (_, index) => settled[placeOf(sampler.faultOf(index))]);
    const tallies = trials.flatMap((one) => talliesOf(one, campaign.survey).slice(0, 1));
    return summarise(campaign.experiment.campaign, campaign.survey, tallies).storage.expectedFailures;
  };
  return { survey: campaign.survey, size: settled.length, failures, estimate };
}

describeWith([CROSS_GCC], 'sampling', () => {
  it('gives intervals that cover the exact number of failures at their stated rate, and idle time does not lower it', () => {
    const [plain, padded] = [0, 20].map(exhaust);
    expect(plain.survey.sites[0].size).toBe(plain.size);
    expect(padded.size).toBeGreaterThan(2 * plain.size);
    expect(padded.failures).toBe(plain.failures);
    for (const { failures, estimate } of [plain, padded]) {
      const estimates = Array.from({ length: 400 }, (_, seed) => estimate(seed));
      const covered = estimates.filter(({ low, high }) => low <= failures && failures <= high).length / 400;
      // Three standard deviations of 400 draws around 95%.
      expect(Math.abs(covered - 0.95)).toBeLessThan(0.033);
      expect(estimates.reduce((sum, { value }) => sum + value, 0) / 400 / failures).toBeCloseTo(1, 1);
    }
  });

  it('keeps to the chosen cores and window, and to the pages that the program touches', () => {
    const campaign = {
      sites: ['core.pc', 'memory', 'core.result', 'message.drop'],
      cores: [1],
      window: { from: 1234, to: 4321 },
    };
    const { runner, survey } = campaignOn(pair(), { machine: SMALL_CACHES, campaign });
    const trials = settleAll(runner(true), 120).map(({ trial }) => trial);
    expect(survey.sites.slice(0, 2).map(({ size }) => size)).toEqual([32 * 3087, 8 * 4096 * 3087]);
    // An instruction that began in the window may end just past it.
    expect(trials.filter(({ struck }) => !(struck >= 1234 && struck < 4321 + 100))).toEqual([]);
    expect(new Set(trials.map(({ fault }) => fault.core ?? fault.index >> 6))).toEqual(
      new Set([1, 0x8000_0000 / 4096]),
    );
  });

  it('counts the occurrences of event sites, and strikes one that happens', () => {
    const sites = ['message.drop', 'core.instruction', 'core.address', 'controller.skip'];
    const { survey, result, runner } = campaignOn(pair(), { machine: SMALL_CACHES, campaign: { sites } });
    const { stats } = result;
    expect(survey.sites.slice(0, 3).map(({ size }) => size)).toEqual([
      stats['traffic.messages'],
      32 * stats.instructions,
      32 * (stats['l1d.hits'] + stats['l1d.misses']),
    ]);
    expect(settleAll(runner(true), 80).filter(({ trial }) => trial.struck === null)).toEqual([]);
  });

  it('gives each trial of faults at a rate its own arrivals', () => {
    const { runner } = campaignOn(pair(), {
      machine: SMALL_CACHES,
      schemes: ['ecc'],
      campaign: { sites: 'l1d.data', meanInterval: 1000 },
    });
    const trials = settleAll(runner(true), 10).map(({ trial }) => trial);
    expect(new Set(trials.map(({ struck }) => struck)).size).toBe(10);
    expect(trials.find(({ outcome }) => outcome === 'recovered')).toMatchObject({
      lostWork: 0,
      recoveryTime: expect.any(Number),
    });
  });
});
