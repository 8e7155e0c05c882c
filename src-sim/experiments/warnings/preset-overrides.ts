/** An experiment's own settings override its preset's. Where presets are swept, a row could thus belie its name. */
import { leavesOf, type Problem } from '../../declarations/parameters.ts';
import { MACHINE_PARAMETERS } from '../../machine/parameters.ts';
import { listed } from '../../text.ts';
import { type Experiment, resolveExperiment } from '../experiment.ts';
import { PRESETS } from '../presets.ts';
import { describeAt, keysOf, labelAt, liesWithin, settingAt } from '../setting-paths.ts';

const MOST_NAMED = 4;

/** A setting's value as a sweep's rows show it. Schemes go by their ids. */
export function shownAt(experiment: Experiment, path: string): string {
  if (path === 'schemes') return experiment.schemes.map(({ id }) => id).join(' + ') || 'none';
  return String(settingAt(experiment, keysOf(path)));
}

/**
 * The paths of the unswept settings by which some combination is not the preset that it is named after. Only those
 * count that tell presets apart: the ones that a swept preset, or any unprotected one, sets.
 */
export function presetOverrides(axes: string[], experiments: Experiment[]): string[] {
  const isSwept = (path: string): boolean => axes.some((axis) => liesWithin(keysOf(path), keysOf(axis)));
  if (!isSwept('preset')) return [];
  const swept = PRESETS.filter(({ id }) => experiments.some(({ preset }) => preset === id));
  const telling = [...swept, ...PRESETS.filter(({ schemes }) => schemes.length === 0)];
  const paths = leavesOf(MACHINE_PARAMETERS, 'machine.')
    .map(([path]) => path)
    .filter((path) => telling.some((preset) => settingAt(preset, keysOf(path)) !== undefined));
  const overridden = swept.flatMap(({ id, schemes }) => {
    const pure = resolveExperiment({ preset: id, workload: 'fft' }, true);
    const named = experiments.filter(({ preset }) => preset === id);
    return [...paths, ...(schemes.length > 0 ? ['schemes'] : [])].filter(
      (path) => !isSwept(path) && named.some((one) => shownAt(one, path) !== shownAt(pure, path)),
    );
  });
  return [...new Set(overridden)];
}

export function presetWarning(overridden: string[], experiment: Experiment): Problem[] {
  if (overridden.length === 0) return [];
  const named = overridden.slice(0, MOST_NAMED).map((path) => {
    const value = path === 'schemes' ? shownAt(experiment, path) : settingAt(experiment, keysOf(path));
    return `${labelAt(keysOf(path))} (${describeAt(keysOf(path), value)})`;
  });
  const more = overridden.length > MOST_NAMED ? [`${overridden.length - MOST_NAMED} more`] : [];
  return [
    {
      path: ['sweep', 'preset'],
      message: `the experiment sets ${listed([...named, ...more], 'and')} for every preset, so some rows are not the preset that they are named after`,
      remedies: [
        { label: "Use each preset's own", changes: overridden.map((path) => ({ path: keysOf(path) })) },
      ],
    },
  ];
}
