import type { Mapping } from '../declarations/schema.ts';
import { CIRCUIT_PRESETS } from './circuit-presets.ts';
import { DECOUPLING_PRESETS } from './decoupling-presets.ts';
import { RECOVERY_PRESETS } from './recovery-presets.ts';
import { REDUNDANCY_PRESETS } from './redundancy-presets.ts';
import { VERIFICATION_PRESETS } from './verification-presets.ts';

/** A machine and its schemes, written as in an experiment file. The experiment's own keys override it. */
export interface Preset {
  id: string;
  title: string;
  summary: string;
  machine: Mapping;
  schemes: (string | Mapping)[];
  /** Where its paper takes detection for granted. */
  detector?: Mapping;
}

export const PRESETS: readonly Preset[] = [
  {
    id: 'single-core',
    title: 'Single core',
    summary: 'One in-order core with its L1 caches.',
    machine: { cores: 1 },
    schemes: [],
  },
  {
    id: 'bus-4',
    title: '4 cores on a bus',
    summary: 'Four in-order cores that snoop a shared bus with MESI: the default machine.',
    machine: {},
    schemes: [],
  },
  {
    id: 'torus-16',
    title: '16 cores on a torus',
    summary: 'Sixteen nodes in a 4 × 4 torus with a MOSI directory.',
    machine: { cores: 16, coherence: { kind: 'directory', protocol: 'mosi' } },
    schemes: [],
  },
  {
    id: 'torus-64',
    title: '64 cores on a torus',
    summary: 'Sixty-four nodes in an 8 × 8 torus with a MOESI directory.',
    machine: { cores: 64, coherence: { kind: 'directory', protocol: 'moesi' } },
    schemes: [],
  },
  {
    id: 'out-of-order-8',
    title: '8 out-of-order cores',
    summary: 'Eight 4-wide cores under TSO, with private L2s and a shared cache on a mesh.',
    machine: {
      cores: 8,
      consistency: 'tso',
      core: { model: 'out-of-order' },
      l1d: { latency: 2 },
      l2: { size: '256 KiB' },
      llc: { size: '8 MiB', banks: 8 },
      coherence: { kind: 'directory' },
      network: { topology: 'mesh' },
    },
    schemes: [],
  },
  {
    id: 'scalable-coherence',
    title: 'Scalable coherence',
    summary:
      "Martin, Hill and Sorin's design: exact sharers in an inclusive 8 MiB shared cache, over 256 KiB for each of four cores.",
    machine: {
      l2: { size: '256 KiB' },
      llc: { size: '8 MiB', ways: 16 },
      coherence: { kind: 'directory', protocol: 'msi', forwarding: 'home' },
      network: { topology: 'mesh' },
    },
    schemes: [],
  },
  {
    id: 'argus',
    title: 'Argus',
    summary:
      'One simple in-order core with direct-mapped 8 KiB caches and 20-cycle misses, checked by Argus.',
    machine: {
      cores: 1,
      core: { branchPenalty: 0 },
      l1i: { size: '8 KiB', ways: 1, line: 16 },
      l1d: { size: '8 KiB', ways: 1, line: 16, mshrs: 1 },
      network: { width: 32, busLatency: 0 },
      memory: { latency: 18 },
    },
    schemes: [{ id: 'argus', watchdog: 63 }],
  },
  ...RECOVERY_PRESETS,
  ...VERIFICATION_PRESETS,
  ...CIRCUIT_PRESETS,
  ...DECOUPLING_PRESETS,
  ...REDUNDANCY_PRESETS,
];
