/** `cancel`, `delete` and `restore`. */
import { InputError } from '../../src-sim/errors.ts';
import type { RunSummary } from '../lab/api.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, table, tell } from './print.ts';

function report(runs: RunSummary[], fate: string, { json }: CommonOptions): void {
  if (json) printJson(runs.map(({ id, name }) => ({ id, name })));
  else print(table(runs.map(({ id, name }) => [fate, id, name])));
}

export function cancelCommand(start: string, options: CommonOptions): Promise<void> {
  return withLab(options, async ({ api }) => {
    const run = await api.getRun(start);
    if (run.kind === 'run')
      throw new InputError(`"${run.name}" is a single run, which can be cancelled only where it was started`);
    await api.cancel(run.id);
    report([run], 'cancelled', options);
  });
}

export function deleteCommand(starts: string[], options: CommonOptions): Promise<void> {
  return withLab(options, async ({ api }) => {
    const named = await Promise.all(starts.map((start) => api.getRun(start)));
    const runs = [...new Map(named.map((run) => [run.id, run])).values()];
    const ids = runs.map(({ id }) => id);
    await api.deleteRuns(ids);
    report(runs, 'deleted', options);
    const { daysKept } = await api.deletedRuns(0);
    tell(`"faultline restore ${ids.join(' ')}" undoes this, for ${daysKept} days.`);
  });
}

export function restoreCommand(starts: string[], options: CommonOptions): Promise<void> {
  return withLab(options, async ({ api }) => {
    const { runs, daysKept } = await api.deletedRuns();
    const chosen = starts.map((start) => {
      const [run, ...others] = runs.filter(({ id }) => id.startsWith(start.trim().toLowerCase()));
      if (!run)
        throw new InputError(
          `no run "${start}" was deleted in the last ${daysKept} days; "faultline list deleted" shows the ids`,
        );
      if (others.length > 0)
        throw new InputError(`several deleted runs have an id that starts with "${start}"; give more of it`);
      return run;
    });
    await api.restoreRuns(chosen.map(({ id }) => id));
    report([...new Set(chosen)], 'restored', options);
  });
}
