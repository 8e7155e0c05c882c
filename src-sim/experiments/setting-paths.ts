/** An experiment's settings by their paths, as a sweep or `--set` spells them, and by the labels that forms give them. */
import { declarationsAlong, describeValue, labelAlong } from '../declarations/labels.ts';
import { type Fields, group, type Parameter, type Problem, type Remedy } from '../declarations/parameters.ts';
import { isMapping, valueAt } from '../declarations/schema.ts';
import { matchName } from '../declarations/spelling.ts';
import { MACHINE_PARAMETERS } from '../machine/parameters.ts';
import { SCHEMES } from '../schemes/catalogue.ts';
import { CAMPAIGN_LABELS } from './campaign/labels.ts';
import { pathText, RUN_PARAMETERS } from './experiment.ts';

type Path = Problem['path'];

const FIELDS: Fields = {
  machine: group({ label: 'Machine', help: '' }, MACHINE_PARAMETERS),
  schemes: group(
    { label: 'Protection', help: '' },
    Object.fromEntries(
      SCHEMES.map(({ id, title, summary, parameters }) => [
        id,
        group({ label: title, help: summary }, parameters),
      ]),
    ),
  ),
  ...RUN_PARAMETERS,
};

const UNDECLARED: Record<string, string> = {
  preset: 'Preset',
  workload: 'Program',
  'workload.name': 'Program',
  'workload.size': 'Program size',
  'workload.harts': 'Harts',
  campaign: 'Campaign',
  sweep: 'Sweep',
  ...Object.fromEntries(
    Object.entries(CAMPAIGN_LABELS).map(([key, label]) => [`campaign.${key}`, `Campaign › ${label}`]),
  ),
};

/** The keys of `machine.l1d.size` or `faults[0].bit`. */
export const keysOf = (path: string): string[] => path.match(/[^.[\]\s]+/g) ?? [path];

/** Whether a path is that of `outer` or of something within it, however each is spelt. */
export const liesWithin = (path: Path, outer: Path): boolean =>
  outer.length <= path.length && outer.every((key, i) => matchName(String(key), [String(path[i])]));

export const isSamePath = (one: Path, other: Path): boolean =>
  one.length === other.length && liesWithin(one, other);

/** What an experiment, written or resolved, has at a path. An item of a list is named by its number or its id. */
export function settingAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>((held, key) => {
    if (!Array.isArray(held)) return valueAt(held, String(key));
    if (/^\d+$/.test(String(key))) return held[Number(key)];
    return held.find((item) => isMapping(item) && matchName(String(key), [String(item.id)]));
  }, root);
}

/** The dotted path with each declared key in its usual spelling. */
export function usualPath(path: Path): string {
  const undeclared = matchName(path.join('.'), Object.keys(UNDECLARED));
  if (undeclared) return undeclared;
  let fields = FIELDS;
  const keys = path.map((written) => {
    const key = matchName(String(written), Object.keys(fields));
    const parameter = key === undefined ? undefined : fields[key];
    fields = parameter?.kind === 'group' ? parameter.fields : {};
    return key ?? written;
  });
  return keys.join('.');
}

export const declarationsAt = (path: Path): Parameter[] => declarationsAlong(FIELDS, usualPath(path));

/** Such as `L1 data cache › Size`. A setting that has no label goes by its path. */
export function labelAt(path: Path): string {
  const chain = declarationsAt(path);
  if (chain.length > 0) return labelAlong(chain.slice(-2)).replace(/^Machine › /, '');
  if (path.length === 3 && liesWithin(path, ['faults'])) return `Fault ${Number(path[1]) + 1} › ${path[2]}`;
  const usual = usualPath(path);
  return Object.hasOwn(UNDECLARED, usual) ? UNDECLARED[usual] : pathText(path);
}

/** A setting's value with its unit, or by the label of its option. */
export function describeAt(path: Path, value: unknown): string {
  const leaf = declarationsAt(path).at(-1);
  return leaf && leaf.kind !== 'group' ? describeValue(leaf, value) : [value].flat().join(', ');
}

/** The remedy that gives one setting a value. */
export const setting = (path: Path, value: string | number): Remedy => ({
  label: `Set ${labelAt(path)} to ${describeAt(path, value)}`,
  changes: [{ path, value }],
});
