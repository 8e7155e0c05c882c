import {
  choice,
  integer,
  type NumberParameter,
  period,
  toggle,
  type Values,
} from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

const log = (label: string, value: number, min: number, help: string): NumberParameter =>
  integer({ label, unit: 'entries', min, max: 2 ** 16, default: value, help });
const slack = (label: string, value: number): NumberParameter => ({
  ...log(`${label} slack`, value, 0, `Free entries in that log at which a checkpoint is asked for.`),
  advanced: true,
});

export const PARAMETERS = {
  addressLog: log('Address log', 32, 8, "Each cache's record of its stores and changes of ownership."),
  dataLog: log('Data log', 64, 16, "Each cache's old words."),
  memoryLog: log('Memory log', 32, 8, 'Old blocks that writebacks replaced.'),
  addressSlack: slack('Address log', 4),
  dataSlack: slack('Data log', 8),
  memorySlack: slack('Memory log', 4),
  maxInterval: period(
    'Longest interval',
    20_000,
    'Cycles after which a checkpoint is taken, even if no log is filling.',
    { min: 100 },
  ),
  checkpointAt: choice({
    label: 'Checkpoint at',
    options: { anywhere: 'Any instruction', blockEnd: 'The end of a basic block' },
    default: 'anywhere',
    help: 'In the middle of a block, an error that a core checker has yet to find can get into the checkpoint.',
  }),
  flushICache: toggle(
    'Flush instructions',
    'on',
    'A recovery empties the instruction cache of the core in error; off, a damaged instruction is fetched again.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  checkpoints: statistic('undo-log.checkpoints', 'Checkpoints', 'checkpoints', 'Global checkpoints taken.'),
  entries: statistic('undo-log.entries', 'Log entries', 'entries', "Entries made in a cache's address log."),
};
