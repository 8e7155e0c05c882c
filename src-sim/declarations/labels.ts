/** Declared settings and their values in the words that forms and messages use. */
import { InputError } from '../errors.ts';
import { formatSize, grouped } from '../text.ts';
import type { Fields, Group, NumberParameter, Parameter } from './parameters.ts';
import { readInteger, readSize } from './spelling.ts';

export type Leaf = Exclude<Parameter, Group>;

/** The declarations along a dotted path, outermost first. Empty if nothing is declared there. */
export function declarationsAlong(fields: Fields, path: string): Parameter[] {
  const chain: Parameter[] = [];
  for (const key of path.split('.')) {
    const outer = chain.at(-1);
    const within = outer ? (outer.kind === 'group' ? outer.fields : {}) : fields;
    if (!Object.hasOwn(within, key)) return [];
    chain.push(within[key]);
  }
  return chain;
}

export const labelAlong = (chain: Parameter[]): string => chain.map(({ label }) => label).join(' › ');

/** The number that a typed value stands for, in any spelling that a file may have. Undefined if it is none. */
export function numberOf(kind: NumberParameter['kind'], written: unknown): number | undefined {
  try {
    return kind === 'size' ? readSize(written) : readInteger(written);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const singular = (unit: string): string =>
  unit.replace(/^(\w{3,}?)(ies|(?<=s|ch)es|s)$/, (_, stem: string, ending) =>
    ending === 'ies' ? `${stem}y` : stem,
  );

/** A value as a person would say it, with its unit. */
export function describeValue(parameter: Leaf, value: unknown): string {
  if ('options' in parameter) {
    const labelOf = (item: unknown): string =>
      parameter.options.find((option) => option.value === String(item))?.label ?? String(item);
    return [value].flat().map(labelOf).join(', ');
  }
  const number = numberOf(parameter.kind, value);
  if (number === undefined) return String(value);
  if (parameter.kind === 'size') return formatSize(number);
  return `${grouped(number)} ${number === 1 ? singular(parameter.unit) : parameter.unit}`.trim();
}

/** The machine setting whose value leaves a parameter without effect. */
export interface Idleness {
  /** Its dotted path within the machine. */
  path: string;
  /** Such as `Core › Model is In-order`. */
  reason: string;
}

/** Undefined if the parameter's `when` is met. `valueOf` gives a machine setting by its dotted path, if it is set. */
export function idlenessOf(
  machine: Fields,
  { when }: Parameter,
  valueOf: (path: string) => unknown,
): Idleness | undefined {
  if (!when) return undefined;
  const chain = declarationsAlong(machine, when.path);
  const deciding = chain[chain.length - 1] as Leaf;
  const value = valueOf(when.path) ?? deciding.default;
  if (('options' in deciding ? value : numberOf(deciding.kind, value)) !== when.isNot)
    return chain.map((outer) => idlenessOf(machine, outer, valueOf)).find(Boolean);
  const reason =
    when.isNot === 0
      ? `${chain[0].label} is off`
      : `${labelAlong(chain)} is ${describeValue(deciding, when.isNot)}`;
  return { path: when.path, reason };
}
