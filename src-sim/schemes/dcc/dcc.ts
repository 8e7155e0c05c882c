import { corrects, IN_FLIGHT, REGISTERS } from '../covers.ts';
import {
  noPrefetcher,
  noPrivateL2,
  nonInclusiveSharedCache,
  oneBus,
  protocol,
  sequentialConsistency,
  snooping,
  unmet,
} from '../recovery/needs.ts';
import { clashOfReplicas } from '../redundancy/needs.ts';
import type { Scheme } from '../scheme.ts';
import { Controller } from './controller.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';

export const dcc: Scheme<typeof PARAMETERS> = {
  id: 'dcc',
  title: 'Dynamic core coupling',
  summary:
    'Any two cores on a bus check each other at global checkpoints, with unverified lines held in their caches; a third core votes out a broken one.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: (_, { coupling }) => [
    corrects([...IN_FLIGHT, ...REGISTERS]),
    corrects(['core.dead'], {
      takesSpare: true,
      needs: [
        coupling === 'static' && {
          reason: 'cannot recruit a spare into a static pair',
          fix: { 'schemes.dcc.coupling': 'dynamic' },
        },
      ],
    }),
  ],
  cores: ({ cores, spares }) => 2 * cores + spares,
  clashWith: clashOfReplicas,
  needs: (machine) =>
    unmet(
      snooping(machine, 'partners watch each other on the bus'),
      oneBus(machine, 'every node must be able to refuse a write'),
      protocol(machine, ['moesi', 'mosi'], 'unverified lines are shared without being written back'),
      sequentialConsistency(machine, 'stores are performed as they commit'),
      noPrivateL2(machine, 'unverified lines are held in the L1 and its victim cache'),
      nonInclusiveSharedCache(machine, 'an unverified line cannot be recalled'),
      noPrefetcher(machine, 'a prefetch has no place among the ages'),
    ),
  attach(ports, settings) {
    const controller = new Controller(ports, settings);
    ports.harts.nameRoles((core) => controller.votes.roleOf(core));
  },
};
