import { choice, integer, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = {
  modulus: choice({
    label: 'Modulus',
    options: { 3: '3', 7: '7', 31: '31', 127: '127' } as Record<'3' | '7' | '31' | '127', string>,
    default: '31',
    help: 'Multiplication and division are checked modulo this, so an error that is a multiple of it escapes.',
  }),
  watchdog: integer({
    label: 'Watchdog',
    unit: 'cycles',
    min: 3,
    max: 65_535,
    default: 4095,
    help: 'A stall of this length raises an alarm, so it must exceed the slowest miss; sleep and stalls that schemes order do not count.',
  }),
  maxBlock: integer({
    label: 'Longest block',
    unit: 'instructions',
    min: 1,
    max: 1024,
    default: 64,
    help: 'Longer basic blocks are split; shorter ones are checked sooner, and need more carriers.',
  }),
  spareBits: toggle(
    'Spare bits',
    'on',
    'Keeps signatures in the unused bits of register and shift instructions, where that saves a carrier instruction.',
  ),
  dcs: toggle(
    'Signatures',
    'on',
    "Compares each block's dataflow and control signature with the one embedded for it; the carriers stay when this is off.",
    true,
  ),
  parity: toggle(
    'Parity',
    'on',
    'Keeps a check bit for each register, and for each data word in a store buffer, cache, message or memory.',
    true,
  ),
  addressParity: toggle(
    'Address parity',
    'on',
    "Folds a word's address into its check bit, so that reaching the wrong word is noticed.",
    true,
  ),
  computation: toggle(
    'Computation checks',
    'on',
    'Checks integer results, addresses and the alignment of loaded values.',
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;

/** The alarms of each checker. */
export const ALARM_STATISTICS = {
  computation: statistic(
    'argus.computationAlarms',
    'Computation alarms',
    'alarms',
    'Results and addresses that failed their check.',
  ),
  parity: statistic(
    'argus.parityAlarms',
    'Parity alarms',
    'alarms',
    'Registers and data words that did not match their check bits.',
  ),
  signature: statistic(
    'argus.signatureAlarms',
    'Signature alarms',
    'alarms',
    'Blocks whose dataflow and control signature was wrong or missing.',
  ),
  watchdog: statistic('argus.watchdogAlarms', 'Watchdog alarms', 'alarms', 'Stalls that reached the limit.'),
};

export const STATISTICS = {
  blocks: statistic('argus.blocks', 'Checked blocks', 'blocks', 'Basic blocks that ran to their end.'),
  carriers: statistic(
    'argus.carriers',
    'Carriers',
    'instructions',
    'Instructions executed only for the signatures that they hold; they do not count as retired.',
  ),
  ...ALARM_STATISTICS,
};
