import { choice, cycles, integer, period, size, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = {
  interval: period(
    'Interval',
    100_000,
    'Cycles between checkpoints; when counting requests, the longest that one may take.',
    { min: 200 },
  ),
  timeBase: choice({
    label: 'Time base',
    options: { clock: 'Checkpoint clock', requestCount: 'Ordered requests' },
    default: 'clock',
    help: 'What ends an interval: a clock, or with snooping a number of requests, which every node sees alike.',
  }),
  requests: integer({
    label: 'Requests',
    unit: 'requests',
    min: 1,
    max: 1e9,
    default: 1000,
    advanced: true,
    help: 'Ordered requests in an interval, when those are the time base.',
  }),
  maxOutstanding: integer({
    label: 'Outstanding',
    unit: 'checkpoints',
    min: 1,
    max: 64,
    default: 4,
    help: 'Checkpoints that may await validation before execution stalls.',
  }),
  clbBytes: size({
    label: 'Log buffer',
    min: 32,
    max: 2 ** 26,
    default: 512 * 1024,
    help: 'Each checkpoint log buffer, of which a node has one for its caches and one for its memory; an entry is a block and 8 bytes.',
  }),
  registerSave: cycles({
    label: 'Register save',
    min: 0,
    default: 100,
    advanced: true,
    help: 'Cycles that a core stalls at a checkpoint.',
  }),
  loggedStore: cycles({
    label: 'Logged store',
    min: 0,
    default: 8,
    advanced: true,
    help: 'Cycles that a store stalls while its old block is logged.',
  }),
  requestTimeout: integer({
    label: 'Request timeout',
    unit: 'intervals',
    min: 1,
    max: 1000,
    default: 1,
    advanced: true,
    help: 'How long a transaction may go unanswered.',
  }),
  watchdog: integer({
    label: 'Watchdog',
    unit: 'intervals',
    min: 2,
    max: 1e6,
    default: 6,
    advanced: true,
    help: 'How long the recovery point may stand still; it must outlast the slowest detector.',
  }),
  logFilter: toggle(
    'Log filter',
    'on',
    'Logs a block only at its first update in an interval; off logs every store and transfer.',
    true,
  ),
  logTransfers: toggle(
    'Log transfers',
    'on',
    'Off, a cache gives up ownership without logging, which shows how recovery then loses data.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  checkpoints: statistic(
    'safetynet.checkpoints',
    'Checkpoints validated',
    'checkpoints',
    'Times that the recovery point advanced.',
  ),
  stores: statistic(
    'safetynet.loggedStores',
    'Logged stores',
    'entries',
    'Cache log entries made by stores.',
  ),
  transfers: statistic(
    'safetynet.loggedTransfers',
    'Logged transfers',
    'entries',
    'Cache log entries made on giving up ownership.',
  ),
  homeEntries: statistic(
    'safetynet.homeEntries',
    'Home log entries',
    'entries',
    'Changes of owner and writebacks that homes logged.',
  ),
  refusals: statistic(
    'safetynet.refusals',
    'Log stalls',
    'tries',
    'Tries of stores and requests that a full log turned away.',
  ),
  peak: statistic(
    'safetynet.peakEntries',
    'Peak log use',
    'entries',
    "The most entries in either of a node's logs; see it for each core.",
  ),
  undone: statistic(
    'safetynet.undone',
    'Entries undone',
    'entries',
    'Log entries that recoveries went through.',
  ),
};
