/** A sweep is an experiment with `sweep: { path: [values] }`, and stands for every combination of those values. */
import type { Problem } from '../declarations/parameters.ts';
import { isMapping, type Mapping, valueAt } from '../declarations/schema.ts';
import { matchName } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { grouped } from '../text.ts';
import { SIZE_KEYS } from './campaign/settings.ts';
import { applyOverride, schemeIdsOf } from './experiment-file.ts';
import { InvalidExperiment } from './experiment.ts';
import { isSamePath, keysOf, liesWithin } from './setting-paths.ts';

const MOST_POINTS = 10_000;
const MOST_AXES = 1000;

export interface SweepPoint {
  /** The swept settings that apply to it, as text. */
  settings: Record<string, string>;
  /** An experiment as written, not yet checked; or why none could be written. */
  draft: unknown;
  problem?: string;
  /** The swept setting that `problem` is about. */
  axis?: string;
}

export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(' + ') || 'none';
  // A scheme with its defaults, as the wizard writes it.
  if (isMapping(value) && Object.keys(value).join() === 'id') return textOf(value.id);
  return isMapping(value)
    ? `{${Object.entries(value)
        .map(([key, item]) => `${key}: ${textOf(item)}`)
        .join(', ')}}`
    : String(value);
}

function refuse(message: string, ...path: Problem['path']): never {
  throw new InvalidExperiment([{ path: ['sweep', ...path], message }]);
}

/** `machine: { cores: [2, 4] }` means the same as `machine.cores: [2, 4]`. */
export function axesOf(sweep: Mapping, prefix = ''): [path: string, values: unknown[]][] {
  return Object.entries(sweep).flatMap(([key, values]): [string, unknown[]][] => {
    if (isMapping(values)) return axesOf(values, `${prefix}${key}.`);
    if (!Array.isArray(values) || values.length === 0)
      refuse('give a list of values, such as [2, 4, 8]', prefix + key);
    return [[prefix + key, [...new Map(values.map((value) => [textOf(value), value])).values()]]];
  });
}

type Axes = ReturnType<typeof axesOf>;

/** A draft's lists of values. Where one setting has several, under different spellings, only the last is used. */
export function listedAxes(written: unknown): { used: Axes; unused: Axes } {
  const sweep = valueAt(written, 'sweep');
  const axes = isMapping(sweep) ? axesOf(sweep) : [];
  if (axes.length > MOST_AXES) refuse(`it varies more than ${MOST_AXES} settings`);
  const paths = axes.map(([axis]) => keysOf(axis));
  const isLast = paths.map((path, i) => !paths.slice(i + 1).some((later) => isSamePath(path, later)));
  return { used: axes.filter((_, i) => isLast[i]), unused: axes.filter((_, i) => !isLast[i]) };
}

/** The settings that a draft sweeps, each with its values. Empty if it is not a sweep. */
export const sweptAxes = (written: unknown): Axes => listedAxes(written).used;

export const withoutSweep = (written: Mapping): Mapping =>
  Object.fromEntries(Object.entries(written).filter(([key]) => !matchName(key, ['sweep'])));

/** Whether the path is that of a setting of a scheme, named by its id, that the draft does not have. */
function lacksScheme(draft: unknown, path: string[]): boolean {
  const [, id = '0'] = path;
  return liesWithin(path, ['schemes']) && !/^\d+$/.test(id) && !matchName(id, schemeIdsOf(draft));
}

/** A campaign is sized in one way only, so sweeping one way takes the place of the others. */
function withoutOtherSize(base: Mapping, paths: string[][]): unknown {
  const isSwept = (key: string): boolean => paths.some((path) => isSamePath(path, ['campaign', key]));
  if (!SIZE_KEYS.some(isSwept)) return base;
  const hasBudget = isSwept('precision') || isSwept('relativePrecision');
  return [...SIZE_KEYS, ...(hasBudget ? [] : ['budget'])]
    .filter((key) => !isSwept(key))
    .reduce<unknown>(
      (draft, key) => applyOverride(draft, { path: ['campaign', key], value: undefined }),
      base,
    );
}

const settingsOf = (values: [string, unknown][]): SweepPoint['settings'] =>
  Object.fromEntries(values.map(([axis, value]) => [axis, textOf(value)]));

function pointOf(base: unknown, values: [axis: string, value: unknown][]): SweepPoint {
  const settings = settingsOf(values);
  // A whole list, such as `schemes`, is set before anything within it.
  const ordered = values.toSorted(([a], [b]) => keysOf(a).length - keysOf(b).length);
  let draft = base;
  for (const [axis, value] of ordered) {
    try {
      if (lacksScheme(draft, keysOf(axis))) delete settings[axis];
      else draft = applyOverride(draft, { path: keysOf(axis), value });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { settings, draft: undefined, problem: error.message.replace(/^--set: /, ''), axis };
    }
  }
  return { settings, draft };
}

/**
 * undefined if the draft is not a sweep. The last setting varies fastest. A scheme's setting varies only in the
 * combinations that have the scheme.
 */
export function expandSweep(written: unknown): SweepPoint[] | undefined {
  if (!isMapping(written) || valueAt(written, 'sweep') === undefined) return undefined;
  const axes = sweptAxes(written);
  if (axes.length === 0) refuse('name the settings to vary, such as { machine.cores: [2, 4, 8] }');
  const size = axes.reduce((product, [, values]) => product * values.length, 1);
  if (size > MOST_POINTS)
    refuse(`it has ${grouped(size)} combinations, over the limit of ${grouped(MOST_POINTS)}; split it up`);
  const paths = axes.map(([axis]) => keysOf(axis));
  const combinations = axes.reduce<[string, unknown][][]>(
    (all, [axis, values]) =>
      all.flatMap((some) => values.map((value) => [...some, [axis, value] as [string, unknown]])),
    [[]],
  );
  const base = withoutOtherSize(withoutSweep(written), paths);
  const points = combinations.map((values) => pointOf(base, values));
  const [axis] = axes.find(([path]) => !points.some(({ settings }) => Object.hasOwn(settings, path))) ?? [];
  if (axis === undefined)
    return [...new Map(points.map((point) => [JSON.stringify(point.settings), point])).values()];
  const problem = `schemes has no item "${keysOf(axis)[1]}" in any combination; add that scheme, or stop varying its setting`;
  return combinations.map((values) => ({ settings: settingsOf(values), draft: undefined, problem, axis }));
}
