/** The machines of the checkpoint and rollback papers. docs/schemes says which of their values are the papers' own. */
import type { Preset } from './presets.ts';

const ASSUMED = { kind: 'assumed', latency: 10_000 };
const SINGLE_ISSUE = { model: 'out-of-order', width: 1, issueWidth: 1, retireWidth: 1 };

export const RECOVERY_PRESETS: readonly Preset[] = [
  {
    id: 'safetynet',
    title: 'SafetyNet',
    summary:
      'Sixteen nodes with 4 MiB L2s and a MOSI directory, on a torus of split switches that only a recovery reroutes.',
    machine: {
      cores: 16,
      l1i: { size: '128 KiB' },
      l1d: { size: '128 KiB' },
      l2: { size: '4 MiB', ways: 4, latency: 12 },
      coherence: { kind: 'directory', protocol: 'mosi' },
      network: {
        topology: 'torus',
        switches: 'split',
        width: 32,
        period: 5,
        hopLatency: 10,
        rerouteLatency: 1e9,
      },
      memory: { size: '2 GiB', latency: 104 },
    },
    schemes: ['safetynet'],
  },
  {
    id: 'revive',
    title: 'ReVive',
    summary:
      'Sixteen 6-issue nodes with 128 KiB L2s and 7 + 1 parity, a spare node, and an assumed detector.',
    machine: {
      cores: 16,
      spares: 1,
      core: {
        model: 'out-of-order',
        width: 6,
        issueWidth: 6,
        retireWidth: 6,
        rob: 96,
        loadQueue: 16,
        storeQueue: 16,
      },
      units: { alu: { count: 5 }, floatAdder: { count: 3 }, floatMultiplier: { count: 3 } },
      l1i: { size: '16 KiB' },
      l1d: { size: '16 KiB', latency: 2, mshrs: 16 },
      l2: { size: '128 KiB', ways: 4, latency: 12 },
      coherence: { kind: 'directory', protocol: 'mesi', directoryLatency: 21 },
      network: { topology: 'torus', hopLatency: 23 },
      memory: { latency: 70, banks: 16, occupancy: 60, placement: 'first-touch' },
    },
    schemes: ['revive'],
    detector: ASSUMED,
  },
  {
    id: 'rebound',
    title: 'Rebound',
    summary:
      'Sixty-four single-issue cores with 256 KiB L2s and two memory channels, a spare, and an assumed detector.',
    machine: {
      cores: 64,
      spares: 1,
      core: SINGLE_ISSUE,
      l1i: { size: '16 KiB', line: 32 },
      l1d: { size: '16 KiB', line: 32, latency: 2, write: 'through', mshrs: 16 },
      l2: { size: '256 KiB', ways: 8, line: 32, latency: 8 },
      coherence: { kind: 'directory', protocol: 'mesi' },
      network: { topology: 'crossbar', hopLatency: 5 },
      memory: { latency: 160, controllers: 2, occupancy: 6 },
    },
    schemes: ['rebound'],
    detector: ASSUMED,
  },
  {
    id: 'tc-ftmp',
    title: 'tc_FTMP',
    summary: 'Eight cores with 64 KiB caches on one MOSI bus, one stable memory, and a spare.',
    machine: {
      cores: 8,
      spares: 1,
      l1i: { line: 32 },
      l1d: { size: '64 KiB', line: 32 },
      coherence: { kind: 'snooping', protocol: 'mosi' },
      memory: { latency: 20, controllers: 1, occupancy: 20 },
    },
    schemes: ['tc-ftmp'],
  },
  {
    id: 'drsm-l',
    title: 'DRSM-L',
    summary: 'Eight 200 MHz nodes with 1 MiB L2s and an MSI directory on a mesh, and a spare.',
    machine: {
      cores: 8,
      spares: 1,
      frequency: 200,
      l2: { size: '1 MiB', ways: 4, line: 128 },
      coherence: { kind: 'directory', protocol: 'msi' },
      network: { topology: 'mesh' },
    },
    schemes: ['drsm-l'],
  },
];
