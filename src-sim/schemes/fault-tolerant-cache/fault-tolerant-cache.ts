import { type Leg, LegKind, Port } from '../../memory/legs.ts';
import { corrects } from '../covers.ts';
import type { Need, Scheme } from '../scheme.ts';
import { CacheDirectory } from './directory.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';

const MOST_WAYS = 16;

/** It asks a data cache about a line on another's behalf. */
const isSnoop = ({ port, kind, requester, to }: Leg): boolean =>
  port === Port.DataCache &&
  kind !== LegKind.Data &&
  kind !== LegKind.Acknowledgement &&
  (requester !== to || kind === LegKind.Recall);

export const faultTolerantCache: Scheme<typeof PARAMETERS> = {
  id: 'fault-tolerant-cache',
  title: 'Fault-tolerant cache',
  summary:
    "Gives each data cache's tags a port for snoops, checks one port against the other, and retires tags that do not read back.",
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [corrects(['tags.*'])],
  needs({ l1d, quantum, cores }, { tagPorts, conflict }) {
    const needs: Need[] = [];
    if (l1d.ways > MOST_WAYS)
      needs.push({
        reason: `has checkers for up to ${MOST_WAYS} ways; lower machine.l1d.ways`,
        fix: { 'machine.l1d.ways': MOST_WAYS },
      });
    if ((tagPorts === 'single' || conflict === 'row') && quantum > 1 && cores > 1)
      needs.push({
        reason: 'makes processors wait for snoops, so none may run ahead of them; set machine.quantum to 1',
        fix: { 'machine.quantum': 1 },
      });
    return needs;
  },

  attach(ports, settings) {
    const directories = Array.from({ length: ports.config.cores }, (_, core) => {
      const cache = ports.caches.firstLevel(core);
      return (cache.logic = new CacheDirectory(ports, settings, core, cache));
    });
    let snooped: CacheDirectory | undefined;
    const endSnoop = (): void => {
      if (snooped) snooped.isSnooping = false;
      snooped = undefined;
    };
    ports.hookMemory({
      received(leg) {
        endSnoop();
        if (!isSnoop(leg)) return;
        snooped = directories[leg.to];
        snooped.isSnooping = true;
        snooped.arrival = leg.time;
      },
      handled: endSnoop,
      admit: (core, block, _, time) => directories[core].conflictOf(block, time),
    });
    ports.units.onReplacement((core) => directories[core].purged.clear());
  },
};
