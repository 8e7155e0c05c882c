/** Tells the campaigns whose planned trials are a forecast from those whose number is fixed. */
import { SvelteSet } from 'svelte/reactivity';
import type { RunSummary } from '../../src-main/lab/api.ts';
import { lab } from '../lab.svelte.ts';
import { isByPrecision } from './precision.ts';

const asked = new Set<string>();
const byPrecision = new SvelteSet<string>();

/** A list's rows lack their settings, so each unfinished campaign's are fetched once. What shows the answer follows it. */
export function isForecast({ id, kind, status }: RunSummary): boolean {
  if (kind !== 'campaign' || status === 'done') return false;
  if (!asked.has(id)) {
    asked.add(id);
    lab.getRun(id).then(
      ({ experiment }) => isByPrecision(experiment) && byPrecision.add(id),
      () => asked.delete(id),
    );
  }
  return byPrecision.has(id);
}
