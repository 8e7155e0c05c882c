import { choice, integer, period, size, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

const FOLDED = { min: 0, advanced: true };

export const PARAMETERS = {
  interval: period(
    'Interval',
    10_000_000,
    'Cycles between checkpoints; 0 never takes one, so the log wraps and nothing can be recovered.',
    { min: 0 },
  ),
  detectionBound: period(
    'Detection bound',
    8_000_000,
    'The longest that an error is assumed to go unnoticed; recovery takes a checkpoint at least this old.',
    { min: 0 },
  ),
  protection: choice({
    label: 'Protection',
    options: { parity: 'Distributed parity', mirror: 'Mirroring' },
    default: 'parity',
    help: 'Parity takes less memory, and mirroring fewer accesses.',
  }),
  group: integer({
    label: 'Parity group',
    unit: 'nodes',
    min: 2,
    max: 256,
    default: 8,
    help: 'Nodes that share a parity page, its holder included; groups shrink to divide the machine evenly.',
  }),
  loggedBit: choice({
    label: 'Logged bit',
    options: { full: 'For every line', 'directory-cache': 'In a directory cache', none: 'None' },
    default: 'full',
    advanced: true,
    help: 'Remembers that a line has been logged in this interval; without it, every writeback is logged.',
  }),
  directoryCache: integer({
    label: 'Directory cache',
    unit: 'lines',
    min: 1,
    max: 2 ** 20,
    default: 4096,
    advanced: true,
    help: "Lines in each node's direct-mapped cache of logged bits.",
  }),
  logBytes: size({
    label: 'Log',
    min: 2 ** 13,
    max: 2 ** 28,
    default: 2 ** 22,
    advanced: true,
    help: "Of each node's memory; a checkpoint comes early when it fills.",
  }),
  interrupt: period(
    'Interrupt',
    5000,
    'Cycles until all cores have taken the interrupt that starts a checkpoint.',
    FOLDED,
  ),
  barrier: period('Barrier', 10_000, 'Cycles that each barrier of a checkpoint or recovery takes.', FOLDED),
  diagnosis: period(
    'Diagnosis',
    50_000_000,
    'Cycles assumed for diagnosis and reset, the first phase of a recovery.',
    FOLDED,
  ),
  timeout: period(
    'Timeout',
    100_000,
    'Cycles that a request, a parity update or a node at a barrier may go unanswered.',
    { ...FOLDED, min: 1000 },
  ),
  resend: toggle(
    'Resend',
    'on',
    'Off, a reset discards unacknowledged parity updates, which shows how a rebuild then goes wrong.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

const phase = (name: string, label: string, help: string): ReturnType<typeof statistic> =>
  statistic(`revive.${name}`, label, 'cycles', help);

export const STATISTICS = {
  checkpoints: statistic('revive.checkpoints', 'Checkpoints', 'checkpoints', 'Global checkpoints committed.'),
  flushCycles: phase('flushCycles', 'Flushing', 'Cycles in which checkpoints wrote caches back.'),
  entries: statistic('revive.entries', 'Lines logged', 'entries', 'Old values put in the log.'),
  peak: statistic(
    'revive.peakEntries',
    'Peak log use',
    'entries',
    "The most entries in a node's log; see it for each core.",
  ),
  accesses: statistic(
    'revive.accesses',
    'Extra memory accesses',
    'accesses',
    'Reads and writes for the log and for parity.',
  ),
  lines: statistic('revive.lines', 'Extra lines', 'lines', 'Log and parity lines that those touched.'),
  messages: statistic(
    'revive.messages',
    'Extra messages',
    'messages',
    'Parity updates and their acknowledgements.',
  ),
  logRebuildCycles: phase('logRebuildCycles', 'Log rebuilding', "Cycles in a recovery's second phase."),
  undoCycles: phase('undoCycles', 'Undoing', "Cycles in a recovery's third phase."),
  rebuildCycles: phase(
    'rebuildCycles',
    'Background rebuilding',
    "Cycles in a recovery's fourth phase, while the program runs.",
  ),
  rebuilt: statistic('revive.rebuiltPages', 'Pages rebuilt', 'pages', 'Data and parity pages of lost nodes.'),
};
