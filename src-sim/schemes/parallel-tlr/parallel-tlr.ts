import { corrects, detects, IN_FLIGHT, REGISTERS } from '../covers.ts';
import {
  noPrefetcher,
  nonInclusiveSharedCache,
  oneCacheLevel,
  protocol,
  sequentialConsistency,
  snooping,
  unmet,
} from '../recovery/needs.ts';
import { clashOfReplicas } from '../redundancy/needs.ts';
import type { Scheme } from '../scheme.ts';
import { Epochs } from './epochs.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';
import { Wavefronts } from './wavefronts.ts';

export const parallelTlr: Scheme<typeof PARAMETERS> = {
  id: 'parallel-tlr',
  title: 'Parallel TLR',
  summary:
    'The whole program runs twice: a verification wavefront follows thousands of instructions behind, repeats the races, and validates each epoch.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers(_, { ideal }) {
    const needs = [
      ideal === 'on' && {
        reason: 'has no verification wavefront',
        fix: { 'schemes.parallel-tlr.ideal': 'off' },
      },
    ];
    return [corrects([...IN_FLIGHT, ...REGISTERS], { needs }), detects(['core.dead'], { needs })];
  },
  cores: ({ cores }, { ideal }) => (ideal === 'on' ? 1 : 2) * cores,
  clashWith: clashOfReplicas,
  needs: (machine) =>
    unmet(
      snooping(machine, 'races are seen by snooping'),
      protocol(machine, ['mesi'], 'each wavefront runs that protocol'),
      sequentialConsistency(machine, 'subepochs order whole accesses'),
      oneCacheLevel(machine, 'the post-commit buffer stands behind the L1'),
      nonInclusiveSharedCache(machine, 'it holds only validated data'),
      noPrefetcher(machine, 'a prefetch belongs to no subepoch'),
      machine.l1d.size < 2 * machine.l1d.ways * machine.l1d.line && {
        reason:
          'needs an L1 with two sets or more, so that a store keeps both its lines; set machine.l1d.ways to 1',
        fix: { 'machine.l1d.ways': 1 },
      },
    ),
  attach(ports, settings) {
    ports.statistics.declare(STATISTICS);
    if (settings.ideal === 'on') return;
    new Wavefronts(ports, new Epochs(ports, settings));
    ports.harts.nameRoles((core) => (core < ports.harts.count ? 'computing' : 'verification'));
  },
};
