/** What can be done with a saved run, campaign or sweep, whichever it is. */
import type { RunSummary } from '../../src-main/lab/api.ts';
import { listed, plural } from '../../src-sim/text.ts';
import { editBench } from '../circuits/drafts.svelte.ts';
import { MOST_COMPARED } from '../compare/letters.ts';
import { cloneIntoWizard } from '../experiment/draft.svelte.ts';
import { lab } from '../lab.svelte.ts';
import { runAgain } from '../monitor/repeat.ts';
import { goTo } from '../shell/router.svelte.ts';
import { toasts } from '../shell/toasts.svelte.ts';
import { routeOf } from './routes.ts';

export const titleOfRuns = (runs: RunSummary[]): string =>
  runs.length === 1 ? `"${runs[0].name}"` : plural(runs.length, 'run');

export async function deleteRuns(runs: RunSummary[]): Promise<void> {
  const ids = runs.map(({ id }) => id);
  const before = await lab.comparisons();
  await lab.deleteRuns(ids);
  const affected = (await lab.comparisons())
    .filter(({ name, missing }) => before.some((old) => old.name === name && old.missing < missing))
    .map(({ name }) => `"${name}"`);
  const loss = ` This affects the saved comparison${affected.length > 1 ? 's' : ''} ${listed(affected, 'and')}.`;
  toasts.show({
    text: `Deleted ${titleOfRuns(runs)}.${affected.length > 0 ? loss : ''}`,
    action: { label: 'Undo', run: () => lab.restoreRuns(ids) },
  });
}

export async function clone({ id, kind }: RunSummary): Promise<void> {
  const run = await lab.getRun(id);
  return kind === 'bench'
    ? editBench({ ...run.experiment, name: '' }, { inputsFrom: id })
    : cloneIntoWizard(run);
}

export async function repeat({ id, kind, name }: RunSummary): Promise<void> {
  if (kind === 'run') return runAgain(await lab.getRun(id));
  const draft = kind === 'sweep' ? (await lab.sweep(id)).draft : (await lab.getRun(id)).experiment;
  goTo(...routeOf({ kind, id: await lab.start({ ...draft, name }, { inputsFrom: id }) }));
}

/** The oldest is the baseline, and a sweep stands for its results. The lab says so if one cannot be compared. */
export async function compare(runs: RunSummary[]): Promise<void> {
  const members = runs
    .toSorted((a, b) => a.createdAt.localeCompare(b.createdAt))
    .slice(0, MOST_COMPARED + 1)
    .map(async (one) =>
      one.kind === 'sweep'
        ? (await lab.sweep(one.id)).rows.map(({ run }) => run).filter(({ cycles }) => cycles !== null)
        : [one],
    );
  const ids = (await Promise.all(members)).flat().map(({ id }) => id);
  if (ids.length > MOST_COMPARED)
    throw new Error(
      `at most ${MOST_COMPARED} can be compared side by side; choose fewer, or export them as a table`,
    );
  if (runs.some(({ kind }) => kind === 'bench')) {
    await lab.compareBenches(ids);
    return goTo('circuits', 'compare', ...ids);
  }
  await lab.compare(ids);
  goTo('compare', ...ids);
}
