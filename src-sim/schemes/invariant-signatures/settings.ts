import { choice, integer, subset, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = {
  checkers: subset({
    label: 'Checkers',
    options: { coherence: 'Coherence level', message: 'Message level' },
    default: ['coherence', 'message'],
    help: 'Whether permissions gained and given up balance, and whether every controller saw the same requests in the same order.',
  }),
  requests: integer({
    label: 'Interval',
    unit: 'requests',
    min: 1,
    max: 1e6,
    default: 300,
    help: 'Requests after which each controller reports its signatures.',
  }),
  update: choice({
    label: 'Message update',
    options: {
      'rotate-xor': 'Rotate and XOR',
      'double-add': 'Double and add',
      'word-sum': 'Sum of words',
      'address-sum': 'Sum of addresses',
    },
    default: 'rotate-xor',
    help: 'How a request enters the message signature; the sums cannot see a change of order.',
  }),
  includeType: toggle(
    'Include the type',
    'off',
    "Whether a request's type enters the message signature too.",
    true,
  ),
  constant: choice({
    label: 'Coherence constant',
    options: { balanced: 'Address and its complement', address: 'Address' },
    default: 'balanced',
    advanced: true,
    help: 'What a permission for a block is worth; with the bare address, block 0 is worth nothing.',
  }),
  clSource: choice({
    label: 'Coherence source',
    options: { state: "The line's new state", request: 'The request' },
    default: 'state',
    advanced: true,
    help: 'Whether a cache counts a permission as given up when its line shows that, or as soon as it is asked.',
  }),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  intervals: statistic(
    'invariant-signatures.intervals',
    'Intervals checked',
    'intervals',
    'Sets of signatures that the service processor compared.',
  ),
};
