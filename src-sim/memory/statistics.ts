import { statistic } from '../declarations/statistics.ts';
import { MESSAGE_NAMES } from './legs.ts';

export const VICTIM_STATISTICS = {
  hits: statistic('victim.hits', 'Victim hits', 'lines', 'L1 misses that the victim cache served.'),
  misses: statistic(
    'victim.misses',
    'Victim misses',
    'misses',
    'L1 misses that the victim cache did not serve.',
  ),
};

export const L2_STATISTICS = {
  hits: statistic('l2.hits', 'L2 hits', 'accesses', 'Lookups that the private L2 served.'),
  misses: statistic('l2.misses', 'L2 misses', 'misses', 'Lookups that the private L2 did not serve.'),
};

export const PREFETCH_STATISTICS = {
  issued: statistic('prefetch.issued', 'Prefetches', 'lines', 'Lines that the prefetcher requested.'),
  useful: statistic('prefetch.useful', 'Useful prefetches', 'lines', 'Prefetched lines that were then used.'),
};

/** Counted at the outermost private cache. */
export const COHERENCE_STATISTICS = {
  requests: statistic(
    'coherence.requests',
    'Requests',
    'misses',
    "Misses and prefetches that left a core's private caches.",
  ),
  upgrades: statistic(
    'coherence.upgrades',
    'Upgrades',
    'misses',
    'Requests that had the data and lacked write permission.',
  ),
  evictions: statistic(
    'coherence.evictions',
    'Evictions',
    'lines',
    "Valid lines that left a core's private caches to make room.",
  ),
  writebacks: statistic('coherence.writebacks', 'Writebacks', 'lines', 'Dirty lines sent to their home.'),
  invalidations: statistic(
    'coherence.invalidations',
    'Invalidations',
    'lines',
    "Lines lost to another core's write.",
  ),
  useless: statistic(
    'coherence.uselessInvalidations',
    'Useless invalidations',
    'messages',
    'Invalidations from a directory that found no copy.',
  ),
  supplied: statistic(
    'coherence.supplied',
    'Lines supplied',
    'lines',
    "Lines sent in answer to another cache's miss.",
  ),
  recalled: statistic('coherence.recalled', 'Lines recalled', 'lines', 'Lines lost to a recall.'),
  recallMisses: statistic(
    'coherence.recallMisses',
    'Misses after recall',
    'misses',
    'Requests for a block that was last lost to a recall.',
  ),
};

export const LLC_STATISTICS = {
  reads: statistic(
    'llc.reads',
    'Shared cache reads',
    'blocks',
    'Requests that the shared cache answered, hit or miss.',
  ),
  writes: statistic(
    'llc.writes',
    'Shared cache writes',
    'blocks',
    'Writebacks that reached the shared cache.',
  ),
  misses: statistic('llc.misses', 'Shared cache misses', 'lines', 'Lines read from main memory.'),
  recalls: statistic(
    'llc.recalls',
    'Recalls',
    'lines',
    'Replacements that first recalled the line from the cores.',
  ),
  waited: statistic('llc.waited', 'Bank conflicts', 'cycles', 'Cycles that accesses waited for a busy bank.'),
};

export const MEMORY_STATISTICS = {
  reads: statistic('memory.reads', 'Memory reads', 'blocks', 'Blocks read from main memory.'),
  writes: statistic('memory.writes', 'Memory writes', 'blocks', 'Blocks written to main memory.'),
  waited: statistic(
    'memory.waited',
    'Memory contention',
    'cycles',
    'Cycles that accesses waited for a busy controller.',
  ),
};

export const TRAFFIC_STATISTICS = {
  messages: statistic('traffic.messages', 'Messages', 'messages', 'Messages sent; a broadcast counts once.'),
  bytes: statistic('traffic.bytes', 'Traffic', 'bytes', 'Bytes sent, each counted once however far it goes.'),
  byteHops: statistic(
    'traffic.byteHops',
    'Link traffic',
    'byte-hops',
    'Bytes sent times the links that they crossed.',
  ),
  waited: statistic('traffic.waited', 'Contention', 'cycles', 'Cycles that messages waited for a busy link.'),
  lost: statistic('traffic.lost', 'Lost messages', 'messages', 'Messages that met a dead link or switch.'),
};

export const LEG_STATISTICS = Object.fromEntries(
  MESSAGE_NAMES.map((name) => [
    name,
    statistic(
      `traffic.bytes.${name}`,
      `${name[0].toUpperCase()}${name.slice(1)} traffic`,
      'bytes',
      `Bytes in ${name} messages.`,
    ),
  ]),
);

export const HIERARCHY_STATISTICS = [
  VICTIM_STATISTICS,
  L2_STATISTICS,
  PREFETCH_STATISTICS,
  COHERENCE_STATISTICS,
  LLC_STATISTICS,
  MEMORY_STATISTICS,
  TRAFFIC_STATISTICS,
  LEG_STATISTICS,
];
