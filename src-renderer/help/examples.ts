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
const CAMPAIGN = { ...FFT, campaign: { trials: 300, sites: SITES } };
const UPSET = { ...FFT, schemes: ['ecc'], faults: [{ ...FLIP, bit: 60, width: 2 }] };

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
      'Each trial flips one random bit of a register or a data cache, at a random cycle. In the second campaign ECC covers both.',
    lesson:
      'Most flips are masked even without protection, because the bit is overwritten or never read. ECC turns the rest from failures into corrections. Seeing no failure in 300 trials gives an upper bound, and does not prove that there is none.',
    next: 'Open the unprotected campaign, and break its failures down by site, bit or function.',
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
    lesson: 'A high bit of a modified line of live data changes the answer.',
    next: 'Press "Pick a line for me", click a bit on the left of the second row, then "Full speed".',
    runs: [{ label: 'FFT', draft: FFT }],
    view: 'monitor',
    options: { pauseAt: 100_000, pace: 10_000 },
  },
];
