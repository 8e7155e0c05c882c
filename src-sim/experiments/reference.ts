/** The declarations in words, for command-line help and the reference page. */
import { type Fields, leavesOf } from '../declarations/parameters.ts';
import { formatSize, grouped } from '../text.ts';
import { CIRCUITS } from './bench/circuits.ts';
import { CATALOGUE } from './catalogue.ts';

export interface ParameterRow {
  /** The path that `--set` takes. */
  id: string;
  default: string;
  values: string;
  help: string;
}

function rowsOf(fields: Fields, prefix: string): ParameterRow[] {
  return leavesOf(fields, prefix).map(([id, parameter]) => {
    const { help } = parameter;
    if (parameter.kind === 'choice' || parameter.kind === 'subset') {
      const values = parameter.options.map(({ value }) => value).join(', ');
      const isChoice = parameter.kind === 'choice';
      return {
        id,
        help,
        default: [parameter.default].flat().join(', '),
        values: isChoice ? values : `any of ${values}`,
      };
    }
    const [show, unit] = parameter.kind === 'size' ? [formatSize, ''] : [grouped, parameter.unit];
    const range = `${show(parameter.min)} to ${show(parameter.max)} ${unit}`.trim();
    return {
      id,
      help,
      default: show(parameter.default),
      values: parameter.powerOfTwo ? `${range}, a power of two` : range,
    };
  });
}

/** A circuit's settings go under `bench`. */
export const circuitRows = (): (ParameterRow & { circuit: string })[] =>
  CIRCUITS.flatMap(({ id, parameters }) =>
    rowsOf(parameters, 'bench.').map((row) => ({ ...row, circuit: id })),
  );

export function parameterRows(): ParameterRow[] {
  return [
    ...rowsOf(CATALOGUE.machine, 'machine.'),
    ...rowsOf(CATALOGUE.run, ''),
    ...CATALOGUE.schemes.flatMap(({ id, parameters }) => rowsOf(parameters, `schemes.${id}.`)),
  ];
}
