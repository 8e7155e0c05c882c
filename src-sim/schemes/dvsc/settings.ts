import { integer, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = {
  window: integer({
    label: 'Window buffer',
    unit: 'entries',
    min: 1,
    max: 2 ** 16,
    default: 256,
    help: 'Reports that each home sorts before it checks the oldest.',
  }),
  timestampBits: integer({
    label: 'Timestamp',
    unit: 'bits',
    min: 12,
    max: 24,
    default: 16,
    help: 'Logical times are stored in this many; every epoch is reported within a quarter of their range.',
  }),
  scrubFifo: integer({
    label: 'Scrub FIFO',
    unit: 'entries',
    min: 1,
    max: 2 ** 20,
    default: 128,
    help: 'Unreported epochs that a cache keeps track of; the oldest is then announced as open.',
  }),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  informs: statistic('dvsc.informs', 'Epochs reported whole', 'messages', 'Inform-Epoch messages.'),
  opened: statistic(
    'dvsc.opened',
    'Epochs announced',
    'messages',
    'Inform-Open-Epoch messages sent for a check.',
  ),
  overflows: statistic(
    'dvsc.overflows',
    'Epochs announced early',
    'messages',
    'Inform-Open-Epoch messages sent because the scrub FIFO was full.',
  ),
  closed: statistic('dvsc.closed', 'Open epochs closed', 'messages', 'Inform-Closed-Epoch messages.'),
};
