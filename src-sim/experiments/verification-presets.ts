/** The machines of the dynamic verification papers. docs/schemes says which of their values are the papers' own. */
import type { Preset } from './presets.ts';

const LARGE_CACHES = {
  l1i: { size: '128 KiB' },
  l1d: { size: '128 KiB' },
  l2: { size: '4 MiB', ways: 4, latency: 12 },
};
const SNOOPING = { kind: 'snooping', protocol: 'mosi' };
const MEMORY = { size: '2 GiB', latency: 80 };

export const VERIFICATION_PRESETS: readonly Preset[] = [
  {
    id: 'invariant-signatures',
    title: 'Invariant signatures',
    summary:
      'Sixteen nodes that snoop a broadcast tree with MOSI, checked and checkpointed by SafetyNet every 300 requests.',
    machine: {
      cores: 16,
      ...LARGE_CACHES,
      coherence: SNOOPING,
      network: { topology: 'tree', width: 32, period: 5, hopLatency: 10 },
      memory: MEMORY,
    },
    schemes: ['invariant-signatures', { id: 'safetynet', timeBase: 'requestCount', requests: 300 }],
  },
  {
    id: 'clouseau',
    title: 'Clouseau',
    summary:
      'Eight nodes with a broadcast tree and a data torus, the message checker to guard logical time, and SafetyNet.',
    machine: {
      cores: 8,
      retries: 3,
      ...LARGE_CACHES,
      coherence: SNOOPING,
      network: { topology: 'tree', data: 'torus', width: 25, dataWidth: 25, period: 4, hopLatency: 13 },
      memory: MEMORY,
    },
    schemes: [
      'clouseau',
      { id: 'invariant-signatures', checkers: ['message'], requests: 1000 },
      { id: 'safetynet', timeBase: 'requestCount' },
    ],
  },
  {
    id: 'dvsc',
    title: 'DVSC',
    summary: 'Eight 4-wide nodes with 1 MiB L2s and a MOSI directory on a torus, with ECC and SafetyNet.',
    machine: {
      cores: 8,
      core: { model: 'out-of-order' },
      l2: { size: '1 MiB', ways: 4 },
      coherence: { kind: 'directory', protocol: 'mosi' },
      network: { width: 5, dataWidth: 5, period: 2 },
      memory: { size: '2 GiB' },
    },
    schemes: ['dvsc', 'ecc', { id: 'safetynet', interval: 80_000 }],
  },
  {
    id: 'soft-error-multicore',
    title: 'Soft-error-tolerant multicore',
    summary:
      'Three simple cores on a MOSI bus, checked by Argus and by token signatures, with undo logs to recover.',
    machine: {
      cores: 3,
      retries: 3,
      quantum: 10,
      core: { branchPenalty: 0 },
      l1i: { size: '4 KiB', ways: 1, line: 16 },
      l1d: { size: '8 KiB', ways: 1, line: 16, mshrs: 1 },
      coherence: SNOOPING,
      network: { topology: 'bus', data: 'crossbar', busLatency: 1, hopLatency: 1, dataWidth: 2 },
      memory: { latency: 20 },
    },
    schemes: ['argus', 'tcsc', 'undo-log'],
  },
];
