import { choice, integer, latency, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';
import { watchdogParameter } from '../redundancy/needs.ts';

export const PARAMETERS = {
  interval: integer({
    label: 'Interval',
    unit: 'instructions',
    min: 1,
    max: 20_000,
    default: 2000,
    help: 'The most instructions that one checkpoint and fingerprint cover.',
  }),
  checkpoints: integer({
    label: 'Checkpoints',
    unit: 'checkpoints',
    min: 0,
    max: 32,
    default: 4,
    help: 'Intervals that may be uncommitted at once; with 0, only the reorder buffer holds unchecked work.',
  }),
  storeFifo: integer({
    label: 'Store FIFO',
    unit: 'stores',
    min: 16,
    max: 2 ** 16,
    default: 1024,
    powerOfTwo: true,
    advanced: true,
    help: 'Unchecked stores of each core; an interval closes when it has a quarter of them.',
  }),
  check: choice({
    label: 'Check',
    options: { 'two-phase': 'Two-phase', swap: 'Swap' },
    default: 'two-phase',
    help: 'In two phases the mute commits only after the vocal; with a swap both send their fingerprints at once.',
  }),
  hints: toggle('Invalidation hints', 'on', 'A vocal that loses a line tells its mute to drop it too.'),
  orderSpeculation: toggle(
    'Ordering speculation',
    'on',
    'Off, a fence or atomic waits until all older intervals have committed.',
  ),
  splitAtSync: toggle(
    'Split at synchronization',
    'on',
    'Each fence and atomic is an interval of its own, so that locks are released soon.',
  ),
  keepOlder: toggle(
    'Keep older intervals',
    'on',
    'After an ordering violation, the intervals before it are still checked and committed.',
    true,
  ),
  input: choice({
    label: 'Inputs',
    options: { relaxed: 'Relaxed', lockstep: 'Lockstep' },
    default: 'relaxed',
    help: "Under relaxed inputs both cores load for themselves; in lockstep the mute replays the vocal's.",
  }),
  slip: latency('Slip', 560, 'In lockstep, the cycles by which the mute follows the vocal.', { min: 0 }),
  memory: choice({
    label: 'Memory',
    options: { all: 'On all nodes', vocalOnly: 'On vocal nodes' },
    default: 'all',
    advanced: true,
    help: 'The nodes that are homes.',
  }),
  redundancy: toggle(
    'Redundancy',
    'on',
    "Off, there are no mutes and nothing is checked: the paper's baseline, with the same buffering.",
    true,
  ),
  holdStores: toggle(
    'Hold stores',
    'on',
    "Off, a vocal's stores reach its cache as they retire, where no rollback undoes them.",
    true,
  ),
  watchdog: watchdogParameter(100_000),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  intervals: statistic('redac.intervals', 'Intervals', 'intervals', 'Intervals that a vocal committed.'),
  mismatches: statistic(
    'redac.mismatches',
    'Mismatches',
    'mismatches',
    'Rollbacks for unequal fingerprints or silence; without faults, each is input incoherence.',
  ),
  violations: statistic(
    'redac.violations',
    'Ordering violations',
    'violations',
    'Rollbacks for the loss of a line that was read speculatively.',
  ),
  copies: statistic(
    'redac.copies',
    'Register copies',
    'copies',
    "Times that the mute took the vocal's registers.",
  ),
  hints: statistic('redac.hints', 'Hints', 'messages', 'Invalidation hints sent.'),
  undone: statistic(
    'redac.undone',
    'Cycles undone',
    'cycles',
    "From the start of each interval that was rolled back to the vocal's restart.",
  ),
};
