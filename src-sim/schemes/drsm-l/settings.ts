import { cycles, integer, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';
import { TIMER_PARAMETERS } from '../drsm/timers.ts';

const buffer = (label: string, help: string): ReturnType<typeof integer> =>
  integer({
    label,
    unit: 'entries',
    min: 2,
    max: 2 ** 22,
    default: 8192,
    help: `${help}; a core checkpoints when it is full.`,
  });

export const PARAMETERS = {
  lineBuffer: buffer('Line buffer', 'Holds each data line that enters the cache'),
  counterBuffer: buffer('Counter buffer', 'Holds how often each line was used before it was lost'),
  ...TIMER_PARAMETERS,
  counterBits: integer({
    label: 'Counter',
    unit: 'bits',
    min: 1,
    max: 32,
    default: 32,
    advanced: true,
    help: "The width of each line's access counter.",
  }),
  checkpointCost: cycles({
    label: 'Checkpoint',
    min: 20,
    default: 316,
    advanced: true,
    help: 'Cycles that a checkpoint takes, beyond one for each line of the cache.',
  }),
  trapCost: cycles({
    label: 'Replay trap',
    min: 0,
    default: 50,
    advanced: true,
    help: 'Cycles to apply one entry of the audit trail.',
  }),
  logRemoteReads: toggle(
    'Log remote reads',
    'on',
    "Off, another core's read of a dirty line leaves no trace, which shows how a store is then repeated.",
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

const caused = (cause: string, why: string): ReturnType<typeof statistic> =>
  statistic(
    `drsm-l.${cause}Checkpoints`,
    `Checkpoints for ${why}`,
    'checkpoints',
    `Checkpoints that a core took because of ${why}.`,
  );

export const STATISTICS = {
  timer: caused('timer', 'its timer'),
  contact: caused('contact', 'input, output or a clock'),
  lineBuffer: caused('lineBuffer', 'a full line buffer'),
  counterBuffer: caused('counterBuffer', 'a full counter buffer'),
  recovery: caused('recovery', 'a recovery'),
  stalled: statistic('drsm-l.stalled', 'Checkpointing', 'cycles', 'Cycles that a core spent in checkpoints.'),
  lines: statistic('drsm-l.lineEntries', 'Lines logged', 'entries', 'Entries made in the line buffer.'),
  counts: statistic(
    'drsm-l.counterEntries',
    'Counts logged',
    'entries',
    'Entries made in the counter buffer.',
  ),
  refusals: statistic(
    'drsm-l.refusals',
    'Requests refused',
    'tries',
    'Requests turned away by a node that was checkpointing or recovering.',
  ),
  replayed: statistic(
    'drsm-l.replayed',
    'Accesses replayed',
    'accesses',
    'Loads, stores and atomics executed from the audit trail.',
  ),
};
export type Cause = 'timer' | 'contact' | 'lineBuffer' | 'counterBuffer' | 'recovery';
