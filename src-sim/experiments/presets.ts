import type { Mapping } from '../declarations/schema.ts';

/** A machine and its schemes, written as in an experiment file. The experiment's own keys override it. */
export interface Preset {
  id: string;
  title: string;
  summary: string;
  machine: Mapping;
  schemes: (string | Mapping)[];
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
];
