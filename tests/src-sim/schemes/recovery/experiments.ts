import { InvalidExperiment } from '#simulator';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { programOf, Target } from '../targets.ts';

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

/** A random machine that suits a recovery scheme and `more` schemes. */
export function randomExperiment(id, random, more = []) {
  for (;;) {
    const machine = { ...randomMachine(random), spares: 2 };
    try {
      return fitted({ machine, schemes: [{ id, ...RECOVERY[id].settings(random) }, ...more] });
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
    }
  }
}

const HOSTS = { drsm: 'drsm-l', 'undo-log': 'soft-error-multicore' };
export const presetOf = (id) => (HOSTS[id] ? { preset: HOSTS[id], schemes: [id] } : { preset: id });

/**
 * A seeded machine with a recovery scheme and `more` schemes. With an even seed the assumed detector finds its faults, and
 * with an odd one the scheme finds its own, if it can find any.
 */
function coveredTarget(id, seed, more = []) {
  const { detected, latency } = RECOVERY[id];
  const random = randomFrom(seed);
  const written = randomExperiment(id, random, more);
  if (seed % 2 === 0 || detected.length === 0)
    written.detector = { kind: 'assumed', latency: latency ?? random.pick([0, 100, 3000]) };
  return new Target(programOf(seed), written);
}

/** The sites that a scheme covers when it is alone on a target's machine. Memory is rebuilt from other nodes, so it takes two. */
function coveredSites(id, target) {
  const { detector, machine, schemes } = target.written;
  const { simulation } = schemes.length > 1 ? target.keeping(id) : target;
  const { transient, detected } = RECOVERY[id];
  return [...new Set([...detected, ...(detector ? transient : [])])]
    .filter((site) => machine.cores > 1 || !/^(memory|node)\.dead$/.test(site))
    .flatMap((site) => simulation.sites.filter((other) => other.id === site));
}

/**
 * A fault at a site, which half of the time is aimed at a checkpoint. Under the assumed detector a second often follows
 * in the same core, to strike the first one's recovery.
 */
function coveredFaults(id, target, site, random) {
  const { written, clean } = target;
  const checkpoints = clean.events.filter(({ source }) => source === id);
  const checkpoint = random.chance(0.5) ? random.pick(checkpoints) : undefined;
  const first = checkpoint
    ? checkpoint.cycle + random.below(checkpoint.until - checkpoint.cycle)
    : random.below(clean.cycles);
  const { cores } = written.machine;
  const victim = random.pick(checkpoint?.cores ?? [checkpoint?.core ?? random.below(cores)]);
  const faultAt = ({ id: name, kind, isPerCore, entries, width }, cycle) => {
    const isByBlock = name === 'directory' && entries > 2 ** 20;
    return {
      site: name,
      cycle,
      core: isPerCore ? victim : undefined,
      index: kind === 'storage' && !isByBlock ? random.below(entries) : undefined,
      address: isByBlock ? String(0x8000_0000 + random.below(2 ** 17)) : undefined,
      bit: width > 0 ? random.below(width) : undefined,
    };
  };
  if (!written.detector || random.chance(0.5)) return [faultAt(site, first)];
  const second = random.pick(coveredSites(id, target));
  return [faultAt(site, first), faultAt(second, first + written.detector.latency + random.below(3000))];
}

const TRIALS_A_MACHINE = 4;

/**
 * Endless trials on machines from `firstSeed` on, each as its target and its faults. The covered sites take turns, those
 * that the scheme detects by itself first.
 */
export function* coveredTrials(id, firstSeed, more = []) {
  const turns = { assumed: 0, own: 0 };
  for (let seed = firstSeed; ; seed++) {
    const target = coveredTarget(id, seed, more);
    const sites = coveredSites(id, target);
    const random = randomFrom(~seed);
    for (let trial = 0; trial < TRIALS_A_MACHINE; trial++) {
      const site = sites[turns[target.written.detector?.kind ?? 'own']++ % sites.length];
      yield { seed, target, faults: coveredFaults(id, target, site, random) };
    }
  }
}
