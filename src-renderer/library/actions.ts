/** What can be done with a saved run, campaign or sweep, whichever it is. */
import type { RunSummary, SavedRun } from '../../src-main/lab/api.ts';
import { cloneIntoWizard } from '../experiment/draft.svelte.ts';
import { lab } from '../lab.svelte.ts';
import { runAgain } from '../monitor/repeat.ts';
import { goTo } from '../shell/router.svelte.ts';
import { routeOf } from './routes.ts';

export async function clone({ id, kind }: RunSummary): Promise<void> {
  if (kind !== 'sweep') return cloneIntoWizard(await lab.getRun(id));
  const { run, draft } = await lab.sweep(id);
  cloneIntoWizard({
    ...run,
    experiment: { ...run.experiment, sweep: draft.sweep } as SavedRun['experiment'],
  });
}

export async function repeat({ id, kind, name }: RunSummary): Promise<void> {
  if (kind === 'run') return runAgain(await lab.getRun(id));
  const draft = kind === 'sweep' ? (await lab.sweep(id)).draft : (await lab.getRun(id)).experiment;
  goTo(...routeOf({ kind, id: await lab.start({ ...draft, name }, { inputsFrom: id }) }));
}
