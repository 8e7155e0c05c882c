import { choice, integer, period, toggle, type Values } from '../../declarations/parameters.ts';
import { groupStatistics } from '../recovery/group-commit.ts';

const slowness = (label: string, value: number, what: string): ReturnType<typeof integer> =>
  integer({
    label,
    unit: '%',
    min: 100,
    max: 1000,
    default: value,
    advanced: true,
    help: `How long the stable memory takes to ${what}, against ordinary memory.`,
  });

export const PARAMETERS = {
  period: period(
    'Commit period',
    100_000,
    'Cycles after which a transaction commits, if nothing has forced it to; 0 turns this and the timeout off.',
    { min: 0 },
  ),
  sharing: choice({
    label: 'Sharing',
    options: { groups: 'Transaction groups', 'commit-on-share': 'Commit on sharing' },
    default: 'groups',
    help: 'Cores that share dirty data commit together later, or the owner commits before anyone else may touch it.',
  }),
  groupEnd: choice({
    label: 'Group end',
    options: { count: 'Count the members', timeout: 'Wait for the slowest flush' },
    default: 'count',
    advanced: true,
    help: 'How the initiator knows that every member has written its blocks back.',
  }),
  timeout: period(
    'Timeout',
    0,
    'Cycles after which the stable memory aborts a transaction; 0 is twice the period, and the time to flush every cache.',
    { min: 0, advanced: true },
  ),
  readTime: slowness('Read time', 150, 'read'),
  writeTime: slowness('Write time', 250, 'write'),
  readDeps: toggle(
    'Read dependences',
    'on',
    'Off, only two writes make a dependence, which shows how a reader then keeps aborted data.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = groupStatistics('tc-ftmp');
