/** Lays a sweep's rows out as series along one of its settings. */
import type { SweepRow, SweepView } from '../../src-main/lab/api.ts';
import type { Estimate } from '../../src-sim/experiments/campaign/intervals.ts';
import { exactly, scaled } from '../charts/estimates.ts';

export interface Measure {
  id: string;
  label: string;
  unit: string;
  of(row: SweepRow): Estimate | null | undefined;
  /** Its mean, where seeds are swept. Without this, each seed is a series of its own. */
  overSeeds?(mean: SweepView['overSeeds'][number]): Estimate | null;
}

/** A campaign without trials has only an interval that spans everything. */
export const storageOf = ({ run, storage }: SweepRow): SweepRow['storage'] =>
  run.finished > 0 ? storage : undefined;

export const MEASURES: Measure[] = [
  {
    id: 'failures',
    label: 'Expected failures',
    unit: 'expected failures, bit-cycles',
    of: (row) => storageOf(row)?.expectedFailures,
  },
  {
    id: 'share',
    label: 'Share that fails',
    unit: '% of storage faults that fail',
    of: (row) => {
      const storage = storageOf(row);
      return storage && scaled(storage.shares.failure, 100);
    },
  },
  {
    id: 'cycles',
    label: 'Run time',
    unit: 'cycles',
    of: ({ runTime }) => (runTime === null ? null : exactly(runTime)),
    overSeeds: ({ cycles }) => cycles,
  },
  {
    id: 'overhead',
    label: 'Run-time overhead',
    unit: '% over unprotected',
    of: ({ overhead }) => (overhead === null ? null : exactly(100 * overhead)),
    overSeeds: ({ overhead }) => overhead && scaled(overhead, 100),
  },
];

const isSeed = (path: string): boolean => path.toLowerCase() === 'seed';

/** A baseline has no value for a scheme's own settings. */
export const settingOf = ({ settings, run }: SweepRow, path: string): string | undefined =>
  settings[path] ?? (path === 'schemes' ? run.schemes.join(' + ') || 'none' : undefined);

export const valuesOf = (rows: SweepRow[], path: string): string[] => [
  ...new Set(rows.flatMap((row) => settingOf(row, path) ?? [])),
];

/** The settings that take more than one value, with the seed last. */
export function sweptPaths(rows: SweepRow[]): string[] {
  const paths = [...new Set(rows.flatMap(({ settings }) => Object.keys(settings)))];
  const varied = paths.filter((path) => valuesOf(rows, path).length > 1);
  const rank = (path: string): number => (isSeed(path) ? 2 : path === 'schemes' ? 1 : 0);
  return (varied.length > 0 ? varied : paths).sort((a, b) => rank(a) - rank(b));
}

export function seriesOf(
  { rows, overSeeds }: Pick<SweepView, 'rows' | 'overSeeds'>,
  along: string,
  measure: Measure,
): { labels: string[]; series: { label: string; data: (Estimate | null)[] }[] } {
  const labels = valuesOf(rows, along);
  const isAveraged = !isSeed(along) && measure.overSeeds !== undefined;
  const others = sweptPaths(rows).filter((path) => path !== along && !(isAveraged && isSeed(path)));
  const nameOf = (row: SweepRow): string =>
    others
      .flatMap((path) => {
        const value = settingOf(row, path);
        if (path === 'schemes') return value === 'none' ? 'unprotected' : (value ?? []);
        return value === undefined ? [] : `${path.replace(/^(machine|schemes)\./, '')} ${value}`;
      })
      .join(', ');
  const keyOf = (settings: SweepRow['settings']): string =>
    JSON.stringify(Object.entries(settings).filter(([path]) => !isSeed(path)));
  const means = new Map(overSeeds.map((mean) => [keyOf(mean.settings), mean]));
  const estimateOf = (row: SweepRow): Estimate | null => {
    const mean = isAveraged ? means.get(keyOf(row.settings)) : undefined;
    return (mean && measure.overSeeds?.(mean)) ?? measure.of(row) ?? null;
  };
  const series = [...Map.groupBy(rows, nameOf)].map(([name, some]) => {
    const at = Map.groupBy(some, (row) => settingOf(row, along));
    return {
      label: name || measure.label,
      data: labels.map(
        (label) => (at.get(label) ?? at.get(undefined) ?? []).map(estimateOf).find(Boolean) ?? null,
      ),
    };
  });
  return { labels, series: series.filter(({ data }) => data.some(Boolean)) };
}
