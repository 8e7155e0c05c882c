/** What can be done with a saved run, campaign or sweep, whichever it is. */
import type { RunSummary } from '../../src-main/lab/api.ts';
import { cloneIntoWizard } from '../experiment/draft.svelte.ts';
import { lab } from '../lab.svelte.ts';
import { runAgain } from '../monitor/repeat.ts';
import { goTo } from '../shell/router.svelte.ts';
import { routeOf } from './routes.ts';

export const clone = async ({ id }: RunSummary): Promise<void> => cloneIntoWizard(await lab.getRun(id));

export async function repeat({ id, kind, name }: RunSummary): Promise<void> {
  if (kind === 'run') return runAgain(await lab.getRun(id));
  const draft = kind === 'sweep' ? (await lab.sweep(id)).draft : (await lab.getRun(id)).experiment;
  goTo(...routeOf({ kind, id: await lab.start({ ...draft, name }, { inputsFrom: id }) }));
}
