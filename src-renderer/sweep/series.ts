/** Lays a sweep's rows out as series along one of its settings. */
import type { SweepRow, SweepView } from '../../src-main/lab/api.ts';
import type { Estimate } from '../../src-sim/experiments/campaign/intervals.ts';
import type { Measure } from './measures.ts';

export { MEASURES } from './measures.ts';

const isSeed = (path: string): boolean => path.toLowerCase() === 'seed';

const MOST_OVERRIDES = 2;

/** A preset whose machine was overridden is never shown under its bare name. A row's schemes are shown anyway. */
function presetOf({ settings, overriding = [] }: SweepRow, path: string): string {
  const changes = overriding
    .filter((other) => other !== 'schemes')
    .map((other) => `${other.replace(/^machine\./, '')} ${settings[other]}`);
  const shown = changes.length > MOST_OVERRIDES ? [...changes.slice(0, MOST_OVERRIDES), '…'] : changes;
  return shown.length > 0 ? `${settings[path]} with ${shown.join(', ')}` : settings[path];
}

/** A baseline has no value for a scheme's own settings. */
export function settingOf(row: SweepRow, path: string): string | undefined {
  if (path.toLowerCase() === 'preset') return presetOf(row, path);
  return row.settings[path] ?? (path === 'schemes' ? row.run.schemes.join(' + ') || 'none' : undefined);
}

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

/** The amount that a setting's value stands for, as it may be typed: `1e6`, `1_000`, `0x40`, `5%` or `32 KiB`. NaN if none. */
export function amountOf(text: string): number {
  const [, digits, unit = ''] =
    /^(0x[\da-f]+|0b[01]+|[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?)\s*(%|[kmg](?:i?b)?|b|bytes?)?$/i.exec(
      text.trim().replace(/[_,]/g, ''),
    ) ?? [];
  const power = 1 + ['k', 'm', 'g'].indexOf(unit.charAt(0).toLowerCase());
  return Number(digits) * (unit === '%' ? 0.01 : 1024 ** power);
}

export const areAmounts = (labels: string[]): boolean =>
  labels.every((label) => !Number.isNaN(amountOf(label)));

/** Amounts go along an axis in rising order, and choices in the order typed. */
const inAxisOrder = (labels: string[]): string[] =>
  areAmounts(labels) ? labels.toSorted((a, b) => amountOf(a) - amountOf(b)) : labels;

export function seriesOf(
  { rows, overSeeds }: Pick<SweepView, 'rows' | 'overSeeds'>,
  along: string,
  measure: Measure,
): { labels: string[]; series: { label: string; data: (Estimate | null)[] }[] } {
  const labels = inAxisOrder(valuesOf(rows, along));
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
