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
  const isGoalShared = steps.at(0)?.precision?.kind === 'absolute';
  const lines = totals.flatMap(([name, some], place): LabelledLine[] => {
    const pointsOf = (key: 'halfWidth' | 'goal'): LabelledLine['points'] =>
      some.filter((one) => one[key] > 0).map((one) => ({ x: one.trials, y: 100 * one[key] }));
    const label = totals.length > 1 ? TOTAL_NAMES[name] : 'reached';
    const goals = pointsOf('goal');
    const target = {
      label: totals.length > 1 && !isGoalShared ? `${label}, target` : 'target',
      // A campaign of one round still has a line to be seen against.
      points: goals.length === 1 ? [{ ...goals[0], x: goals[0].x / 2 }, ...goals] : goals,
      colour: 2 * place,
      isDashed: true,
    };
    return [
      { label, points: pointsOf('halfWidth'), colour: 2 * place },
      ...(isGoalShared && place > 0 ? [] : [target]),
    ];
  });
  return lines.filter((line) => line.points.length > 0);
}
