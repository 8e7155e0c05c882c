/** How the intervals of a campaign by precision have closed on their goals, round by round. */
import type { ConvergenceStep } from '../../src-main/lab/api.ts';
import type { LabelledLine } from '../charts/plots.ts';

const TOTAL_NAMES = { storage: 'storage', others: 'other sites' };

/** In percent, for each total: its half-width, and dashed, its goal. A logarithmic axis has no place for 0. */
export function closingLinesOf(steps: ConvergenceStep[]): LabelledLine[] {
  const points = steps.flatMap(({ trials, precision }) =>
    (precision?.totals ?? []).map((total) => ({ trials, ...total })),
  );
  const totals = [...Map.groupBy(points, ({ of }) => of)];
  return totals
    .flatMap(([name, some], colour) => {
      const lineOf = (key: 'halfWidth' | 'goal', label: string): LabelledLine => ({
        label: totals.length > 1 ? `${TOTAL_NAMES[name]}, ${label}` : label,
        points: some.filter((one) => one[key] > 0).map((one) => ({ x: one.trials, y: 100 * one[key] })),
        colour: 2 * colour,
        isDashed: key === 'goal',
      });
      return [lineOf('halfWidth', 'reached'), lineOf('goal', 'target')];
    })
    .filter(({ points }) => points.length > 0);
}
