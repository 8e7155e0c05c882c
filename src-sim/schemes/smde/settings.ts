import { choice, latency, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';
import { count, l0Parameters } from '../decoupling/settings.ts';

export const PARAMETERS = {
  writeBuffer: choice({
    label: 'Write buffer',
    options: {
      off: 'None',
      missesOnly: 'Holds store misses',
      portShift: 'Also frees L1 ports',
      full: 'Also lets reloads pass stores',
      noForward: 'The same, without forwarding',
    },
    default: 'full',
    help: 'Without one, the back end waits at each store until it has committed; the naive design has none.',
  }),
  fdq: count(
    'Disambiguation queue',
    'entries',
    16,
    [0, 64],
    'Stores whose data is awaited, which hold back loads of the same word; the naive design has 0.',
    false,
  ),
  flush: choice({
    label: 'Flush on a replay',
    options: { F0: 'Nothing', F1: "The load's line", FS: "Also squashed stores' lines", FA: 'Everything' },
    default: 'F1',
    help: 'What the L0 drops when a load has got a wrong value.',
  }),
  ageFilter: toggle(
    'Age filter',
    'off',
    'A load that is older than the last writer of its L0 line reads the L1 instead.',
  ),
  suppressReplay: toggle(
    'Suppress replays',
    'off',
    'A wrong value that no instruction in flight has used is corrected without a squash.',
  ),
  writeBufferEntries: count('Write buffer size', 'stores', 8, [1, 64], 'Stores that the write buffer holds.'),
  waw: toggle('Order stores', 'on', 'Stores probe the disambiguation queue as loads do.', true),
  fdqClear: choice({
    label: 'Queue on a misprediction',
    options: { all: 'Cleared', younger: 'Keeps older stores' },
    default: 'all',
    advanced: true,
    help: 'Which entries of the disambiguation queue a misprediction drops.',
  }),
  ...l0Parameters(2),
  l0Latency: latency('L0 latency', 1, 'Cycles for a load that hits in the L0.', { max: 255 }),
  idealBackEnd: toggle(
    'Ideal back end',
    'off',
    'Repeating an access takes no time and no port: a point of reference.',
    true,
  ),
  wrongPaths: toggle(
    'Wrong-path stores',
    'on',
    'Off, instructions that are squashed leave nothing in the L0.',
    true,
  ),
  compare: toggle(
    'Compare reloads',
    'on',
    'Off, a load keeps whatever the L0 gave it, and programs go wrong.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  loads: statistic(
    'smde.loads',
    'Front-end loads',
    'loads',
    'Loads that read the L0 and were repeated at the L1.',
  ),
  replays: statistic(
    'smde.replays',
    'Replays',
    'replays',
    'Loads whose two values differed, and that squashed what followed.',
  ),
  suppressed: statistic(
    'smde.suppressed',
    'Suppressed replays',
    'loads',
    'Wrong values that nothing in flight had used.',
  ),
  misses: statistic('smde.l0Misses', 'L0 misses', 'misses', 'Lines that the right path fetched into the L0.'),
  rejected: statistic(
    'smde.rejected',
    'Rejected accesses',
    'accesses',
    'Loads and stores that the disambiguation queue held back.',
  ),
  filtered: statistic(
    'smde.filtered',
    'Filtered loads',
    'loads',
    'Loads that the age filter sent to the L1.',
  ),
  doomed: statistic(
    'smde.wrongPathStores',
    'Wrong-path stores',
    'stores',
    'Stores that wrote the L0 and were squashed.',
  ),
  rewinds: statistic(
    'smde.rewinds',
    'Back-end rewinds',
    'rewinds',
    'Invalidations that sent the back end back to the oldest buffered store.',
  ),
};
