import { integer } from '../../declarations/parameters.ts';
import { detects, LOST_MESSAGES } from '../covers.ts';
import { noSharedCache, oneCacheLevel, protocol, snooping, unmet } from '../recovery/needs.ts';
import type { Scheme } from '../scheme.ts';
import { STATISTICS, TokenChecker } from './token-checker.ts';

const PARAMETERS = {
  requests: integer({
    label: 'Interval',
    unit: 'requests',
    min: 1,
    max: 1e6,
    default: 1000,
    help: 'Requests after which the signatures are summed, if no checkpoint has asked for that sooner.',
  }),
};

export const tcsc: Scheme<typeof PARAMETERS> = {
  id: 'tcsc',
  title: 'Token coherence signatures',
  summary:
    'Every node sums the coherence tokens that it gains and loses, and over the machine those sums must be zero.',
  isMemoryChecker: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [
    detects(['controller.skip', ...LOST_MESSAGES, 'message.duplicate', 'message.reorder', 'message.delay']),
  ],
  needs: (machine) =>
    unmet(
      snooping(machine, 'the count of requests is its time base'),
      protocol(machine, ['mosi'], 'its tokens stand for those states'),
      oneCacheLevel(machine, "memory keeps a copy of that cache's tags"),
      noSharedCache(machine, 'memory holds the tokens that no cache has'),
    ),
  attach: (ports, { requests }) => void new TokenChecker(ports, requests),
};
