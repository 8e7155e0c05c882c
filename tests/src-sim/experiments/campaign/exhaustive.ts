/** Programs small enough to flip every bit at every cycle, and seeded campaigns to hold against those exact answers. */
import { drawFaults, FaultPool, isFailure, Steering, summarise, tallyAll } from '#simulator';
import { assemble } from '../../../support/assembly.ts';
import { campaignOn } from './programs.ts';

const TINY_CACHE = { size: 64, line: 16, ways: 2 };
const MACHINE = { cores: 1, l1i: { size: 512 }, l1d: TINY_CACHE, memory: { latency: 0 } };
const DATA = '.data; .balign 16; data: .word 3, 1, 4, 1, 5, 9, 2, 6';
const SITES = ['core.register', 'l1d.data', 'l1d.tag', 'l1d.state'];

export const TINY_PROGRAMS = {
  /** It exits with the sum of some words, so most live flips fail. */
  common: {
    source: `la s0, data; lw t0, 0(s0); lw t1, 4(s0); add t0, t0, t1; sw t0, 16(s0); lw t1, 20(s0)
      lw t2, 16(s0); add t0, t1, t2; srli t1, t0, 16; xor t0, t0, t1; srli t1, t0, 8; xor t0, t0, t1; exit t0; ${DATA}`,
    campaign: { sites: SITES },
  },
  /** It reads many words and registers, and its result depends on one bit of one word. */
  rare: {
    source: `la s0, data; lw t0, 0(s0); lw t0, 16(s0); .irp r, s1, s2, s3, s4, s5, s6; add t1, \\r, t3; .endr
      .irp at, 4, 8, 12, 20, 24, 28, 0; lw t0, \\at(s0); .endr; andi t0, t0, 1; exit t0; ${DATA}`,
    campaign: { sites: ['l1d.data', 'l1d.state'] },
  },
};

const keyOf = ({ site, index = 0, bit, cycle }) => `${site} ${index} ${bit} ${cycle}`;

/** Simulates every flip in the campaign's sites. The census has no part in it. */
export function exhaust({ source, campaign }) {
  const opened = campaignOn(assemble(source), {
    machine: MACHINE,
    campaign: { ...campaign, precision: '1%' },
  });
  const { survey } = opened;
  const runner = opened.runner(false);
  const outcomes = new Map();
  const failing = [];
  for (const { id: site, entries, width, isPerCore } of runner.simulation.sites.filter(({ id }) =>
    campaign.sites.includes(id),
  ))
    for (let cycle = survey.window.from; cycle < survey.window.to; cycle++)
      for (let place = 0; place < entries * width; place++) {
        const fault = {
          site,
          cycle,
          core: isPerCore ? 0 : undefined,
          index: Math.floor(place / width),
          bit: place % width,
        };
        const { outcome } = runner.run(0, fault).trial;
        outcomes.set(keyOf(fault), outcome);
        if (isFailure(outcome)) failing.push(fault);
      }
  return { ...opened, outcomes, failing, exact: failing.length / outcomes.size };
}

/** A real campaign with its own census and draws, which looks its trials' outcomes up. Returns its summary. */
export function lookedUpCampaign({ experiment, program, survey, outcomes, runner }, goal, seed) {
  const campaign = {
    ...experiment,
    seed,
    campaign: { ...experiment.campaign, precision: undefined, ...goal },
  };
  const opened = { campaign, program, survey, runner: runner(true, campaign) };
  const { census, drawn } = drawFaults(
    opened,
    Object.fromEntries(survey.sites.map(({ id }) => [id, [0, 256]])),
  );
  const steering = new Steering(campaign.campaign, survey, { census });
  const pool = new FaultPool();
  pool.add(drawn);
  const settled = [];
  while (!steering.isOver) {
    for (const draw of [...steering.needed()]) {
      while (pool.lacks(draw)) pool.add(drawFaults(opened, pool.shortfall(steering, draw), census).drawn);
      const { fault } = pool.take(draw);
      const trial = {
        fault,
        outcome: outcomes.get(keyOf(fault)),
        struck: null,
        detectionLatency: null,
        recoveryTime: null,
        lostWork: null,
      };
      steering.offer(draw, { trial, settling: 'simulated' });
    }
    settled.push(...steering.take());
  }
  return summarise(campaign.campaign, survey, tallyAll(settled, survey), { census, ending: steering.ending });
}

/** How often the intervals cover `exact`, and how many standard errors the estimates' mean lies from it. */
export function calibrationOf(estimates, exact) {
  const { length } = estimates;
  const mean = estimates.reduce((sum, { value }) => sum + value, 0) / length;
  const error = Math.hypot(...estimates.map(({ value }) => value - mean)) / Math.sqrt(length * (length - 1));
  const coverage = estimates.filter(({ low, high }) => low <= exact && exact <= high).length / length;
  return { coverage, mean, errors: (mean - exact) / error };
}
