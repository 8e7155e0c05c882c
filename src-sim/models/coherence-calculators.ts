/** The models of scalable-coherence.ts, with their parameters open. */
import { choice, integer, size } from '../declarations/parameters.ts';
import { InputError } from '../errors.ts';
import { calculator, curve, logSpaced, real } from './calculator.ts';
import {
  coarseInvalidations,
  inclusiveStorage,
  PAPER_SIZES,
  recallRate,
  separateDirectoryStorage,
  sharedTraffic,
  unsharedTraffic,
} from './scalable-coherence.ts';

const citation =
  'M. M. K. Martin, M. D. Hill and D. J. Sorin, "Why On-Chip Cache Coherence is Here to Stay", Duke University ECE Technical Report TR-2011-1, 2011';

const MOST_CORES = 4096;

const cores = integer({
  label: 'Cores',
  unit: 'cores',
  min: 2,
  max: MOST_CORES,
  default: 256,
  help: 'Each has private caches.',
});
const block = size({
  label: 'Block',
  min: 16,
  max: 1024,
  default: PAPER_SIZES.block,
  powerOfTwo: true,
  help: 'The unit of coherence.',
});
const ratio = real({
  label: 'Shared over private capacity',
  unit: 'times',
  min: 1,
  max: 16,
  default: 2,
  help: 'The shared cache over all private caches together.',
});

const wholes = (from: number, to: number): number[] => [...new Set(logSpaced(from, to, 200).map(Math.round))];

export const coherenceTraffic = calculator({
  id: 'coherence-traffic',
  title: 'Coherence traffic',
  summary:
    'Bytes for each miss to a shared block, when the directory tracks its sharers exactly or coarsely.',
  assumptions:
    'Each write miss is followed by the same number of read misses. Coarse tracking keeps pointers while they fit, and then one bit for each group of cores.',
  citation,
  parameters: {
    cores,
    readers: integer({
      label: 'Readers',
      unit: 'cores',
      min: 1,
      max: MOST_CORES,
      default: 16,
      help: 'Read misses between one write and the next.',
    }),
    bits: integer({
      label: 'Sharer bits',
      unit: 'bits',
      min: 1,
      max: MOST_CORES,
      default: 32,
      help: 'What coarse tracking keeps for a block.',
    }),
    placement: choice({
      label: 'Readers lie',
      options: { spread: 'In different groups', random: 'At random' },
      default: 'spread',
      help: 'Different groups are the worst case.',
    }),
    block,
    control: size({
      label: 'Control message',
      min: 1,
      max: 64,
      default: PAPER_SIZES.control,
      help: 'A data message has a block on top.',
    }),
  },
  calculate({ cores, readers, bits, placement, ...sizes }) {
    if (readers > cores)
      throw new InputError(
        `${readers} readers are more than the ${cores} cores; lower one or raise the other`,
      );
    const exact = (count: number): number => sharedTraffic(count, count, sizes);
    const coarse = (count: number): number =>
      sharedTraffic(count, coarseInvalidations(cores, bits, count, placement), sizes);
    const { coherent, incoherent } = unsharedTraffic(sizes);
    const counts = wholes(1, cores);
    return {
      figures: [
        { label: 'Exact tracking', value: exact(readers), unit: 'bytes a miss' },
        { label: 'Coarse tracking', value: coarse(readers), unit: 'bytes a miss' },
        { label: 'Unshared and clean', value: coherent.clean, unit: 'bytes a miss' },
        { label: 'The same without coherence', value: incoherent.clean, unit: 'bytes a miss' },
      ],
      plots: [
        {
          title: 'Traffic against sharing',
          x: { label: 'readers for each write', isLog: true },
          y: { label: 'bytes a miss' },
          series: [curve('Exact tracking', counts, exact), curve(`Coarse, in ${bits} bits`, counts, coarse)],
          mark: readers,
        },
      ],
    };
  },
});

export const coherenceStorage = calculator({
  id: 'coherence-storage',
  title: 'Directory storage',
  summary: 'What tracking sharers adds to the caches, in an inclusive hierarchy or a separate directory.',
  assumptions:
    'Each inclusive level tracks only its children, and all levels fan out equally. A separate directory has two 64-bit entries for each private block, against 560 bits for a cached block of 64 bytes, whatever the block above.',
  citation,
  parameters: {
    cores,
    levels: integer({
      label: 'Shared levels',
      unit: 'levels',
      min: 1,
      max: 3,
      default: 2,
      help: 'Levels of inclusive cache above the private ones.',
    }),
    block,
    ratio,
  },
  calculate({ cores, levels, block, ratio }) {
    const inclusive = (count: number, depth: number): number => 100 * inclusiveStorage(count, depth, block);
    const separate = (depth: 1 | 2) => (x: number) => 100 * separateDirectoryStorage(x, depth);
    const ratios = logSpaced(1, 16);
    return {
      figures: [
        { label: 'Sharer bits, inclusive', value: inclusive(cores, levels), unit: '% of the data' },
        { label: 'Separate directory, one level', value: separate(1)(ratio), unit: '% of the caches' },
        { label: 'Separate directory, two levels', value: separate(2)(ratio), unit: '% of the caches' },
      ],
      plots: [
        {
          title: 'Inclusive caches',
          x: { label: 'cores', isLog: true },
          y: { label: 'sharer bits, % of the data', isLog: true },
          series: [1, 2, 3].map((depth) =>
            curve(`${depth} shared level${depth > 1 ? 's' : ''}`, wholes(2, MOST_CORES), (x) =>
              inclusive(x, depth),
            ),
          ),
          mark: cores,
        },
        {
          title: 'A separate directory',
          x: { label: 'shared over private capacity', isLog: true },
          y: { label: '% of all caches' },
          series: [curve('One level', ratios, separate(1)), curve('Two levels', ratios, separate(2))],
          mark: ratio,
        },
      ],
    };
  },
});

export const coherenceRecalls = calculator({
  id: 'coherence-recalls',
  title: 'Recalls',
  summary: 'How often a miss in an inclusive shared cache must take a line from a private one.',
  assumptions:
    "Misses are to unshared blocks and fall on random sets, and private caches announce their evictions. The rate is then Erlang's loss formula.",
  citation,
  parameters: {
    ways: integer({ label: 'Ways', unit: 'ways', min: 1, max: 64, default: 8, help: 'Of the shared cache.' }),
    ratio,
  },
  calculate: ({ ways, ratio }) => ({
    figures: [{ label: 'Recall rate', value: 100 * recallRate(ways, ratio), unit: '% of misses' }],
    plots: [
      {
        title: 'Recalls against capacity',
        x: { label: 'shared over private capacity', isLog: true },
        y: { label: '% of shared-cache misses' },
        series: [...new Set([1, 2, 4, 8, ways])]
          .sort((a, b) => a - b)
          .map((count) => curve(`${count}-way`, logSpaced(1, 16), (x) => 100 * recallRate(count, x))),
        mark: ratio,
      },
    ],
  }),
});
