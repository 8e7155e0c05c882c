import { InvalidExperiment } from '#simulator';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { start } from '../../../support/runs.ts';

const IN_FLIGHT = ['core.pc', 'core.result', 'core.instruction', 'core.address', 'core.branch'];
const AT_REST = ['core.register', 'core.fregister'];
const either = ({ pick }) => pick(['on', 'off']);

/** For each scheme: some settings, the faults that it covers, and how those may end. */
export const REDUNDANCY = {
  lockstep: { settings: () => ({}), sites: [...IN_FLIGHT, ...AT_REST, 'l1i.data'], ends: ['due'] },
  tmr: {
    settings: () => ({}),
    sites: [...IN_FLIGHT, ...AT_REST, 'l1i.data', 'core.dead'],
    ends: ['recovered'],
  },
  reunion: {
    settings: ({ pick }) => ({
      input: pick(['relaxed', 'relaxed', 'relaxed', 'strict', 'lvq', 'lockstep']),
      phantom: pick(['global', 'global', 'global', 'shared', 'null']),
      interval: pick([1, 7, 50]),
      compareLatency: pick([0, 10, 40]),
      loadQueue: pick([2, 64]),
      fingerprintBits: '32',
    }),
    sites: IN_FLIGHT,
    ends: ['recovered'],
  },
  redac: {
    settings: (random) => ({
      interval: random.pick([100, 2000]),
      checkpoints: random.pick([0, 1, 2, 4, 4, 32]),
      storeFifo: random.pick([16, 1024]),
      check: random.pick(['two-phase', 'two-phase', 'swap']),
      input: random.pick(['relaxed', 'relaxed', 'relaxed', 'lockstep']),
      hints: random.pick(['on', 'on', 'on', 'off']),
      orderSpeculation: either(random),
      splitAtSync: random.chance(0.1) ? 'off' : 'on',
      keepOlder: either(random),
      memory: random.pick(['all', 'vocalOnly']),
    }),
    sites: IN_FLIGHT,
    ends: ['recovered'],
  },
  dcc: {
    settings: ({ pick }) => ({
      interval: pick([300, 1000, 10_000]),
      ageEntries: pick([4, 64, 1024]),
      input: pick(['ageTable', 'ageTable', 'ageTable', 'relaxed']),
    }),
    sites: [...IN_FLIGHT, ...AT_REST, 'core.dead'],
    ends: ['recovered'],
  },
  'parallel-tlr': {
    settings: (random) => ({
      order: random.pick(['strict', 'strict', 'blind', 'selective']),
      sections: random.pick([2, 8]),
      lines: random.pick([4, 32]),
      instructions: random.pick([200, 2048]),
      subepochs: random.pick([2, 8]),
      ...Object.fromEntries(
        ['indexPointer', 'bloom', 'bloomOnEvict', 'delayedWriteback', 'evictionBit', 'twoAccessBits'].map(
          (key) => [key, either(random)],
        ),
      ),
    }),
    sites: [...IN_FLIGHT, ...AT_REST],
    ends: ['recovered'],
  },
};

export function redundantMachine(id, random) {
  for (;;) {
    try {
      const machine = { ...randomMachine(random), spares: 1 };
      return fitted({
        machine,
        limits: { instructions: 2e7, cycles: 3e8 },
        schemes: [{ id, ...REDUNDANCY[id].settings(random) }],
      });
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
    }
  }
}

/** A seeded experiment on a random machine, and `count` transient faults for it that its scheme covers. */
export function redundantTrials(id, seed, count) {
  const random = randomFrom(seed);
  const workload = ['bank', 'fft', 'pipeline'][seed % 3];
  const written = redundantMachine(id, random);
  const run = start(workload, written);
  const faultFree = run.finish();
  const sites = run.simulation.sites.filter((site) => REDUNDANCY[id].sites.includes(site.id));
  const faults = Array.from({ length: count }, () => {
    const site = random.pick(sites);
    return {
      site: site.id,
      cycle: random.below(faultFree.cycles),
      core: random.below(faultFree.coreStats.instructions.length),
      index: site.kind === 'storage' ? random.below(site.entries) : undefined,
      bit: site.width > 0 ? random.below(site.kind === 'event' ? 32 : site.width) : undefined,
    };
  });
  return { workload, written, faultFree, faults };
}
