import { statistic } from '../declarations/statistics.ts';

/** Where a core's cycles go. For each core they sum to the run's cycle count. */
export const CYCLE_STATISTICS = {
  issue: statistic(
    'cycles.issue',
    'Issue',
    'cycles',
    'Cycles in which an instruction retires or a trap is taken.',
  ),
  units: statistic(
    'cycles.units',
    'Long operations',
    'cycles',
    'Further cycles in functional units and L1 hits.',
  ),
  branch: statistic('cycles.branch', 'Branches', 'cycles', 'Cycles lost to branches and jumps.'),
  fetch: statistic('cycles.fetch', 'Instruction misses', 'cycles', 'Cycles waiting for instructions.'),
  data: statistic('cycles.data', 'Data misses', 'cycles', 'Cycles waiting for data or write permission.'),
  store: statistic(
    'cycles.store',
    'Store buffer',
    'cycles',
    'Cycles waiting for the store buffer to have room or be empty.',
  ),
  host: statistic('cycles.host', 'Host and devices', 'cycles', 'Cycles in host calls and device accesses.'),
  scheme: statistic('cycles.scheme', 'Protection', 'cycles', 'Cycles stalled by a protection scheme.'),
  idle: statistic('cycles.idle', 'Idle', 'cycles', 'Cycles asleep in wfi, stopped, or with no thread.'),
};
export type StallCause = keyof typeof CYCLE_STATISTICS;

export const CORE_STATISTICS = {
  instructions: statistic('instructions', 'Instructions', 'instructions', 'Instructions retired.'),
  traps: statistic('traps', 'Traps', 'traps', 'Exceptions and interrupts taken.'),
  fetchHits: statistic('l1i.hits', 'L1I hits', 'fetches', 'Instructions retired whose fetch did not miss.'),
  fetchMisses: statistic('l1i.misses', 'L1I misses', 'misses', 'Lines fetched into the instruction cache.'),
  hits: statistic(
    'l1d.hits',
    'L1D hits',
    'accesses',
    'Loads, stores and atomics that the L1 data cache or the store buffer served.',
  ),
  misses: statistic(
    'l1d.misses',
    'L1D misses',
    'misses',
    'Loads, stores and atomics that found no line, or one without write permission.',
  ),
  buffered: statistic(
    'stores.buffered',
    'Buffered stores',
    'stores',
    'Stores that waited in the store buffer.',
  ),
  forwarded: statistic(
    'loads.forwarded',
    'Forwarded loads',
    'loads',
    'Loads served by a store that was not in the cache yet.',
  ),
};
