/** Reads and writes nested settings, of which a draft holds only those that were touched. */
import {
  type Fields,
  type Group,
  leavesOf,
  type Parameter,
  type Problem,
} from '../../src-sim/declarations/parameters.ts';
import { formatSize } from '../../src-sim/text.ts';
import { quantity } from '../format.ts';

export type Path = Problem['path'];
export type Settings = Record<string, unknown>;
export type Leaf = Exclude<Parameter, Group>;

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

/** A value as a person would say it, with its unit. */
export function describeValue(parameter: Leaf, value: unknown): string {
  if ('options' in parameter) {
    const labelOf = (item: unknown): string =>
      parameter.options.find((option) => option.value === String(item))?.label ?? String(item);
    return [value].flat().map(labelOf).join(', ');
  }
  if (!/^\d+$/.test(String(value))) return String(value);
  return parameter.kind === 'size' ? formatSize(Number(value)) : quantity(Number(value), parameter.unit);
}

/** The settings that are not at their defaults, by dotted path. */
export function departures(fields: Fields, settings: unknown): { path: string; text: string }[] {
  return leavesOf(fields).flatMap(([path, parameter]) => {
    const text = describeValue(parameter, valueAt(settings, path.split('.')) ?? parameter.default);
    return text === describeValue(parameter, parameter.default) ? [] : [{ path, text }];
  });
}

/** The declarations along a path, outermost first. Empty if nothing is declared there. */
export function declarationsAlong(fields: Fields, path: string): Parameter[] {
  const chain: Parameter[] = [];
  for (const key of path.split('.')) {
    const outer = chain.at(-1);
    const parameter = outer ? outer.kind === 'group' && outer.fields[key] : fields[key];
    if (!parameter) return [];
    chain.push(parameter);
  }
  return chain;
}

export const labelAlong = (chain: Parameter[]): string => chain.map(({ label }) => label).join(' › ');
