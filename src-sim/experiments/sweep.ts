/** A sweep is an experiment with `sweep: { path: [values] }`, and stands for every combination of those values. */
import type { Problem } from '../declarations/parameters.ts';
import { isMapping, type Mapping } from '../declarations/schema.ts';
import { matchName } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { grouped } from '../text.ts';
import { applyOverride } from './experiment-file.ts';
import { InvalidExperiment } from './experiment.ts';

const MOST_POINTS = 10_000;

export interface SweepPoint {
  /** The swept settings, as text. */
  settings: Record<string, string>;
  /** An experiment as written, not yet checked; or why none could be written. */
  draft: unknown;
  problem?: string;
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

/** undefined if the draft is not a sweep. The last setting varies fastest. */
export function expandSweep(written: unknown): SweepPoint[] | undefined {
  const key = isMapping(written) && matchName('sweep', Object.keys(written));
  if (!key) return undefined;
  const { [key]: sweep, ...base } = written;
  if (sweep === undefined || sweep === null) return undefined;
  const axes = isMapping(sweep) ? axesOf(sweep) : [];
  if (axes.length === 0) refuse('name the settings to vary, such as { machine.cores: [2, 4, 8] }');
  const size = axes.reduce((product, [, values]) => product * values.length, 1);
  if (size > MOST_POINTS)
    refuse(`it has ${grouped(size)} combinations, over the limit of ${grouped(MOST_POINTS)}; split it up`);
  const combinations = axes.reduce<unknown[][]>(
    (all, [, values]) => all.flatMap((some) => values.map((value) => [...some, value])),
    [[]],
  );
  // A whole list, such as `schemes`, is set before anything within it.
  const order = axes
    .map(([path], axis) => ({ path: path.match(/[^.[\]\s]+/g) ?? [path], axis }))
    .sort((a, b) => a.path.length - b.path.length);
  return combinations.map((values) => {
    const settings = Object.fromEntries(axes.map(([path], axis) => [path, textOf(values[axis])]));
    try {
      return {
        settings,
        draft: order.reduce<unknown>(
          (draft, { path, axis }) => applyOverride(draft, { path, value: values[axis] }),
          base,
        ),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { settings, draft: undefined, problem: error.message.replace(/^--set: /, '') };
    }
  });
}
