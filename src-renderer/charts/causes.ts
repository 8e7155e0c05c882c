import { catalogue } from '../shell/catalogue.ts';
import { bars } from './configs.ts';

export interface CauseRow {
  label: string;
  /** Takes the name of a statistic. */
  cyclesOf(name: string): number;
}

export function cyclesByCause(unit: string, rows: CauseRow[]): ReturnType<typeof bars> {
  const series = catalogue.statistics
    .filter(({ name }) => name.startsWith('cycles.'))
    .map(({ name, label }, colour) => ({ label, colour, data: rows.map((row) => row.cyclesOf(name)) }))
    .filter(({ data }) => data.some((cycles) => cycles !== 0));
  return bars(
    unit,
    rows.map(({ label }) => label),
    series,
    true,
  );
}
