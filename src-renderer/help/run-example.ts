import { lab } from '../lab.svelte.ts';
import { directions } from '../monitor/directions.ts';
import { goTo } from '../shell/router.svelte.ts';
import type { Example } from './examples.ts';

export async function runExample({ id, title, next, runs, view, options }: Example): Promise<void> {
  const ids: string[] = [];
  for (const { label, draft } of runs)
    ids.push(await lab.start({ ...draft, name: `${title}: ${label}` }, options));
  if (view !== 'monitor') return goTo('example', id, ...ids);
  directions.set(ids[0], { text: next });
  goTo('monitor', ...ids);
}
