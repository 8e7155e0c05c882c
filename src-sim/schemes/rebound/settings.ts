import { choice, cycles, integer, period, size, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = {
  interval: period('Interval', 4_000_000, 'How far a core runs before it starts a checkpoint.', {
    unit: 'instructions or cycles',
    min: 100,
  }),
  intervalUnit: choice({
    label: 'Interval unit',
    options: { instructions: 'Instructions', cycles: 'Cycles' },
    default: 'instructions',
    advanced: true,
    help: 'What the interval counts.',
  }),
  detectionBound: period(
    'Detection bound',
    400_000,
    'The longest that a fault is assumed to go unreported; a checkpoint is safe this long after it completes.',
    { min: 0 },
  ),
  scope: choice({
    label: 'Scope',
    options: { local: 'Cores that interacted', global: 'All cores' },
    default: 'local',
    help: 'Who takes part in a checkpoint or a rollback.',
  }),
  delayedWriteback: toggle(
    'Delayed writeback',
    'on',
    'Cores go on at once, while their dirty lines drain in the background.',
  ),
  barrierCheckpoint: toggle(
    'Barrier checkpoint',
    'off',
    'A core that is past half its interval at a barrier makes all cores checkpoint while they wait there.',
  ),
  depSets: integer({
    label: 'Dep sets',
    unit: 'sets',
    min: 2,
    max: 16,
    default: 4,
    advanced: true,
    help: 'Intervals that a core can keep track of; with none free, it stalls.',
  }),
  wsigBits: integer({
    label: 'Write signature',
    unit: 'bits',
    min: 32,
    max: 2 ** 16,
    default: 1024,
    powerOfTwo: true,
    advanced: true,
    help: 'The Bloom filter of the lines written in an interval.',
  }),
  logBytes: size({
    label: 'Log',
    min: 2 ** 12,
    max: 2 ** 28,
    default: 2 ** 22,
    advanced: true,
    help: "Memory for each core's entries; a checkpoint comes early when it is half full.",
  }),
  messageCost: cycles({
    label: 'Protocol message',
    min: 0,
    default: 100,
    advanced: true,
    help: 'Cycles that a core takes to handle one.',
  }),
  firstWritebackOnly: toggle(
    'First writeback only',
    'on',
    'A line that the same core writes back again in an interval is not logged again.',
    true,
  ),
  trackConsumers: toggle(
    'Track consumers',
    'on',
    'Off, a core does not record who reads its data, which shows how errors then escape a rollback.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

const stall = (name: string, label: string, help: string): ReturnType<typeof statistic> =>
  statistic(`rebound.${name}`, label, 'cycles', help);

export const STATISTICS = {
  checkpoints: statistic(
    'rebound.checkpoints',
    'Checkpoints',
    'checkpoints',
    'Checkpoints that a core initiated.',
  ),
  members: statistic(
    'rebound.members',
    'Checkpoints joined',
    'checkpoints',
    'Checkpoints in which a core took part.',
  ),
  declines: statistic(
    'rebound.declines',
    'Declined',
    'messages',
    'Requests to checkpoint or roll back that a core declined.',
  ),
  busy: statistic('rebound.busy', 'Busy', 'tries', 'Checkpoints put off because a member was in another.'),
  syncDelay: stall('syncDelay', 'Coordination', 'Cycles stalled by the protocol.'),
  writebackDelay: stall(
    'writebackDelay',
    'Own writebacks',
    'Cycles stalled while its own lines were written back.',
  ),
  imbalanceDelay: stall(
    'imbalanceDelay',
    'Waiting for others',
    'Cycles stalled while the other members wrote theirs back.',
  ),
  entries: statistic('rebound.entries', 'Lines logged', 'entries', 'Old values put in the log.'),
  queries: statistic(
    'rebound.queries',
    'Extra queries',
    'messages',
    'Messages that asked a last writer to which no request was forwarded.',
  ),
  noWriter: statistic('rebound.noWriter', 'Stale last writers', 'messages', 'Queries answered NO_WR.'),
  rolledBack: statistic(
    'rebound.rolledBack',
    'Rollbacks joined',
    'rollbacks',
    'Rollbacks in which a core took part.',
  ),
};
