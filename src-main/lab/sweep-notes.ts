/** What a saved sweep's rows would mislead a reader about. */
import type { Store } from '../../db/store.ts';
import { declarationsAt, keysOf, labelAt, usualPath } from '../../src-sim/experiments/setting-paths.ts';
import { sweptAxes } from '../../src-sim/experiments/sweep.ts';
import {
  presetOverrides,
  presetWarning,
  shownAt,
} from '../../src-sim/experiments/warnings/preset-overrides.ts';
import type { RunSummary, SweepRow } from './api.ts';
import type { SweepPlan } from './sweep-plan.ts';

const axesOf = ({ draft }: SweepPlan): string[] => sweptAxes(draft).map(([path]) => path);

/** A plan saved by 0.1.0 does not say which settings overrode its presets, so they are found from its rows. */
export function withOverrides(store: Store, plan: SweepPlan, children: RunSummary[]): SweepPlan {
  const axes = axesOf(plan);
  if (plan.overriding || !axes.some((axis) => usualPath(keysOf(axis)) === 'preset')) return plan;
  const experiments = children.map(({ id }) => store.get(id).experiment);
  const asked = experiments.filter(
    (_, place) => plan.points[place].settings.schemes !== 'none' || axes.includes('schemes'),
  );
  const overriding = presetOverrides(axes, asked);
  const points = plan.points.map((point, place) => ({
    ...point,
    settings: {
      ...point.settings,
      ...Object.fromEntries(overriding.map((path) => [path, shownAt(experiments[place], path)])),
    },
  }));
  return {
    ...plan,
    points,
    overriding,
    warnings: presetWarning(overriding, asked[0]).map(({ message }) => message),
  };
}

/** For a finished sweep of plain runs: the settings that turned out to change nothing, unless that was foretold. */
export function unchangedBy(plan: SweepPlan, rows: SweepRow[]): string[] {
  if (!rows.every(({ run }) => run.kind === 'run' && run.status === 'done')) return [];
  return axesOf(plan).flatMap((axis) => {
    const keys = keysOf(axis);
    const label = labelAt(keys);
    const isTold = usualPath(keys) === 'seed' || plan.warnings?.some((text) => text.includes(label));
    if (isTold || declarationsAt(keys).length < 2) return [];
    const having = rows.filter(({ settings }) => axis in settings);
    const groups = [
      ...Map.groupBy(having, ({ settings }) => JSON.stringify({ ...settings, [axis]: '' })).values(),
    ];
    const isFlat = (group: SweepRow[]): boolean =>
      new Set(group.map(({ run }) => `${run.cycles} ${run.outcome}`)).size === 1;
    return groups.length < having.length && groups.every(isFlat)
      ? `every value of ${label} gave the same cycles and outcome`
      : [];
  });
}
