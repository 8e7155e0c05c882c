/** What recovery schemes ask of a machine. Each gives false if the machine has it. */
import { hasInclusiveL2, type MachineConfig } from '../../machine/parameters.ts';
import { listed } from '../../text.ts';
import type { Need } from '../scheme.ts';

export const unmet = (...needs: (Need | false)[]): Need[] => needs.filter((need) => need !== false);

/** `why` completes "needs ..., because". */
function need(what: string, why: string, fix: Record<string, string | number>): Need {
  const settings = Object.entries(fix).map(([path, value]) => `machine.${path} to ${value}`);
  return {
    reason: `needs ${what}, because ${why}; set ${listed(settings, 'and')}`,
    fix: Object.fromEntries(Object.entries(fix).map(([path, value]) => [`machine.${path}`, value])),
  };
}

export const directory = ({ coherence }: MachineConfig, why: string): Need | false =>
  coherence.kind !== 'directory' && need('a directory', why, { 'coherence.kind': 'directory' });

export const snooping = ({ coherence }: MachineConfig, why: string): Need | false =>
  coherence.kind !== 'snooping' &&
  need('snooping', why, { 'coherence.kind': 'snooping', 'network.topology': 'bus' });

export const oneBus = ({ network: { topology, data, buses } }: MachineConfig, why: string): Need | false =>
  (!['auto', 'bus'].includes(topology) || data !== 'same' || buses > 1) &&
  need('a single bus', why, { 'network.topology': 'bus', 'network.data': 'same', 'network.buses': 1 });

export const protocol = ({ coherence }: MachineConfig, allowed: string[], why: string): Need | false =>
  !allowed.includes(coherence.protocol) &&
  need(`the protocol ${listed(allowed, 'or')}`, why, {
    'coherence.protocol': allowed[0],
    ...(allowed[0].includes('o') ? { 'coherence.forwarding': 'direct' } : {}),
  });

export const sequentialConsistency = ({ consistency }: MachineConfig, why: string): Need | false =>
  consistency !== 'sc' && need('sequential consistency', why, { consistency: 'sc' });

export const noSharedCache = ({ llc }: MachineConfig, why: string): Need | false =>
  llc.size > 0 && need('a machine without a shared cache', why, { 'llc.size': 0 });

export const nonInclusiveSharedCache = ({ llc }: MachineConfig, why: string): Need | false =>
  llc.size > 0 &&
  llc.inclusion === 'inclusive' &&
  need('a shared cache that is not inclusive', why, { 'llc.inclusion': 'non-inclusive' });

export const noPrivateL2 = ({ l2 }: MachineConfig, why: string): Need | false =>
  l2.size > 0 && need('a machine without private L2s', why, { 'l2.size': 0, 'l1d.write': 'back' });

export const noPrefetcher = ({ prefetcher }: MachineConfig, why: string): Need | false =>
  prefetcher.kind !== 'none' && need('a machine without a prefetcher', why, { 'prefetcher.kind': 'none' });

export const wholePages = ({ memory }: MachineConfig, why: string): Need | false =>
  memory.placement === 'interleaved' && need('each page on one node', why, { 'memory.placement': 'pages' });

export const oneCacheLevel = ({ l2, victim }: MachineConfig, why: string): Need | false =>
  l2.size + victim.entries > 0 &&
  need('one level of private cache', why, { 'l2.size': 0, 'victim.entries': 0, 'l1d.write': 'back' });

/** Lines must not move from cache to cache within the coherent level. */
export const fixedFrames = (config: MachineConfig, why: string): Need | false =>
  !hasInclusiveL2(config) &&
  config.l2.size + config.victim.entries > 0 &&
  need(
    'an inclusive L2, or the L1 alone',
    why,
    config.l2.size > 0 ? { 'l2.inclusion': 'inclusive' } : { 'victim.entries': 0 },
  );
