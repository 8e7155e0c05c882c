/** Cells of transistors, and what can go wrong in one. */
import { quoted, readName } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import { type Network, solve, type Transistor, VDD, type Voltages } from './solver.ts';

export interface Cell {
  inputs: string[];
  outputs: string[];
  transistors: Transistor[];
  /** The gains of the inverter that drives each input. A short can overpower it. */
  driver: { n: number; p: number };
}

/** A missing transistor, an open contact and a floating gate all act as `stuck-open`. */
export const DEFECTS = ['stuck-on', 'stuck-open', 'drain-source', 'gate-drain', 'gate-source'] as const;

export const transistor =
  (type: Transistor['type'], gain: number) =>
  (name: string, gate: string, drain: string, source: string): Transistor => ({
    name,
    type,
    gate,
    drain,
    source,
    gain,
  });

/** Each is written as a transistor's name and a kind, such as `a1 stuck-on`. */
export const defectsOf = ({ transistors }: Cell): string[] =>
  transistors.flatMap(({ name }) => DEFECTS.map((kind) => `${name} ${kind}`));

/** In its usual spelling. */
export function readDefect({ transistors }: Cell, written: string): string {
  const [name, ...kind] = written.trim().split(/\s+/);
  const names = transistors.map((one) => one.name);
  if (kind.length === 0)
    throw new InputError(`expected a defect such as "${names[0]} stuck-on", found ${quoted(written)}`);
  return `${readName(name, names, 'transistor')} ${readName(kind.join('-'), DEFECTS, 'defect')}`;
}

function withDefect(network: Network, defect: string): Network {
  const { transistors, shorts = [] } = network;
  const [name, kind] = defect.split(' ');
  const struck = transistors.find((one) => one.name === name);
  if (!struck) return network;
  const { type, gate, drain, source } = struck;
  const gatedBy = (node: string): Network => ({
    transistors: transistors.map((one) => (one === struck ? { ...one, gate: node } : one)),
    shorts,
  });
  if (kind === 'stuck-on') return gatedBy(type === 'n' ? 'vdd' : 'ground');
  if (kind === 'stuck-open') return gatedBy(type === 'n' ? 'ground' : 'vdd');
  // A load's gate is tied to a rail by a wire of its own, which gives way to the other rail.
  if (kind === 'gate-source' && gate === 'ground') return gatedBy(source);
  const ends: [string, string] = [
    kind === 'drain-source' ? drain : gate,
    kind === 'gate-drain' ? drain : source,
  ];
  return { transistors, shorts: [...shorts, ends] };
}

/** Every node's voltage when input i is meant to be bit i of `pattern`. Commas part several defects. */
export function settle(cell: Cell, defect: string, pattern: number, held?: Voltages): Voltages {
  const drivers = cell.inputs.flatMap((input) => [
    transistor('n', cell.driver.n)('', `/${input}`, input, 'ground'),
    transistor('p', cell.driver.p)('', `/${input}`, input, 'vdd'),
  ]);
  const { transistors, shorts } = defect.split(', ').reduce<Network>(withDefect, cell);
  const driven = cell.inputs.map((input, bit) => [`/${input}`, (pattern >> bit) & 1 ? 0 : VDD]);
  return solve({ transistors: [...transistors, ...drivers], shorts }, Object.fromEntries(driven), held);
}
