/** A closed-form model, declared once. The Models screen makes its form, figures and plots from this. */
import type { Group, NumberParameter, Parameter, Problem, ValueOf } from '../declarations/parameters.ts';
import { check, mapping, readText, readWith, type Schema, schemaOf } from '../declarations/schema.ts';
import { quoted, readReal } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';

export interface RealParameter extends Omit<NumberParameter, 'kind' | 'powerOfTwo'> {
  kind: 'real';
}

export type ModelParameters = Record<string, Exclude<Parameter, Group> | RealParameter>;
export type ModelValues<P> = { [K in keyof P]: P[K] extends RealParameter ? number : ValueOf<P[K]> };

export interface PlotAxis {
  /** With its unit. */
  label: string;
  isLog?: boolean;
}

export interface Plot {
  title: string;
  x: PlotAxis;
  y: PlotAxis;
  series: { label: string; points: { x: number; y: number }[] }[];
  /** Where along x the values in the form lie. */
  mark?: number;
}

export interface Calculation {
  /** Each is shown to three significant digits, or with `decimals` to that many places; a percentage near 0 or 100 gets more. */
  figures: { label: string; value: number; unit: string; decimals?: number }[];
  plots: Plot[];
}

export interface Calculator<P extends ModelParameters = ModelParameters> {
  id: string;
  title: string;
  summary: string;
  /** What the model takes for granted. */
  assumptions: string;
  citation: string;
  parameters: P;
  /** Throws an InputError for values that do not go together. */
  calculate(values: ModelValues<P>): Calculation;
}

export const real = (declaration: Omit<RealParameter, 'kind'>): RealParameter => ({
  kind: 'real',
  ...declaration,
});

/** Types `calculate` by the parameters. */
export const calculator = <P extends ModelParameters>(declaration: Calculator<P>): Calculator =>
  declaration as unknown as Calculator;

export const curve = (label: string, xs: number[], f: (x: number) => number): Plot['series'][number] => ({
  label,
  points: xs.map((x) => ({ x, y: f(x) })),
});

/** Points from `from` to `to`, evenly spaced on a logarithmic axis. */
export const logSpaced = (from: number, to: number, count = 61): number[] =>
  Array.from({ length: count }, (_, i) => (i === count - 1 ? to : from * (to / from) ** (i / (count - 1))));

function realSchema({ min, max, default: usual }: RealParameter): Schema {
  return readWith((written = usual) => {
    const text = readText(written).trim();
    const value = readReal(text);
    if (Number.isNaN(value))
      throw new InputError(
        `expected a number such as ${usual}, with a point for any decimals, found ${quoted(written)}`,
      );
    if (value >= min && value <= max) return value;
    throw new InputError(`${text} is out of range; use ${min} to ${max}`);
  });
}

/** Checks what was written, fills in the defaults, and calculates. */
export function evaluate(
  model: Calculator,
  written: unknown,
): { problems: Problem[]; calculation?: Calculation } {
  const shape = Object.entries(model.parameters).map(([key, parameter]): [string, Schema] => [
    key,
    parameter.kind === 'real' ? realSchema(parameter) : schemaOf(parameter),
  ]);
  const { value, problems } = check(mapping(Object.fromEntries(shape)), written);
  if (!value) return { problems };
  try {
    return { problems, calculation: model.calculate(value as ModelValues<ModelParameters>) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problems: [{ path: [], message: error.message }] };
  }
}
