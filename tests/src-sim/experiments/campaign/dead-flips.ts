/** Puts the census to the hardest test: makes, all at once, every flip of one cycle that it calls dead. */
import { followSites, referenceOf, scopesOf, Simulation, surveyOf } from '#simulator';

/** Keeps the stretches of live flips that cover each of `cycles`. */
function sinkAt(cycles) {
  const stretches = cycles.map(() => []);
  const add = (core, entry, bit, bits, from, to) => {
    for (let at = 0; at < cycles.length; at++)
      if (from <= cycles[at] && cycles[at] < to) stretches[at].push({ core, entry, bit, bits });
  };
  return { stretches, add };
}

/** Returns how many bits it flipped. */
function flipDead(array, { core, pages, pageEntries, end, width }, live) {
  const liveIn = Map.groupBy(
    live.filter((stretch) => stretch.core === core),
    ({ entry }) => entry,
  );
  let flipped = 0;
  for (const first of pages)
    for (let entry = first; entry < Math.min(first + pageEntries, end); entry++) {
      // Register x0 is wired to zero, and the injector leaves it alone too.
      if (array.name === 'core.register' && entry === 0) continue;
      const mask = new Uint8Array(Math.ceil(width / 8)).fill(0xff);
      mask[mask.length - 1] >>= -width & 7;
      flipped += width;
      for (const { bit, bits } of liveIn.get(entry) ?? []) {
        for (let at = bit; at < bit + bits; at++) mask[at >> 3] &= ~(1 << (at & 7));
        flipped -= bits;
      }
      if (mask.every((byte) => byte === 0)) continue;
      const bytes = array.writable(entry);
      mask.forEach((byte, at) => (bytes[array.offsetOf(entry) + at] ^= byte));
    }
  return flipped;
}

function observed({ machine }) {
  const { ending, output, files, cycles } = referenceOf(machine);
  const noticed = machine.timeline.count('alarm') + machine.timeline.recoveries();
  return { ending, output, files, cycles, noticed, statistics: machine.coreStatistics() };
}

/**
 * For each of `shares` of the way through the run: how the run ends with every dead flip of that cycle made, in the
 * sites that `isStruck`. The injector decides when in the cycle each array is struck.
 */
export function withDeadFlips(experiment, program, shares, isStruck = () => true) {
  const { survey } = surveyOf(experiment, program);
  const cycles = shares.map((share) => Math.floor(share * survey.cycles));
  const sinks = new Map(survey.sites.map(({ id }) => [id, sinkAt(cycles)]));
  const followed = followSites(new Simulation(experiment, program), survey, sinks);
  const faultFree = new Simulation(experiment, program);
  faultFree.runUntil(Infinity);

  const runs = cycles.map((cycle, at) => {
    const simulation = new Simulation(experiment, program);
    const targets = followed
      .filter(isStruck)
      .flatMap((site) => [...scopesOf(simulation, survey, site).values()].map((scope) => ({ site, scope })));
    let flipped = 0;
    simulation.injector.storage.rehearse = (record, array) => {
      const { site, scope } = targets[record];
      flipped += flipDead(array, scope, sinks.get(site).stretches[at]);
    };
    for (const { site, scope } of targets)
      simulation.injector.schedule({ site, cycle, core: scope.core < 0 ? undefined : scope.core, bit: 0 });
    simulation.runWithinBudget(Infinity, survey.cycles);
    return { cycle, flipped, ended: observed(simulation) };
  });
  return { survey, followed, faultFree: observed(faultFree), runs };
}
