/** Reads the ISCAS `.bench` format. A flip-flop is cut into an input and an output, as in a full-scan test. */
import { nearestName, quoted } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { grouped, listed, plural } from '../text.ts';
import { constantNets } from './builder.ts';
import { type Block, type Bus, Gate, type Net, Netlist } from './netlist.ts';
import { transistorsOf } from './transistors/cells.ts';
import { tree } from './words.ts';

export const BENCH_LIMITS = { bytes: 4 << 20, signals: 50_000, connections: 150_000, fanIn: 256, name: 100 };

/** The diagram's blocks are bands of logic levels. */
const MOST_BANDS = 7;
const NAME = /^[!-~]+$/;
// prettier-ignore
const KINDS = new Map<string, [last: Gate, inner?: Gate]>([
  ['AND', [Gate.And, Gate.And]], ['NAND', [Gate.Nand, Gate.And]], ['OR', [Gate.Or, Gate.Or]], ['NOR', [Gate.Nor, Gate.Or]],
  ['XOR', [Gate.Xor, Gate.Xor]], ['XNOR', [Gate.Xnor, Gate.Xor]], ['NOT', [Gate.Not]], ['INV', [Gate.Not]],
  ['BUF', [Gate.Buffer]], ['BUFF', [Gate.Buffer]], ['DFF', [Gate.Input]],
]);

interface Signal {
  name: string;
  line: number;
  kind: Gate;
  inner?: Gate;
  operands: string[];
}

type Refuse = (line: number, message: string) => never;

function parse(text: string, refuse: Refuse): { signals: Map<string, Signal>; outputs: Map<string, number> } {
  const signals = new Map<string, Signal>();
  const outputs = new Map<string, number>();
  let connections = 0;
  text.split(/\r\n?|\n/).forEach((whole, index) => {
    const line = index + 1;
    const statement = whole.split('#', 1)[0].trim();
    if (statement === '') return;
    const [, target, word, list] = /^(?:([^=(),]*)=)?([^=(),]*)\(([^=()]*)\)\s*;?$/.exec(statement) ?? [];
    if (list === undefined)
      refuse(
        line,
        `expected INPUT(a), OUTPUT(y) or a gate such as y = NAND(a, b), found ${quoted(statement)}`,
      );
    const nameOf = (written: string): string => {
      const name = written.trim();
      if (NAME.test(name) && name.length <= BENCH_LIMITS.name) return name;
      const rule = `up to ${BENCH_LIMITS.name} ASCII characters, without spaces`;
      return refuse(
        line,
        `${name ? `${quoted(name)} is not a name` : 'a name is missing'}; a name has ${rule}`,
      );
    };
    const define = (signal: Signal): void => {
      const earlier = signals.get(signal.name);
      if (earlier)
        refuse(line, `${quoted(signal.name)} is already driven on line ${earlier.line}; rename one`);
      if (signals.set(signal.name, signal).size > BENCH_LIMITS.signals)
        refuse(line, `the limit is ${grouped(BENCH_LIMITS.signals)} inputs and gates`);
    };
    const type = word.trim().toUpperCase();
    const operands = list.split(',', BENCH_LIMITS.fanIn + 1).map(nameOf);
    if (operands.length > BENCH_LIMITS.fanIn)
      refuse(line, `the limit is ${BENCH_LIMITS.fanIn} names on a line`);
    if ((connections += operands.length) > BENCH_LIMITS.connections)
      refuse(line, `the limit is ${grouped(BENCH_LIMITS.connections)} connections`);
    if (target === undefined) {
      if (type === 'INPUT')
        operands.forEach((name) => define({ name, line, kind: Gate.Input, operands: [] }));
      else if (type === 'OUTPUT') operands.forEach((name) => outputs.set(name, line));
      else refuse(line, `expected INPUT, OUTPUT or a name and "=" before the bracket, found ${quoted(word)}`);
      return;
    }
    const [kind, inner] =
      KINDS.get(type) ??
      refuse(line, `unknown gate ${quoted(word.trim())}; use ${listed([...KINDS.keys()])}`);
    if (operands.length > 1 !== (inner !== undefined))
      refuse(
        line,
        `${type} takes ${inner ? 'two or more inputs' : 'one input'}, and this has ${operands.length}`,
      );
    if (kind === Gate.Input) outputs.set(operands[0], line);
    define({ name: nameOf(target), line, kind, inner, operands: kind === Gate.Input ? [] : operands });
  });
  return { signals, outputs };
}

/** Each signal's logic level, in an order in which every gate follows its inputs. */
function levelsOf(
  signals: Map<string, Signal>,
  readers: Map<string, Signal[]>,
  refuse: Refuse,
): Map<Signal, number> {
  const waiting = new Map([...signals.values()].map((signal) => [signal, signal.operands.length]));
  const levels = new Map([...waiting].filter(([, count]) => count === 0));
  for (const [signal, level] of levels) {
    for (const reader of readers.get(signal.name) ?? []) {
      const left = (waiting.get(reader) ?? 0) - 1;
      waiting.set(reader, left);
      if (left === 0) levels.set(reader, level + 1);
    }
  }
  const isStuck = (signal?: Signal): boolean => signal !== undefined && !levels.has(signal);
  const path = new Set<Signal>();
  let signal = [...signals.values()].find(isStuck);
  while (signal && !path.has(signal)) {
    path.add(signal);
    signal = signal.operands.map((name) => signals.get(name)).find(isStuck);
  }
  if (!signal) return levels;
  const loop = [...path].slice([...path].indexOf(signal) + 1).map(({ name }) => name);
  const through =
    loop.length > 0 ? ` through ${loop.slice(0, 8).join(', ')}${loop.length > 8 ? ' and more' : ''}` : '';
  return refuse(
    signal.line,
    `${quoted(signal.name)} depends on itself${through}; break the loop, or put a DFF in it`,
  );
}

function bandsOf(depth: number): Block[] {
  const span = Math.ceil(depth / MOST_BANDS) || 1;
  return Array.from({ length: Math.ceil(depth / span) + 1 }, (_, column) => {
    const [first, last] = [(column - 1) * span + 1, Math.min(depth, column * span)];
    const title = column === 0 ? 'Inputs' : first === last ? `Level ${last}` : `Levels ${first} to ${last}`;
    return {
      id: column === 0 ? 'inputs' : `level${first}`,
      title,
      part: column === 0 ? 'inputs' : 'logic',
      column,
    };
  });
}

/** Where a signal fans out, each branch is a net of its own, named as `stem=reader`. `file` is for messages. */
export function readBench(text: string, file: string): Netlist {
  const refuse: Refuse = (line, message) => {
    throw new InputError(`${file}, line ${line}: ${message}`);
  };
  const { signals, outputs } = parse(text, refuse);
  if (signals.size === 0 || outputs.size === 0)
    throw new InputError(
      `${file} has ${plural(signals.size, 'signal')} and no circuit; it needs INPUT and OUTPUT lines`,
    );
  const readers = new Map([...signals.keys()].map((name): [string, Signal[]] => [name, []]));
  const readersOf = (name: string, line: number): Signal[] =>
    readers.get(name) ??
    refuse(
      line,
      `nothing drives ${quoted(name)}; the nearest name is "${nearestName(name, [...signals.keys()])}"`,
    );
  for (const signal of signals.values())
    for (const name of signal.operands) readersOf(name, signal.line).push(signal);
  for (const [name, line] of outputs) readersOf(name, line);
  const levels = levelsOf(signals, readers, refuse);
  const depth = [...levels.values()].reduce((most, level) => Math.max(most, level));
  const nets = constantNets();
  const numbers = new Map<string, number>();
  const add = (net: Net): number => nets.push(net) - 1;
  const branch = (stem: string, reader: string, block: number): number => {
    const net = numbers.get(stem) ?? NaN;
    const fansOut = readersOf(stem, 0).length + Number(outputs.has(stem)) > 1;
    return fansOut
      ? add({ kind: Gate.Wire, inputs: [net], name: `${stem}=${reader}`, block, transistors: 0 })
      : net;
  };
  for (const [{ name, kind, inner = kind, operands }, level] of levels) {
    const block = Math.ceil(level / (Math.ceil(depth / MOST_BANDS) || 1));
    const pins = operands.map((stem, i) =>
      branch(stem, operands.indexOf(stem) < i ? `${name}=${i}` : name, block),
    );
    const join = (...inputs: number[]): number =>
      add({ kind: inner, inputs, name: `${name},${nets.length}`, block: -1, transistors: 0 });
    const inputs = pins.length > 2 ? [tree(pins.slice(0, -1), join), ...pins.slice(-1)] : pins;
    const further = Math.max(0, pins.length - 2) * (inner === Gate.Xor ? transistorsOf(Gate.Xor) : 2);
    numbers.set(name, add({ kind, inputs, name, block, transistors: transistorsOf(kind) + further }));
  }
  const inputs = [...signals.values()].filter(({ kind }) => kind === Gate.Input);
  const blockOf = (name: string): number => nets[numbers.get(name) ?? NaN].block;
  const results = new Map<string, Bus>(
    [...outputs.keys()].map((name) => [name, [branch(name, '', blockOf(name))]]),
  );
  return new Netlist(
    file.replace(/^.*[/\\]|\.[^.]*$/g, '').replace(/\W/g, '_') || 'circuit',
    nets,
    bandsOf(depth),
    new Map(inputs.map(({ name }) => [name, [numbers.get(name) ?? NaN]])),
    results,
  );
}
