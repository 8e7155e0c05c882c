/**
 * Parameters are declared once, as plain data. Validation, forms, command-line help and the reference page are
 * all generated from these declarations.
 */

interface Described {
  label: string;
  /** One sentence. */
  help: string;
  /** Forms fold it away. */
  advanced?: boolean;
  /** It matters only while the machine setting at `path`, such as `core.model`, has another value than `isNot`. */
  when?: { path: string; isNot: string | number };
}

export interface NumberParameter extends Described {
  /** A size is a byte count that people write as `32 KiB`. */
  kind: 'integer' | 'size';
  unit: string;
  min: number;
  max: number;
  default: number;
  powerOfTwo?: boolean;
  /** Where 0 leaves a part out: the value that switching the part on gives. */
  whenOn?: number;
}

export interface Option<T extends string = string> {
  value: T;
  label: string;
}

export interface ChoiceParameter<T extends string = string> extends Described {
  kind: 'choice';
  options: readonly Option<T>[];
  default: T;
}

/** Any non-empty subset of the options. */
export interface SubsetParameter<T extends string = string> extends Described {
  kind: 'subset';
  options: readonly Option<T>[];
  default: readonly T[];
}

export interface Group<F extends Fields = Fields> extends Described {
  kind: 'group';
  fields: F;
}

export type Parameter = NumberParameter | ChoiceParameter | SubsetParameter | Group;
export interface Fields {
  [key: string]: Parameter;
}

export type ValueOf<P> = P extends NumberParameter
  ? number
  : P extends ChoiceParameter<infer T>
    ? T
    : P extends SubsetParameter<infer T>
      ? T[]
      : P extends Group<infer F>
        ? Values<F>
        : never;
export type Values<F> = { [K in keyof F]: ValueOf<F[K]> };

/** One way to deal with a problem, which a screen offers as a button. */
export interface Remedy {
  /** Such as `Set Jitter to 10 cycles`. */
  label: string;
  /** A change without a value removes the setting. */
  changes: { path: Problem['path']; value?: unknown }[];
}

/** What is wrong with a setting, and where: `path` leads from the root of the experiment. */
export interface Problem {
  path: (string | number)[];
  message: string;
  /** Settings that would put it right, by their dotted paths from the root of the experiment. */
  fix?: Record<string, string | number | string[]>;
  /** Where the person has to choose. */
  remedies?: Remedy[];
}

export function integer(declaration: Omit<NumberParameter, 'kind'>): NumberParameter {
  return { kind: 'integer', ...declaration };
}

export function cycles(declaration: Omit<NumberParameter, 'kind' | 'unit' | 'max'>): NumberParameter {
  return integer({ unit: 'cycles', max: 10_000, ...declaration });
}

/** A number of cycles that forms fold away. */
export function latency(
  label: string,
  value: number,
  help: string,
  more: Partial<NumberParameter> = {},
): NumberParameter {
  return cycles({ label, default: value, min: 1, help, advanced: true, ...more });
}

export function size(declaration: Omit<NumberParameter, 'kind' | 'unit'>): NumberParameter {
  return { kind: 'size', unit: 'bytes', ...declaration };
}

function optionsOf<T extends string>(labels: Record<T, string>): Option<T>[] {
  return (Object.keys(labels) as T[]).map((value) => ({ value, label: labels[value] }));
}

export function choice<T extends string>(
  declaration: Described & { options: Record<T, string>; default: NoInfer<T> },
): ChoiceParameter<T> {
  return { kind: 'choice', ...declaration, options: optionsOf(declaration.options) };
}

export function toggle(
  label: string,
  value: 'on' | 'off',
  help: string,
  advanced = false,
): ChoiceParameter<'on' | 'off'> {
  return choice({ label, help, advanced, options: { on: 'On', off: 'Off' }, default: value });
}

/** A length of time that may run to a whole program. */
export function period(
  label: string,
  value: number,
  help: string,
  more: Partial<NumberParameter> = {},
): NumberParameter {
  return integer({ label, unit: 'cycles', min: 1, max: 1e12, default: value, help, ...more });
}

export function subset<T extends string>(
  declaration: Described & { options: Record<T, string>; default: readonly NoInfer<T>[] },
): SubsetParameter<T> {
  return { kind: 'subset', ...declaration, options: optionsOf(declaration.options) };
}

export function group<F extends Fields>(described: Described, fields: F): Group<F> {
  return { kind: 'group', ...described, fields };
}

/** Every parameter below `fields` that holds a value, with its dotted path. */
export function leavesOf(fields: Fields, prefix = ''): [string, Exclude<Parameter, Group>][] {
  return Object.entries(fields).flatMap(([key, parameter]): ReturnType<typeof leavesOf> =>
    parameter.kind === 'group' ? leavesOf(parameter.fields, `${prefix}${key}.`) : [[prefix + key, parameter]],
  );
}
