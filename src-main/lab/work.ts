import type { Store } from '../../db/store.ts';
import type { Workers } from './workers.ts';

/** What a campaign or sweep is carried out with. */
export interface Work {
  store: Store;
  /** Every write goes through this, which throws WorkTaken if another process has the work by now. */
  save(change: () => void): void;
  workers: Workers;
  isAccelerated: boolean;
}

/** Returns a reader of the seconds since it was last read. */
export function stopwatch(): () => number {
  let last = performance.now();
  return () => -(last - (last = performance.now())) / 1000;
}
