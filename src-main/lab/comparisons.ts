import type { Store } from '../../db/store.ts';
import { InputError } from '../../src-sim/errors.ts';
import { namesOf } from '../../src-sim/experiments/comparability.ts';
import { compareRuns } from '../../src-sim/experiments/comparison.ts';
import { benchRow, compareBenches } from './bench-views.ts';
import { csvOf } from './export.ts';
import type { Compared, ResultsApi } from './results-api.ts';
import { comparedRow } from './tables.ts';
import { assumptionsOf, exitDoubtsOf, getOfKind, viewCampaign } from './views.ts';

type ComparisonApi = Pick<
  ResultsApi,
  'compare' | 'exportComparison' | 'comparisons' | 'saveComparison' | 'deleteComparison' | 'restoreComparison'
>;

function compare(store: Store, ids: string[]): Compared {
  if (ids.length === 0) throw new InputError('choose the runs to compare');
  const runs = ids.map((id) => {
    const { result, ...run } = getOfKind(store, id, 'run', 'campaign');
    if (!result)
      throw new InputError(`"${run.name}" (${run.id}) is ${run.status}, so it has no result to compare`);
    return { ...run, result };
  });
  const views = runs.map(({ id, kind }) => (kind === 'campaign' ? viewCampaign(store, id) : undefined));
  const summaries = views.map((view) => view?.summary ?? null);
  const comparison = compareRuns(runs.map((run, i) => ({ ...run, summary: summaries[i] })));
  const noted = runs.flatMap((run, i) =>
    (views[i]?.warnings ?? [...assumptionsOf(run), ...exitDoubtsOf(run)]).map((warning) => ({
      run,
      warning,
    })),
  );
  const doubts = [...Map.groupBy(noted, ({ warning }) => warning)].map(
    ([warning, some]) => `In ${namesOf(some.map(({ run }) => run))}, ${warning}.`,
  );
  return { ...comparison, warnings: [...comparison.warnings, ...doubts], runs, summaries };
}

const areBenches = (store: Store, ids: string[]): boolean =>
  ids.length > 0 && store.summary(ids[0]).kind === 'bench';

export function comparisonsOf(store: Store): ComparisonApi {
  return {
    compare: async (ids) => compare(store, ids),
    async exportComparison(ids) {
      if (areBenches(store, ids)) {
        const { views, overheads } = compareBenches(store, ids);
        return csvOf(
          views.map(({ run }, i) => ({
            ...benchRow(store, run.id),
            baseline: views[0].run.id,
            transistor_overhead: overheads[i],
          })),
        );
      }
      const compared = compare(store, ids);
      return csvOf(compared.runs.map((_, index) => comparedRow(store, compared, index)));
    },
    comparisons: async () => store.kept.comparisons(),
    async saveComparison(written, ids) {
      const name = written.trim();
      if (name === '') throw new InputError('a comparison needs a name');
      if (
        !store.kept.addComparison(
          name,
          (areBenches(store, ids)
            ? compareBenches(store, ids).views.map(({ run }) => run)
            : compare(store, ids).runs
          ).map(({ id }) => id),
        )
      )
        throw new InputError(
          `a comparison is already saved as "${name}"; choose another name, or delete that one`,
        );
    },
    deleteComparison: async (name) => store.kept.deleteComparison(name),
    async restoreComparison({ name, savedAt, savedIds }) {
      if (!store.kept.addComparison(name, savedIds.map(String), new Date(savedAt).toISOString()))
        throw new InputError(`another comparison has been saved as "${name}" since`);
    },
  };
}
