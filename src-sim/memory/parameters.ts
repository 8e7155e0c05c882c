import { operationLatency } from '../core/parameters.ts';
import {
  choice,
  cycles,
  group,
  integer,
  latency,
  type NumberParameter,
  size,
  type Values,
} from '../declarations/parameters.ts';

export const KiB = 1024;
export const MiB = 1024 * KiB;
export const MOST_WAYS = 64;

const SHAPE = {
  size: size({
    label: 'Size',
    min: 32,
    max: 16 * MiB,
    default: 32 * KiB,
    help: 'Data capacity for each core.',
  }),
  ways: integer({
    label: 'Ways',
    unit: 'ways',
    min: 1,
    max: MOST_WAYS,
    default: 4,
    help: 'Lines in each set.',
  }),
  line: size({
    label: 'Line',
    min: 16,
    max: 256,
    default: 64,
    powerOfTwo: true,
    help: 'Bytes in each line.',
  }),
  replacement: choice({
    label: 'Replacement',
    options: { lru: 'Least recently used', fifo: 'First in, first out', random: 'Random' },
    default: 'lru',
    advanced: true,
    help: 'Which line of a full set leaves.',
  }),
};
export type CacheShape = Values<typeof SHAPE>;

/** The settings of a cache that a size of 0 leaves out. */
function optionalCache(
  name: string,
  ways: number,
  hit: number,
  help: string,
  max: number,
  whenOn: number,
): typeof SHAPE & { latency: NumberParameter } {
  const when = { path: `${name}.size`, isNot: 0 };
  return {
    size: { ...SHAPE.size, min: 0, max, default: 0, whenOn, help: `${help}; 0 leaves the cache out.` },
    ways: { ...SHAPE.ways, default: ways, when },
    line: { ...SHAPE.line, when },
    replacement: { ...SHAPE.replacement, when },
    latency: cycles({ label: 'Latency', min: 1, default: hit, when, help: 'Cycles that a lookup adds.' }),
  };
}

const count = (
  label: string,
  unit: string,
  value: number,
  [min, max]: number[],
  help: string,
): NumberParameter => integer({ label, unit, min, max, default: value, help, advanced: true });

const WITH_DIRECTORY = { advanced: true, when: { path: 'coherence.kind', isNot: 'snooping' } };
const WITH_LLC = { advanced: true, when: { path: 'llc.size', isNot: 0 } };
const WITH_PREFETCHER = { when: { path: 'prefetcher.kind', isNot: 'none' } };

export const CACHE_PARAMETERS = {
  l1i: group({ label: 'L1 instruction cache', help: 'Private to each core; refreshed by fence.i.' }, SHAPE),
  l1d: group(
    { label: 'L1 data cache', help: 'Private to each core.' },
    {
      ...SHAPE,
      latency: operationLatency('Hit latency', 1, 'Cycles for a load or store that hits.'),
      write: choice({
        label: 'Writes',
        options: { back: 'Write-back', through: 'Write-through' },
        default: 'back',
        advanced: true,
        help: 'Whether each store also goes to the inclusive L2 at once.',
      }),
      mshrs: count('MSHRs', 'misses', 8, [1, 128], 'Misses that may overlap.'),
      interleave: {
        ...count(
          'Bit interleaving',
          'words',
          1,
          [1, 8],
          'How many 64-bit words take turns along a row, so that adjacent flips fall in different words.',
        ),
        powerOfTwo: true,
      },
    },
  ),
  victim: group(
    {
      label: 'Victim cache',
      help: 'Fully associative; keeps the lines that the L1 data cache replaces.',
      advanced: true,
    },
    {
      entries: {
        ...count('Entries', 'lines', 0, [0, MOST_WAYS], 'Lines for each core; 0 leaves the cache out.'),
        whenOn: 8,
      },
      latency: latency('Latency', 1, 'Cycles that a lookup adds.', {
        when: { path: 'victim.entries', isNot: 0 },
      }),
    },
  ),
  l2: group(
    { label: 'Private L2', help: 'A second level for each core.' },
    {
      ...optionalCache('l2', 8, 10, 'Data capacity for each core', 64 * MiB, 256 * KiB),
      inclusion: choice({
        label: 'Inclusion',
        options: { inclusive: 'Inclusive', exclusive: 'Exclusive' },
        default: 'inclusive',
        advanced: true,
        when: { path: 'l2.size', isNot: 0 },
        help: 'An inclusive L2 holds all that the L1 data cache holds, and instructions; an exclusive one only the data that L1 has replaced.',
      }),
    },
  ),
  llc: group(
    { label: 'Shared cache', help: 'The last level, at the home nodes, in front of main memory.' },
    {
      ...optionalCache('llc', 16, 20, 'Data capacity over all banks', 512 * MiB, 4 * MiB),
      inclusion: choice({
        label: 'Inclusion',
        options: { inclusive: 'Inclusive', 'non-inclusive': 'Non-inclusive' },
        default: 'inclusive',
        ...WITH_LLC,
        help: 'An inclusive cache holds the directory in its lines, and recalls a line from the cores before replacing it.',
      }),
      banks: {
        ...count('Banks', 'banks', 4, [1, 256], 'Lines are interleaved over banks that work at once.'),
        ...WITH_LLC,
      },
      occupancy: latency('Bank occupancy', 2, 'Cycles that an access keeps its bank busy.', {
        min: 0,
        ...WITH_LLC,
      }),
      recall: choice({
        label: 'Recalls',
        options: { acknowledged: 'Wait for acknowledgements', unacknowledged: 'Do not wait' },
        default: 'acknowledged',
        ...WITH_LLC,
        help: 'Whether a directory keeps a recalled line until every holder has answered.',
      }),
    },
  ),
  prefetcher: group(
    {
      label: 'Prefetcher',
      help: 'Fetches ahead into the outermost coherent cache of each core.',
      advanced: true,
    },
    {
      kind: choice({
        label: 'Kind',
        options: { none: 'None', stride: 'Stride' },
        default: 'none',
        help: 'A stream starts when three recent misses are equally far apart.',
      }),
      streams: {
        ...count('Streams', 'streams', 8, [1, 32], 'Streams followed at once.'),
        ...WITH_PREFETCHER,
      },
      history: {
        ...count('History', 'misses', 16, [2, 32], 'Recent misses searched for a stride.'),
        ...WITH_PREFETCHER,
      },
      distance: {
        ...count('Distance', 'strides', 4, [1, 32], 'How far ahead a stream fetches.'),
        ...WITH_PREFETCHER,
      },
    },
  ),
};

export const COHERENCE_PARAMETERS = group(
  { label: 'Coherence', help: 'How the data caches stay consistent.' },
  {
    kind: choice({
      label: 'Kind',
      options: { snooping: 'Snooping', directory: 'Directory' },
      default: 'snooping',
      help: "Requests go to every cache, or to the block's home node, which knows who has it.",
    }),
    protocol: choice({
      label: 'Protocol',
      options: { msi: 'MSI', mesi: 'MESI', mosi: 'MOSI', moesi: 'MOESI' },
      default: 'mesi',
      help: 'E lets a sole reader write without asking; O lets a dirty line be shared without a writeback.',
    }),
    evictionNotice: choice({
      label: 'Shared evictions',
      options: { explicit: 'Tell the directory', silent: 'Silent' },
      default: 'explicit',
      ...WITH_DIRECTORY,
      help: 'Whether a cache tells the directory when it drops a line in state S; an owner always does.',
    }),
    sharers: choice({
      label: 'Sharers',
      options: { exact: 'One bit a core', coarse: 'Pointers, then a coarse vector' },
      default: 'exact',
      ...WITH_DIRECTORY,
      help: 'A coarse entry holds a few core numbers; when they overflow, each of its bits stands for a group of cores.',
    }),
    sharerBits: {
      ...count(
        'Sharer bits',
        'bits',
        32,
        [2, 256],
        'The size of a coarse entry; with no more cores than bits it is exact.',
      ),
      when: { path: 'coherence.sharers', isNot: 'exact' },
    },
    forwarding: choice({
      label: 'Forwarding',
      options: { direct: 'Cache to cache', home: 'Through the home' },
      default: 'direct',
      ...WITH_DIRECTORY,
      help: "Through the home, an owner's data takes two legs, and every write is answered with data.",
    }),
    supplyLatency: latency('Cache response', 4, "Cycles for a cache to answer another's request."),
    directoryLatency: latency('Directory lookup', 10, 'Cycles for a home node to look up a block.', {
      min: 0,
      ...WITH_DIRECTORY,
    }),
    reservationHold: latency(
      'Reservation hold',
      32,
      'Cycles for which a line fetched by lr.w is kept from other cores, so that its sc.w can succeed; with too few, contending cores can livelock.',
      { min: 0 },
    ),
  },
);

export const MEMORY_PARAMETERS = group(
  { label: 'Main memory', help: 'Costs the host only the pages that the program touches.' },
  {
    size: size({
      label: 'Size',
      min: MiB,
      max: 2048 * MiB,
      default: 256 * MiB,
      help: 'Memory that a program may use from its load address up.',
    }),
    latency: cycles({ label: 'Latency', min: 0, default: 100, help: 'Cycles to read a block.' }),
    jitter: latency(
      'Jitter',
      0,
      'Each read takes up to this much longer, drawn from the seed, to vary the interleaving.',
      { min: 0 },
    ),
    placement: choice({
      label: 'Placement',
      options: { interleaved: 'Lines interleaved', pages: 'Pages interleaved', 'first-touch': 'First touch' },
      default: 'interleaved',
      advanced: true,
      help: 'Which node is the home of a block; first touch gives each 4 KiB page to the node that asks for it first.',
    }),
    controllers: count(
      'Controllers',
      'controllers',
      0,
      [0, 256],
      'Memory controllers, over which lines are interleaved; 0 gives each home node its own.',
    ),
    banks: count(
      'Banks',
      'banks',
      1,
      [1, 64],
      'Accesses that a controller serves at once, each in the bank of its line.',
    ),
    occupancy: latency(
      'Occupancy',
      0,
      'Cycles that a read or write keeps its bank busy; 0 is unlimited bandwidth.',
      { min: 0 },
    ),
  },
);
