import { choice, integer, latency, period, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = {
  interval: period('Interval', 10_000, 'Cycles between checkpoints, unless something calls for one sooner.', {
    min: 100,
  }),
  input: choice({
    label: 'Inputs',
    options: { ageTable: 'Age table', relaxed: 'Relaxed' },
    default: 'ageTable',
    help: 'The age table refuses a write that would come between two partners; with relaxed inputs that causes a rollback.',
  }),
  ageEntries: integer({
    label: 'Age table',
    unit: 'entries',
    min: 1,
    max: 2 ** 16,
    default: 64,
    powerOfTwo: true,
    help: 'Lines that share an entry refuse writes for each other.',
  }),
  coupling: choice({
    label: 'Coupling',
    options: { dynamic: 'Dynamic', static: 'Static' },
    default: 'dynamic',
    help: "A dynamic pair that keeps failing recruits one of the machine's spares to find the broken core; a static one is lost.",
  }),
  communication: latency(
    'Communication',
    30,
    'The least cycles for a count or a signature to reach the partner.',
    { min: 0 },
  ),
  compression: latency('Compression', 35, 'Cycles to feed the registers into the signatures.', { min: 0 }),
  checkpoint: latency('Checkpoint', 8, 'Cycles to save or restore the registers.'),
  writeBackVerified: toggle(
    'Write back first',
    'on',
    'Off, verified dirty data is overwritten in place, and a rollback loses it.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  checkpoints: statistic('dcc.checkpoints', 'Checkpoints', 'checkpoints', 'Global checkpoints taken.'),
  checkpointCycles: statistic(
    'dcc.checkpointCycles',
    'Checkpoint time',
    'cycles',
    'From the call for each checkpoint to the restart.',
  ),
  overflows: statistic(
    'dcc.overflows',
    'Overflows',
    'overflows',
    'Times that a cache had no room for another unverified line.',
  ),
  nacks: statistic(
    'dcc.nacks',
    'Refused writes',
    'requests',
    "Write requests refused for another node's open window.",
  ),
  mismatches: statistic(
    'dcc.mismatches',
    'Mismatches',
    'mismatches',
    "Intervals in which a node's cores differed.",
  ),
  rollbacks: statistic('dcc.rollbacks', 'Rollbacks', 'rollbacks', 'Global rollbacks, for any cause.'),
  votes: statistic('dcc.votes', 'Votes', 'votes', 'Intervals that three cores ran and voted on.'),
  retired: statistic('dcc.retired', 'Retired cores', 'cores', 'Cores that lost a vote.'),
  hashed: statistic(
    'dcc.hashed',
    'Bits hashed',
    'bits',
    'Store addresses, store data and registers fed into the signatures.',
  ),
  results: statistic(
    'dcc.results',
    'Result bits',
    'bits',
    'What hashing every register result instead would take in, with the stores.',
  ),
};
