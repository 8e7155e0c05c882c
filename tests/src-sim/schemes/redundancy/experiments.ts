import { InvalidExperiment } from '#simulator';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { programOf, Target } from '../targets.ts';

const IN_FLIGHT = ['core.pc', 'core.result', 'core.instruction', 'core.address', 'core.branch'];
const AT_REST = ['core.register', 'core.fregister'];
const either = ({ pick }) => pick(['on', 'off']);

/** For each scheme: some settings, the transient faults that it covers, and how one that it notices ends, or a core's death. */
export const REDUNDANCY = {
  lockstep: {
    settings: () => ({}),
    sites: [...IN_FLIGHT, ...AT_REST, 'l1i.data'],
    ends: 'due',
    deathEnds: 'due',
  },
  tmr: {
    settings: () => ({}),
    sites: [...IN_FLIGHT, ...AT_REST, 'l1i.data'],
    ends: 'recovered',
    deathEnds: 'recovered',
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
    ends: 'recovered',
    deathEnds: 'due',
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
    ends: 'recovered',
    deathEnds: 'due',
  },
  dcc: {
    settings: ({ pick }) => ({
      interval: pick([300, 1000, 10_000]),
      ageEntries: pick([4, 64, 1024]),
      input: pick(['ageTable', 'ageTable', 'ageTable', 'relaxed']),
    }),
    sites: [...IN_FLIGHT, ...AT_REST],
    ends: 'recovered',
    deathEnds: 'recovered',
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
    ends: 'recovered',
    deathEnds: 'due',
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

const TRIALS_A_MACHINE = 4;

/**
 * Endless trials on random machines from `firstSeed` on, in which `sites` take turns. `struck` is the fault, in any core.
 * `faults` has the same for the unprotected machine, where a hart's one core stands for all its replicas.
 */
export function* redundantTrials(id, firstSeed, sites) {
  for (let seed = firstSeed, turn = 0; ; seed++) {
    const random = randomFrom(seed);
    const target = new Target(programOf(seed), redundantMachine(id, random));
    const { clean, simulation, written } = target;
    for (let trial = 0; trial < TRIALS_A_MACHINE; trial++) {
      const name = sites[turn++ % sites.length];
      const { kind, entries, width } = simulation.sites.find((site) => site.id === name);
      const struck = {
        site: name,
        cycle: random.below(clean.cycles),
        core: random.below(clean.coreStats.instructions.length),
        index: kind === 'storage' ? random.below(entries) : undefined,
        bit: width > 0 ? random.below(kind === 'event' ? 32 : width) : undefined,
      };
      yield { target, struck, faults: [{ ...struck, core: struck.core % written.machine.cores }] };
    }
  }
}
