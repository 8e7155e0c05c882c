import type { Progress } from '../../src-main/lab/api.ts';
import type { CoreView } from '../../src-sim/experiments/inspector.ts';
import { ratio } from '../format.ts';

export interface CoreActivity extends CoreView {
  /** Instructions a cycle. */
  throughput: number;
  instructionMissRate: number;
  dataMissRate: number;
  isStruck: boolean;
}

export interface Activity {
  cores: CoreActivity[];
  /** The share of the time for which each link was busy. */
  loads: number[];
}

/** What the machine did between two looks at it, or since its start. */
export function activityOf(now: Progress, before: Progress | undefined): Activity {
  const cycles = now.cycles - (before?.cycles ?? 0);
  const cores = now.cores.map((view, core): CoreActivity => {
    const gain = (name: string): number => now.coreStats[name][core] - (before?.coreStats[name][core] ?? 0);
    const missRate = (cache: string): number =>
      ratio(gain(`${cache}.misses`), gain(`${cache}.misses`) + gain(`${cache}.hits`));
    return {
      ...view,
      throughput: ratio(gain('instructions'), cycles),
      instructionMissRate: missRate('l1i'),
      dataMissRate: missRate('l1d'),
      isStruck: now.events.some((event) => event.kind === 'fault' && event.core === core),
    };
  });
  // A link is booked ahead of the clock, so over a short span it can seem more than full.
  const loads = now.links.map((busy, link) => Math.min(1, ratio(busy - (before?.links[link] ?? 0), cycles)));
  return { cores, loads };
}
