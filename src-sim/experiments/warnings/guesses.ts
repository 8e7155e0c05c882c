/** Values that an experiment file may hold, but that its writer may have meant otherwise than they are read. */
import type { Problem, Remedy } from '../../declarations/parameters.ts';
import { isMapping, valueAt } from '../../declarations/schema.ts';
import { shareAsText } from '../campaign/labels.ts';
import { MARGINS } from '../campaign/settings.ts';
import type { Experiment } from '../experiment.ts';
import { describeAt, isSamePath, keysOf, labelAt, settingAt } from '../setting-paths.ts';
import { listedAxes, sweptAxes, textOf } from '../sweep.ts';

type Path = Problem['path'];

function emptyPaths(written: unknown, path: Path): Path[] {
  if (written === null) return [path];
  if (Array.isArray(written)) return written.flatMap((item, index) => emptyPaths(item, [...path, index]));
  return Object.entries(isMapping(written) ? written : {}).flatMap(([key, value]) =>
    emptyPaths(value, [...path, key]),
  );
}

/** `cores: null`, or `cores:` with nothing after it, is read as if the key were absent. */
export function emptyValues(written: unknown, resolved: unknown): Problem[] {
  const axes = sweptAxes(written);
  const swept = axes
    .filter(([, values]) => values.includes(null))
    .map(([axis]) => ({
      path: ['sweep', axis],
      message: `${labelAt(keysOf(axis))} is swept over an empty value, which is read as if the setting were left out`,
    }));
  // `resolved` is then only one of several machines.
  const isPresetSwept = axes.some(([axis]) => isSamePath(keysOf(axis), ['preset']));
  const fixed = emptyPaths(written, []).flatMap((path): Problem[] => {
    const taken = settingAt(resolved, path);
    const isInSweep = path.length > 1 && isSamePath(path.slice(0, 1), ['sweep']);
    const isSwept = axes.some(([axis]) => isSamePath(keysOf(axis), path));
    // An empty list or name is just what was written.
    const isAsWritten = (Array.isArray(taken) && taken.length === 0) || isSamePath(path, ['name']);
    if (isInSweep || isSwept || isAsWritten) return [];
    const reading =
      taken === undefined || isPresetSwept
        ? 'it is read as if it were left out'
        : [taken].flat().some(isMapping)
          ? 'its defaults apply'
          : `it is taken as ${describeAt(path, taken)}`;
    return [{ path, message: `${labelAt(path)} has no value, so ${reading}; give one, or remove the key` }];
  });
  return [...fixed, ...swept];
}

export const repeatedAxes = (written: unknown): Problem[] =>
  listedAxes(written).unused.map(([axis, values]) => ({
    path: ['sweep', axis],
    message: `${labelAt(keysOf(axis))} is swept twice, so its earlier list (${values.map(textOf).join(', ')}) is not used; keep one list of values`,
  }));

/** The percentages that a bare margin may stand for, the one that is taken first. Empty if it is clear. */
function readingsOf(written: unknown): string[] {
  const number = typeof written === 'string' || typeof written === 'number' ? Number(written) : NaN;
  // A resolved experiment holds its margin as a number, and that is always a fraction.
  if (typeof written === 'number' && number <= MARGINS.most) return [];
  if (!(number / 100 >= MARGINS.least && number < 1)) return [];
  const [asFraction, asPercentage] = [number, number / 100].map(shareAsText);
  return number > MARGINS.most ? [asPercentage, asFraction] : [asFraction, asPercentage];
}

function ambiguity(
  key: string,
  path: Path,
  written: unknown,
  replace: (text: string) => unknown,
  isRefused: boolean,
): Problem[] {
  const readings = readingsOf(written);
  if (readings.length === 0) return [];
  const remedies = readings
    .filter((text) => parseFloat(text) <= 100 * MARGINS.most)
    .map((text): Remedy => ({ label: `Use ${text}`, changes: [{ path, value: replace(text) }] }));
  const taken = isRefused ? '' : `, and is read as ${readings[0]}`;
  const message = `a ${key} of "${written}" could mean ${readings.join(' or ')}${taken}; write it with a % sign`;
  return [{ path, message, remedies }];
}

/** A bare `0.2` is read as 20%, and a bare `0.5` as 0.5%. `isRefused` words each as an error, not as a warning. */
export function ambiguousMargins(written: unknown, isRefused = false): Problem[] {
  // A precision has the same upper limit as a margin, so it is read in the same way.
  return ['margin', 'precision'].flatMap((key) => {
    const fixed = valueAt(valueAt(written, 'campaign'), key);
    const [axis, values] =
      sweptAxes(written).find(([path]) => isSamePath(keysOf(path), ['campaign', key])) ?? [];
    if (!axis || !values) return ambiguity(key, ['campaign', key], fixed, (text) => text, isRefused);
    return values.flatMap((value, index) =>
      ambiguity(key, ['sweep', axis], value, (text) => values.with(index, text), isRefused),
    );
  });
}

/** A program that opens an input file by its bare name gets the first that has that name. */
export function hiddenFiles({ workload }: Experiment): Problem[] {
  const files = 'files' in workload ? [...new Set(workload.files)] : [];
  const byName = Map.groupBy(files, (path) => path.replace(/^.*[/\\]/, ''));
  return [...byName]
    .filter(([name, paths]) => paths.length > 1 && !paths.includes(name))
    .map(([name, paths]) => {
      const path = ['workload', 'files'];
      const value = files.filter((file) => !paths.slice(0, -1).includes(file));
      return {
        path,
        message: `${paths.length} input files are named ${name}, and by that name the program opens only the first`,
        remedies: [{ label: `Keep only the last ${name}`, changes: [{ path, value }] }],
      };
    });
}
