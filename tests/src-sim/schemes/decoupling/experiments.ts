import { InvalidExperiment } from '#simulator';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { start } from '../../../support/runs.ts';

const either = ({ pick }) => pick(['on', 'off']);
const l0 = ({ pick }) => ({ l0Size: pick([256, 16384]), l0Ways: pick([1, 2, 4]), l0Line: pick([16, 32]) });
const LEAD_SITES =
  /^(core\.(register|fregister|pc|csr|result|instruction|address|branch|dead)|l1i\.data|predictor\..*)$/;

/** For each scheme: any settings, and the sites of its speculative half, each with the cores on which they are that. */
export const DECOUPLING = {
  smde: {
    settings: (random) => ({
      ...l0(random),
      writeBuffer: random.pick(['off', 'missesOnly', 'portShift', 'full', 'noForward']),
      writeBufferEntries: random.pick([1, 8]),
      fdq: random.pick([0, 2, 16]),
      flush: random.pick(['F0', 'F1', 'FS', 'FA']),
      fdqClear: random.pick(['all', 'younger']),
      waw: either(random),
      ageFilter: either(random),
      suppressReplay: either(random),
      idealBackEnd: either(random),
    }),
    isSpeculative: ({ id }) => /^smde\.(l0|fdq)\./.test(id),
  },
  'look-ahead': {
    settings: (random) => ({
      ...l0(random),
      missPolicy: random.pick(['wait', 'zero', 'poison', 'hybrid']),
      stale: random.pick(['none', 'invalidate', 'timer']),
      versioning: random.pick(['none', 'line', 'detect']),
      boq: random.pick([4, 64, 512]),
      pab: random.pick([1, 256]),
      dth: random.pick([0, 250, 5000]),
      training: random.pick([20_000, 1e8, 1e8]),
      markerBias: random.pick([0, 90, 100]),
      forwardBits: random.pick([6, 32]),
      mainWindow: random.pick([4, 2048]),
      refresh: random.pick([2000, 150_000]),
      dLow: random.pick([10, 100]),
      parallel: either(random),
      partialRecovery: either(random),
      hints: either(random),
      dropDead: either(random),
      simpleLsq: either(random),
    }),
    isSpeculative: ({ id }) => id.startsWith('look-ahead.') || LEAD_SITES.test(id),
  },
};

export function decoupledMachine(id, random) {
  for (;;) {
    try {
      return fitted({
        machine: randomMachine(random),
        schemes: [{ id, ...DECOUPLING[id].settings(random) }],
      });
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
    }
  }
}

/** A seeded experiment on a random machine, and `count` faults of any model in its speculative half. */
export function decoupledTrials(id, seed, count) {
  const random = randomFrom(seed);
  const workload = ['bank', 'fft', 'pipeline', 'kv', 'graph', 'sha'][seed % 6];
  const written = decoupledMachine(id, random);
  const run = start(workload, written);
  const faultFree = run.finish();
  const { machine, sites } = run.simulation;
  const faults = Array.from({ length: count }, () => {
    const site = random.pick(sites.filter(DECOUPLING[id].isSpeculative));
    const owners = site.id.startsWith(id)
      ? machine.state.arrays.get(site.id).map(({ core }) => core)
      : machine.cores.slice(machine.harts).map((core) => core.id);
    return {
      site: site.id,
      cycle: random.below(faultFree.cycles),
      core: random.pick(owners),
      index: site.kind === 'storage' ? random.below(site.entries) : undefined,
      bit: site.width > 0 ? random.below(site.kind === 'event' ? 32 : site.width) : undefined,
      model: site.settings.includes('model') ? random.pick(['flip', 'stuck-at-0', 'stuck-at-1']) : undefined,
    };
  });
  return { workload, written, faultFree, faults };
}
