import { InvalidExperiment } from '#simulator';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { start } from '../../../support/runs.ts';

/** For each recovery scheme: settings that make a short program take many checkpoints, and the faults that it covers. */
const IN_A_CORE = [
  'core.register',
  'core.fregister',
  'core.pc',
  'core.result',
  'core.instruction',
  'core.address',
];
const IN_A_CACHE = ['l1d.data', 'l1d.tag', 'l1d.state', 'l1i.data'];
const either = ({ pick }) => pick(['on', 'off']);

export const RECOVERY = {
  safetynet: {
    settings: (random) => ({
      interval: random.pick([1000, 5000, 30_000]),
      clbBytes: random.pick(['8 KiB', '512 KiB']),
      maxOutstanding: random.pick([2, 4]),
      watchdog: 100,
      logFilter: random.pick(['on', 'on', 'off']),
    }),
    transient: [...IN_A_CORE, 'l1i.data'],
    detected: ['message.drop', 'message.misroute'],
  },
  revive: {
    settings: (random) => ({
      interval: random.pick([8000, 40_000]),
      detectionBound: random.pick([3000, 10_000]),
      protection: random.pick(['parity', 'parity', 'mirror']),
      group: random.pick([3, 4, 8]),
      loggedBit: random.pick(['full', 'full', 'directory-cache', 'none']),
      directoryCache: 16,
      interrupt: 100,
      barrier: 200,
      diagnosis: 5000,
      timeout: 10_000,
    }),
    transient: [
      ...IN_A_CORE,
      ...IN_A_CACHE,
      'directory',
      'message.drop',
      'message.duplicate',
      'message.delay',
    ],
    detected: ['core.dead', 'processor.dead', 'memory.dead', 'node.dead', 'message.drop'],
  },
  rebound: {
    settings: (random) => ({
      interval: random.pick([2000, 20_000]),
      detectionBound: random.pick([500, 4000]),
      scope: random.pick(['local', 'local', 'local', 'global']),
      delayedWriteback: either(random),
      barrierCheckpoint: either(random),
      firstWritebackOnly: either(random),
      wsigBits: random.pick([64, 1024]),
    }),
    transient: [...IN_A_CORE, 'l1d.data', 'l1i.data', 'core.dead', 'processor.dead'],
    detected: [],
  },
  'tc-ftmp': {
    settings: (random) => ({
      period: random.pick([3000, 30_000]),
      sharing: random.pick(['groups', 'groups', 'commit-on-share']),
    }),
    transient: [...IN_A_CORE, 'l1d.data', 'l1i.data'],
    detected: ['core.dead', 'processor.dead'],
  },
  drsm: {
    settings: (random) => ({ timer: random.pick([5000, 50_000]), heartbeat: 2000, heartbeatTimeout: 2000 }),
    transient: [...IN_A_CORE, 'l1d.data', 'l1i.data'],
    detected: ['core.dead', 'processor.dead'],
  },
  'undo-log': {
    settings: (random) => ({
      addressLog: random.pick([32, 256]),
      dataLog: random.pick([128, 1024]),
      maxInterval: random.pick([2000, 20_000]),
    }),
    // Each checkpoint waits for the detector, and they come every few hundred cycles.
    latency: 100,
    transient: [...IN_A_CORE, 'l1i.data'],
    detected: [],
  },
  'drsm-l': {
    settings: (random) => ({
      timer: random.pick([20_000, 1e6]),
      lineBuffer: random.pick([64, 8192]),
      counterBuffer: random.pick([64, 8192]),
      counterBits: random.pick([6, 32]),
      heartbeat: 2000,
      heartbeatTimeout: 2000,
    }),
    // Its modules must stop before they emit bad data.
    latency: 0,
    transient: [...IN_A_CORE, ...IN_A_CACHE],
    detected: ['core.dead', 'processor.dead'],
  },
};

export function randomExperiment(id, random) {
  for (;;) {
    const machine = { ...randomMachine(random), spares: 2, retries: 1000 };
    try {
      return fitted({ machine, schemes: [{ id, ...RECOVERY[id].settings(random) }] });
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
    }
  }
}

const HOSTS = { drsm: 'drsm-l', 'undo-log': 'soft-error-multicore' };
export const presetOf = (id) => (HOSTS[id] ? { preset: HOSTS[id], schemes: [id] } : { preset: id });

/** The reasons for a `due` that the schemes' pages name. */
export const isExcused = ({ outcome, detail }) =>
  outcome === 'due' && /one node has no parity|have both lost|failed as well/.test(detail);

/**
 * A seeded experiment with faults that the scheme covers. With an even seed the assumed detector finds them, and they
 * come in pairs, so that the second often strikes the first one's recovery. With an odd one the scheme finds its own.
 * Half are aimed at a checkpoint.
 */
export function coveredTrial(id, seed) {
  const { transient, detected, latency } = RECOVERY[id];
  const random = randomFrom(seed);
  const workload = ['bank', 'fft', 'pipeline'][seed % 3];
  const isAssumed = seed % 2 === 0 || detected.length === 0;
  const written = randomExperiment(id, random);
  if (isAssumed) written.detector = { kind: 'assumed', latency: latency ?? random.pick([0, 100, 3000]) };
  const faultFree = start(workload, written);
  const { cycles, events } = faultFree.finish();
  const checkpoint = random.chance(0.5) ? random.pick(events) : undefined;
  const first = checkpoint
    ? checkpoint.cycle + random.below(checkpoint.until - checkpoint.cycle)
    : random.below(cycles);
  const victim = random.pick(checkpoint?.cores ?? [checkpoint?.core ?? random.below(written.machine.cores)]);
  const sites = faultFree.simulation.sites.filter((site) =>
    (isAssumed ? transient : detected).includes(site.id),
  );
  written.faults = (isAssumed ? [first, first + written.detector.latency + random.below(3000)] : [first]).map(
    (cycle) => {
      const site = random.pick(sites);
      const isByBlock = site.id === 'directory' && site.entries > 2 ** 20;
      return {
        site: site.id,
        cycle,
        core: site.isPerCore ? victim : undefined,
        index: site.kind === 'storage' && !isByBlock ? random.below(site.entries) : undefined,
        address: isByBlock ? String(0x8000_0000 + random.below(2 ** 17)) : undefined,
        bit: site.width > 0 ? random.below(site.width) : undefined,
      };
    },
  );
  return { workload, written };
}
