/** Reads and writes nested settings, of which a draft holds only those that were touched. */
import { describeValue } from '../../src-sim/declarations/labels.ts';
import { type Fields, leavesOf, type Problem } from '../../src-sim/declarations/parameters.ts';

export {
  declarationsAlong,
  describeValue,
  labelAlong,
  type Leaf,
} from '../../src-sim/declarations/labels.ts';

export type Path = Problem['path'];
export type Settings = Record<string, unknown>;

/** What a generated form edits. */
export interface FormModel {
  get(path: Path): unknown;
  set(path: Path, value: unknown): void;
  /** The first problem at that path or below it. */
  problemAt(path: Path): string | undefined;
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Settings | undefined)?.[key], root);
}

export function setValueAt(root: Settings, [key, ...rest]: Path, value: unknown): void {
  if (rest.length === 0) return void (root[key] = value);
  root[key] ??= {};
  setValueAt(root[key] as Settings, rest, value);
}

export const isWithin = (path: Path, outer: Path): boolean => outer.every((key, i) => path[i] === key);

/** The settings that are not at their defaults, by dotted path. */
export function departures(fields: Fields, settings: unknown): { path: string; text: string }[] {
  return leavesOf(fields).flatMap(([path, parameter]) => {
    const text = describeValue(parameter, valueAt(settings, path.split('.')) ?? parameter.default);
    return text === describeValue(parameter, parameter.default) ? [] : [{ path, text }];
  });
}
