import type { RunSummary } from '../../src-main/lab/api.ts';
import { onRunChange } from '../lab.svelte.ts';
import { Resource } from '../shell/resource.svelte.ts';

const TICK_MS = 250;
const TICKS_BETWEEN_POLLS = 3;

export const isGoing = ({ status }: Pick<RunSummary, 'status'>): boolean =>
  status === 'running' || status === 'queued';

/** It stopped short without being given up, and is waiting to be resumed or cancelled. */
export const isWaiting = ({ status }: Pick<RunSummary, 'status'>): boolean =>
  status === 'paused' || status === 'interrupted';

/**
 * A resource that follows the library, and is asked for again and again while `isMoving` holds of its value. It
 * waits for each answer before it asks again. Make it while a component is being set up.
 */
export function live<T>(load: () => Promise<T>, isMoving: (value: T) => boolean): Resource<T> {
  const resource = new Resource(load);
  let [isStale, isBusy, ticks] = [false, false, 0];
  async function catchUp(): Promise<void> {
    if (isBusy || !isStale) return;
    [isStale, isBusy] = [false, true];
    const start = performance.now();
    await resource.refresh();
    // A slow answer is asked for less often, so that the lab is left time for the work itself.
    ticks = (-2 * (performance.now() - start)) / TICK_MS;
    isBusy = false;
  }
  $effect(() => {
    const timer = setInterval(() => {
      isStale ||=
        !isBusy && ++ticks >= TICKS_BETWEEN_POLLS && resource.value !== undefined && isMoving(resource.value);
      void catchUp();
    }, TICK_MS);
    const stop = onRunChange(() => ((isStale = true), void catchUp()));
    return () => (clearInterval(timer), stop());
  });
  return resource;
}
