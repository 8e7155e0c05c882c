import { InvalidExperiment, resolveExperiment } from '#simulator';

/** Any valid machine, with caches small enough for a short program to exercise them. */
export function randomMachine({ pick, chance, below }) {
  const shape = (line, sets) => {
    const ways = pick([1, 2, 3, 4]);
    return { line, ways, size: line * ways * pick(sets), replacement: pick(['lru', 'fifo', 'random']) };
  };
  const atLeast = (line) => Math.min(256, line * pick([1, 1, 2, 4]));
  const kind = pick(['snooping', 'directory']);
  const protocol = pick(['msi', 'mesi', 'mosi', 'moesi']);
  const line = pick([16, 32, 64, 128]);
  const second = pick(['none', 'inclusive', 'inclusive', 'exclusive']);
  const block = second === 'inclusive' ? atLeast(line) : line;
  const topologies = ['bus', 'tree', 'crossbar', 'mesh', 'torus'];
  const unit = () => ({ count: pick([1, 2]), interval: pick([1, 1, 3]) });
  return {
    cores: pick([1, 2, 3, 4, 5, 8]),
    consistency: pick(['sc', 'tso']),
    quantum: pick([1, 7, 100, 100, 1000]),
    core: {
      model: pick(['in-order', 'out-of-order']),
      width: pick([1, 2, 4, 8]),
      issueWidth: pick([1, 4]),
      retireWidth: pick([1, 4]),
      rob: pick([1, 8, 128]),
      loadQueue: pick([1, 32]),
      storeQueue: pick([1, 32]),
    },
    units: { alu: unit(), memory: unit() },
    predictor: {
      kind: pick(['bimodal', 'gshare', 'tournament', 'perfect']),
      btb: pick([2, 256]),
      returnStack: pick([2, 16]),
    },
    storeBuffer: { entries: pick([1, 2, 8]) },
    l1i: shape(pick([16, 64, 256]), [8, 64]),
    l1d: {
      ...shape(line, [2, 8, 32]),
      latency: pick([1, 3]),
      mshrs: pick([1, 8]),
      write: second === 'inclusive' ? pick(['back', 'through']) : 'back',
    },
    victim: { entries: pick([0, 0, 1, 4]) },
    l2: second === 'none' ? {} : { ...shape(block, [8, 64]), inclusion: second },
    llc: chance(0.5)
      ? {}
      : {
          ...shape(atLeast(block), [32, 256]),
          inclusion: pick(['inclusive', 'non-inclusive']),
          banks: pick([1, 3]),
          recall: pick(['acknowledged', 'unacknowledged']),
        },
    prefetcher: { kind: pick(['none', 'none', 'stride']) },
    coherence: {
      kind,
      protocol,
      evictionNotice: pick(['explicit', 'silent']),
      sharers: pick(['exact', 'coarse']),
      sharerBits: pick([2, 3, 6]),
      forwarding: protocol.includes('o') ? 'direct' : pick(['direct', 'home']),
    },
    network: {
      topology: pick(topologies.slice(0, kind === 'snooping' ? 3 : 5)),
      data: chance(0.5) ? 'same' : pick(topologies),
      buses: 1 + below(3),
      fanOut: pick([2, 4]),
      width: pick([4, 16, 64]),
      switches: pick(['whole', 'split']),
      rerouteLatency: pick([0, 500]),
    },
    memory: {
      latency: pick([0, 20, 100]),
      jitter: pick([0, 10]),
      placement: pick(['interleaved', 'pages', 'first-touch']),
      occupancy: pick([0, 10]),
      controllers: pick([0, 2]),
    },
  };
}

/** The experiment with every fix that its schemes offer. */
export function fitted(written) {
  const draft = structuredClone(written);
  for (let round = 0; round < 5; round++) {
    try {
      resolveExperiment({ workload: 'fft', ...draft });
      return draft;
    } catch (error) {
      const fixes =
        error instanceof InvalidExperiment
          ? error.problems.flatMap(({ fix }) => Object.entries(fix ?? {}))
          : [];
      if (fixes.length === 0) throw error;
      for (const [path, value] of fixes) {
        const keys = path.split('.');
        keys.slice(0, -1).reduce((part, key) => (part[key] ??= {}), draft)[keys.at(-1)] = value;
      }
    }
  }
  throw new Error('The fixes do not lead to a valid experiment');
}
