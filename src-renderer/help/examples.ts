/** Worked examples. Each teaches one thing, from real runs, and a test holds each to what it says. */
import type { Draft, StartOptions } from '../../src-main/lab/api.ts';

export interface Example {
  id: string;
  title: string;
  summary: string;
  /** What is run. */
  setting: string;
  /** What the results show. */
  lesson: string;
  /** Something to try afterwards. */
  next: string;
  /** The first is the baseline. */
  runs: { label: string; draft: Draft }[];
  /** What stands under the runs' outcomes. `monitor` goes straight to the one run, as it goes. */
  view: 'shares' | 'cost' | 'timelines' | 'monitor';
  options?: StartOptions;
}

const FFT = { workload: { name: 'fft', size: 'test' } };
const FLIP = { site: 'l1d.data', core: 0, address: 'samples+0x40', bit: 62, cycle: 120_000 };
const SITES = ['core.register', 'l1d.data'];
const CAMPAIGN = { ...FFT, campaign: { precision: '1%', sites: SITES } };
const UPSET = { ...FFT, schemes: ['ecc'], faults: [{ ...FLIP, bit: 60, width: 2 }] };
const DETECTOR = { kind: 'assumed', latency: 2000 };
const DROPPED = {
  ...FFT,
  machine: { coherence: { kind: 'directory', protocol: 'mosi' } },
  faults: [{ site: 'message.drop', leg: 'data', cycle: 142_000 }],
};
const safetyNet = (interval: number): Draft => ({ ...DROPPED, schemes: [{ id: 'safetynet', interval }] });
const DEAD_NODE = {
  ...FFT,
  machine: { cores: 8, spares: 1, coherence: { kind: 'directory' }, memory: { placement: 'pages' } },
  faults: [{ site: 'node.dead', core: 2, cycle: 100_000 }],
};
const REVIVE = { id: 'revive', interval: 60_000, detectionBound: DETECTOR.latency, diagnosis: 30_000 };
const rebound = (scope: string): Draft => ({
  workload: { name: 'lu', size: 'test' },
  machine: { cores: 8, coherence: { kind: 'directory' } },
  schemes: [{ id: 'rebound', scope, interval: 8000, detectionBound: DETECTOR.latency }],
  detector: DETECTOR,
  faults: [{ site: 'core.register', core: 2, index: 10, bit: 3, cycle: 100_000 }],
});

export const EXAMPLES: Example[] = [
  {
    id: 'one-bit',
    title: 'One bit, three endings',
    summary: 'The same flip with no protection, with parity and with ECC.',
    setting:
      "Four cores compute a Fourier transform. Midway, one bit flips in core 0's data cache, in the exponent of a number.",
    lesson:
      'Unprotected, the program prints a wrong answer and exits normally: silent data corruption. Parity notices the flip but cannot tell which bit it was, so the machine halts. ECC finds the bit and corrects it, for about the same storage as parity on each byte.',
    next: 'Open the autopsy of the unprotected run, to follow the bit from the cache to the output.',
    runs: [
      { label: 'Unprotected', draft: { ...FFT, faults: [FLIP] } },
      { label: 'Parity', draft: { ...FFT, faults: [FLIP], schemes: ['parity'] } },
      { label: 'ECC', draft: { ...FFT, faults: [FLIP], schemes: ['ecc'] } },
    ],
    view: 'cost',
  },
  {
    id: 'masking',
    title: 'Most faults do nothing',
    summary: 'Two campaigns of random flips, without and with ECC.',
    setting:
      'A census finds which bits of the registers and data caches will be read, and each trial flips one of those at random. In the second campaign ECC covers both.',
    lesson:
      'Most flips are masked even without protection, because the bit is overwritten or never read. ECC turns the rest from failures into corrections. Seeing no failure in its trials gives an upper bound, and does not prove that there is none.',
    next: 'Open the unprotected campaign, to see which bits are live and where its failures come from.',
    runs: [
      { label: 'Unprotected', draft: CAMPAIGN },
      { label: 'ECC', draft: { ...CAMPAIGN, schemes: [{ id: 'ecc', arrays: SITES }] } },
    ],
    view: 'shares',
  },
  {
    id: 'interleaving',
    title: 'Two flips beat ECC',
    summary: 'A multi-bit upset, and how the layout of a cache undoes it.',
    setting:
      'Two bits that lie side by side flip in a cache with SECDED. In the second machine, the bits of two words take turns along the row.',
    lesson:
      'Two flips in one word are detected and cannot be corrected. With interleaving, the same two neighbours belong to different words, and each word corrects its own.',
    next: 'Edit a copy of the second run, and raise Adjacent bits until it fails too.',
    runs: [
      { label: 'Words side by side', draft: UPSET },
      { label: 'Words interleaved', draft: { ...UPSET, machine: { l1d: { interleave: 2 } } } },
    ],
    view: 'timelines',
  },
  {
    id: 'by-hand',
    title: 'Break it yourself',
    summary: 'A paused machine, midway through a program. Click a bit.',
    setting: 'An unprotected machine is paused in the middle of a Fourier transform.',
    lesson: 'One bit of data that the program has yet to read changes the answer.',
    next: 'Press "Pick a line for me", click the outlined bit, then "Full speed".',
    runs: [{ label: 'FFT', draft: FFT }],
    view: 'monitor',
    options: { pauseAt: 100_000, pace: 10_000 },
  },
  {
    id: 'lost-message',
    title: 'A lost message',
    summary: 'One reply never arrives. SafetyNet goes back and asks again.',
    setting:
      'The network of a four-node machine drops one reply, which carries the data that a core is waiting for.',
    lesson:
      'Unprotected, that core waits for ever, and the others soon wait for it. SafetyNet notices by a timeout, takes every core back to a checkpoint, and the program ends with the right answer.',
    next: 'Double-click the green arrow to zoom in on the rollback.',
    runs: [
      { label: 'Unprotected', draft: DROPPED },
      { label: 'SafetyNet', draft: safetyNet(10_000) },
    ],
    view: 'timelines',
  },
  {
    id: 'interval',
    title: 'How often to checkpoint',
    summary: 'Frequent checkpoints cost all the time; rare ones, after a fault.',
    setting: 'SafetyNet recovers from a lost message twice, with checkpoints 10,000 and 50,000 cycles apart.',
    lesson:
      'Without a fault, the machine with fewer checkpoints is the faster. With one, it loses far more work, because both its last checkpoint and its timeout are further away.',
    next: 'Edit a copy, and on Review vary the interval to find the best for a rate of faults.',
    runs: [
      { label: 'Every 10,000 cycles', draft: safetyNet(10_000) },
      { label: 'Every 50,000 cycles', draft: safetyNet(50_000) },
    ],
    view: 'timelines',
  },
  {
    id: 'dead-node',
    title: 'A whole node dies',
    summary: "ReVive rebuilds a node's memory from the other nodes.",
    setting:
      "Node 2 of eight dies, with its caches and its share of memory. ReVive's intervals are shortened to suit this brief program.",
    lesson:
      "Unprotected, the data is gone and the machine hangs. ReVive keeps parity across the nodes: a spare takes the dead one's place, its log is rebuilt, every core rolls back, and the rest of its memory is rebuilt while the program runs on.",
    next: 'Point at the bars in the lane of core 2, to read each stage of the recovery.',
    runs: [
      { label: 'Unprotected', draft: DEAD_NODE },
      { label: 'ReVive', draft: { ...DEAD_NODE, schemes: [REVIVE], detector: DETECTOR } },
    ],
    view: 'timelines',
  },
  {
    id: 'local-rollback',
    title: 'Who has to go back',
    summary: "Rebound rolls back only the cores that used the faulty one's data.",
    setting:
      'A register flips in core 2 of eight, which are factoring a matrix. Rebound recovers in two ways.',
    lesson:
      'A global rollback takes all eight cores back. By tracking who has read whose data since each checkpoint, a local one takes only core 2 and the cores that depend on it.',
    next: 'Edit a copy, and choose FFT, whose cores all share their data.',
    runs: [
      { label: 'Global', draft: rebound('global') },
      { label: 'Local', draft: rebound('local') },
    ],
    view: 'timelines',
  },
];
