import type { Progress } from '../../src-main/lab/api.ts';
import type { CoreView } from '../../src-sim/experiments/inspector.ts';
import { ratio } from '../format.ts';

export interface CoreActivity extends CoreView {
  /** Instructions a cycle. */
  throughput: number;
  /** By the prefix of a cache's statistics, such as `l1d`. */
  missRates: Record<string, number>;
  isStruck: boolean;
  /** A scheme kept it waiting for nearly all of the time, as in a checkpoint or a recovery. */
  isHeld: boolean;
}

export interface Activity {
  cores: CoreActivity[];
  /** The share of the time for which each link was busy. */
  loads: number[];
  deadLinks: boolean[];
  sharedMissRate: number;
}

const NEARLY_ALL = 0.9;
const PRIVATE_CACHES = ['l1i', 'l1d', 'victim', 'l2'];

/** What the machine did between two looks at it, or since its start. */
export function activityOf(now: Progress, before: Progress | undefined): Activity {
  const cycles = now.cycles - (before?.cycles ?? 0);
  const faults = now.events.filter(({ kind }) => kind === 'fault');
  const cores = now.cores.map((view, core): CoreActivity => {
    const gain = (name: string): number =>
      (now.coreStats[name]?.[core] ?? 0) - (before?.coreStats[name]?.[core] ?? 0);
    const missRate = (cache: string): number =>
      ratio(gain(`${cache}.misses`), gain(`${cache}.misses`) + gain(`${cache}.hits`));
    return {
      ...view,
      throughput: ratio(gain('instructions'), cycles),
      missRates: Object.fromEntries(PRIVATE_CACHES.map((cache) => [cache, missRate(cache)])),
      isStruck: faults.some((event) => event.core === core),
      isHeld: ratio(gain('cycles.scheme'), cycles) > NEARLY_ALL,
    };
  });
  const total = (name: string): number => (now.stats[name] ?? 0) - (before?.stats[name] ?? 0);
  return {
    cores,
    // A link is booked ahead of the clock, so over a short span it can seem more than full.
    loads: now.links.map(({ busy }, link) =>
      Math.min(1, ratio(busy - (before?.links[link].busy ?? 0), cycles)),
    ),
    deadLinks: now.links.map(({ isDead }) => isDead),
    sharedMissRate: Math.min(1, ratio(total('llc.misses'), total('llc.reads'))),
  };
}
