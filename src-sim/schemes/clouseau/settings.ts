import { choice, integer, size, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = {
  compression: choice({
    label: 'Compression',
    options: { none: 'None', lossless: 'Lossless', combining: 'Lossless with combining', lossy: 'Lossy' },
    default: 'combining',
    help: 'Reports are coded against recent values, merged first, or hashed and merged first.',
  }),
  lossyRatio: choice({
    label: 'Lossy ratio',
    options: { 2: '2 to 1', 8: '8 to 1' } as Record<'2' | '8', string>,
    default: '2',
    advanced: true,
    help: 'Lossy compression folds each byte to four bits, or to one.',
  }),
  combineScope: choice({
    label: 'Combining scope',
    options: { snoop: 'Search the log', flush: 'Send the log' },
    default: 'snoop',
    advanced: true,
    help: 'A log leaves when a block that is in it is requested or evicted, or at any request for a block of its home.',
  }),
  window: integer({
    label: 'Window buffer',
    unit: 'entries',
    min: 1,
    max: 2 ** 16,
    default: 1024,
    help: 'Entries of 64 bytes that each home sorts before it applies the oldest.',
  }),
  shadow: size({
    label: 'Shadow memory',
    min: 16,
    max: 2 ** 26,
    default: 2 ** 20,
    help: "Each home's cache of the values that loads should return.",
  }),
  shadowWays: integer({
    label: 'Shadow ways',
    unit: 'ways',
    min: 1,
    max: 64,
    default: 4,
    advanced: true,
    help: 'Blocks in each set of the shadow memory.',
  }),
  logTimeout: integer({
    label: 'Log timeout',
    unit: 'ticks',
    min: 1,
    max: 4096,
    default: 32,
    advanced: true,
    help: 'Logical time after which a log leaves, full or not.',
  }),
  fillOnLoadMiss: toggle(
    'Fill on a load miss',
    'on',
    'A load that the shadow cannot check is taken as right, so that later ones can be checked against it.',
    true,
  ),
  holdsCheckpoints: toggle(
    'Hold checkpoints',
    'on',
    'Off, checkpoints and output do not wait for the check, which shows how an error then escapes.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

/** What is left of each byte of data. */
export const bitsOf = ({ compression, lossyRatio }: Settings): number =>
  compression === 'lossy' ? 8 / Number(lossyRatio) : 8;

export const STATISTICS = {
  accesses: statistic(
    'clouseau.accesses',
    'Accesses reported',
    'accesses',
    'Loads and stores, before combining.',
  ),
  informs: statistic('clouseau.informs', 'Informs', 'informs', 'Those left after combining.'),
  inputBytes: statistic(
    'clouseau.inputBytes',
    'Compressor input',
    'bytes',
    'Their addresses and data, before coding.',
  ),
  bytes: statistic(
    'clouseau.bytes',
    'Inform traffic',
    'bytes',
    "Bytes sent, beyond the network's own headers.",
  ),
  entries: statistic('clouseau.entries', 'Window entries', 'entries', 'Entries that homes applied.'),
  late: statistic('clouseau.late', 'Late entries', 'entries', 'Those applied after one with a later time.'),
  verified: statistic(
    'clouseau.verified',
    'Loads verified',
    'informs',
    'Load informs all of whose bytes the shadow held.',
  ),
  unverified: statistic(
    'clouseau.unverified',
    'Loads unverified',
    'informs',
    'Load informs of which it lacked some.',
  ),
};
