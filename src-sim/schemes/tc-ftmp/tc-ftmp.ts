import { DEAD_PROCESSOR, detects, IN_A_CORE, PRIVATE_DATA, undoes } from '../covers.ts';
import {
  noPrefetcher,
  noSharedCache,
  oneBus,
  oneCacheLevel,
  protocol,
  sequentialConsistency,
  snooping,
  unmet,
} from '../recovery/needs.ts';
import type { Scheme } from '../scheme.ts';
import { BusCommands } from './bus-commands.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';

export const tcFtmp: Scheme<typeof PARAMETERS> = {
  id: 'tc-ftmp',
  title: 'tc_FTMP',
  summary:
    'Stores stay in the caches until a commit moves them, atomically, into a two-bank stable memory; cores that share them commit together.',
  isRecovery: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: (_, { period }) => [
    undoes([...IN_A_CORE, ...PRIVATE_DATA]),
    undoes(DEAD_PROCESSOR, { takesSpare: true }),
    detects(DEAD_PROCESSOR, {
      needs: [
        period === 0 && {
          reason: 'has no timeout without a commit period',
          fix: { 'schemes.tc-ftmp.period': PARAMETERS.period.default },
        },
      ],
    }),
  ],
  needs: (machine) =>
    unmet(
      snooping(machine, 'the stable memory watches the bus') ||
        oneBus(machine, 'the stable memory watches it'),
      protocol(machine, ['mosi'], 'every first write must show on the bus, and sharing must not write back'),
      oneCacheLevel(machine, 'that cache holds the transaction'),
      noSharedCache(machine, 'only commits may write to memory'),
      sequentialConsistency(machine, 'a transaction has no store buffer'),
      noPrefetcher(machine, 'a prefetch would create a dependence'),
    ),
  attach: (ports, settings) => void new BusCommands(ports, settings),
};
