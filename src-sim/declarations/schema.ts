/** Turns parameter declarations into zod schemas whose messages are fit to show. */
import * as z from 'zod/mini';
import { InputError } from '../errors.ts';
import { formatSize, grouped } from '../text.ts';
import type { Fields, NumberParameter, Parameter, Problem, Values } from './parameters.ts';
import { matchName, nearestName, quoted, readInteger, readName, readSize } from './spelling.ts';

export type Schema<T = unknown> = z.ZodMiniType<T>;
export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A mapping's value for a key, however that is spelt. */
export const valueAt = (written: unknown, key: string): unknown =>
  isMapping(written) ? (written[matchName(key, Object.keys(written)) ?? key] ?? undefined) : undefined;

type Complain = (message: string, ...path: Problem['path']) => void;

/** A value that `read` converts, or refuses by throwing an InputError or by complaining about a part of it. */
export function readWith<T>(read: (written: unknown, complain: Complain) => T): Schema<T> {
  return z.transform((written: unknown, context): T => {
    const complain: Complain = (message, ...path) => {
      context.issues.push({ code: 'custom', message, path, input: written });
    };
    try {
      return read(written, complain);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      complain(error.message);
      return z.NEVER;
    }
  });
}

/** What `refine` makes of a value that `schema` has accepted. It may complain about parts that do not go together. */
export function refined<A, B>(schema: Schema<A>, refine: (value: A, complain: Complain) => B): Schema<B> {
  return z.pipe(
    schema as Schema,
    readWith((value, complain) => refine(value as A, complain)),
  );
}

export function check<T>(schema: Schema<T>, written: unknown): { value?: T; problems: Problem[] } {
  const { data, error } = z.safeParse(schema, written);
  const issues = error?.issues ?? [];
  return {
    value: data,
    problems: issues.map(({ path, message }) => ({ path: path as Problem['path'], message })),
  };
}

/** A value whose schema depends on what was written, such as a scheme's settings on its id. */
export function chosenBy<T>(choose: (written: unknown) => [Schema<T>, unknown]): Schema<T> {
  return readWith((written, complain) => {
    const { value, problems } = check(...choose(written));
    for (const { message, path } of problems) complain(message, ...path);
    return value as T;
  });
}

/** A mapping with exactly these keys. A missing or empty value reaches its schema as undefined. */
export function mapping<S extends Record<string, Schema>>(
  shape: S,
): Schema<{ [K in keyof S]: z.output<S[K]> }> {
  const keys = Object.keys(shape);
  const tidied = readWith((written = {}, complain) => {
    if (!isMapping(written)) {
      throw new InputError(`expected settings such as { ${keys[0]}: ... }, found ${quoted(written)}`);
    }
    const values: Mapping = Object.fromEntries(keys.map((key) => [key, undefined]));
    // More keys than these are wrong whatever they are, and the first few say so.
    for (const [name, value] of Object.entries(written).slice(0, keys.length + 100)) {
      if (value === undefined) continue;
      const key = matchName(name, keys);
      if (/^\d+$/.test(name))
        complain(`a comma splits a number before ${quoted(name)}; write it without one`, name);
      else if (key === undefined) {
        complain(`unknown key ${quoted(name)}; the nearest known key is "${nearestName(name, keys)}"`, name);
      } else if (values[key] !== undefined) complain(`"${key}" is given twice; keep one`, name);
      else values[key] = value ?? undefined;
    }
    return values;
  });
  return z.pipe(tidied, z.object(shape)) as Schema<{ [K in keyof S]: z.output<S[K]> }>;
}

/** A list. One item may stand without brackets. */
export function list<T>(item: Schema<T>): Schema<T[]> {
  return z.pipe(
    readWith((written = []): unknown[] => (Array.isArray(written) ? written : [written])),
    z.array(item),
  );
}

export function optional<T>(read: (written: unknown) => T): Schema<T | undefined> {
  return readWith((written) => (written === undefined ? undefined : read(written)));
}

export function readText(written: unknown): string {
  if (['string', 'number', 'boolean'].includes(typeof written)) return String(written);
  throw new InputError(`expected text, found ${quoted(written)}`);
}

export function readNumberParameter(
  parameter: Pick<NumberParameter, 'kind' | 'min' | 'max' | 'powerOfTwo'>,
  written: unknown,
): number {
  const [read, show] = parameter.kind === 'size' ? [readSize, formatSize] : [readInteger, grouped];
  const value = read(written);
  if (value < parameter.min || value > parameter.max) {
    throw new InputError(
      `${show(value)} is out of range; use ${show(parameter.min)} to ${show(parameter.max)}`,
    );
  }
  const exponent = Math.log2(value);
  if (parameter.powerOfTwo && !Number.isInteger(exponent)) {
    const [below, above] = [Math.floor(exponent), Math.ceil(exponent)].map((power) => show(2 ** power));
    throw new InputError(`${show(value)} is not a power of two; use ${below} or ${above}`);
  }
  return value;
}

export function schemaOf(parameter: Parameter): Schema {
  if (parameter.kind === 'group') return mapping(shapeOf(parameter.fields));
  if (parameter.kind !== 'choice' && parameter.kind !== 'subset') {
    return readWith((written = parameter.default) => readNumberParameter(parameter, written));
  }
  const names = parameter.options.map((option) => option.value);
  return readWith((written = parameter.default) => {
    if (names.join() === 'on,off' && /^(true|false)$/i.test(String(written)))
      return /true/i.test(String(written)) ? 'on' : 'off';
    if (parameter.kind === 'choice') return readName(written, names, 'value');
    const chosen = [written].flat().map((name) => readName(name, names, 'value'));
    if (chosen.length === 0) throw new InputError('choose at least one');
    return names.filter((name) => chosen.includes(name));
  });
}

export function shapeOf<F extends Fields>(fields: F): { [K in keyof F]: Schema<Values<F>[K]> } {
  const entries = Object.entries(fields).map(([key, parameter]) => [key, schemaOf(parameter)]);
  return Object.fromEntries(entries) as ReturnType<typeof shapeOf<F>>;
}
