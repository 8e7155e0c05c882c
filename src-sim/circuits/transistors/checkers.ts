/** Luo's totally self-checking checkers for codes with exactly one 0 (chapter 6). The thesis gives no gains. */
import { memoised } from '../netlist.ts';
import { type Cell, settle, transistor } from './defects.ts';
import { type Level, levelOf, type Transistor } from './solver.ts';

const [pass, pull, cross, drive] = [16, 3, 2, 8].map((gain) => transistor('n', gain));
const weak = transistor('p', 1);
const load = (name: string, node: string): Transistor => weak(name, 'ground', node, 'vdd');
const DRIVER = { n: 8, p: 1 };

const inverter = (number: number, from: string, to: string): Transistor[] => [
  drive(`n${number}`, from, to, 'ground'),
  weak(`p${number}`, from, to, 'vdd'),
];

/**
 * Pulls `top` down if either input is high. It takes a branch's own transistor and its cross-coupled one together to do
 * that, so a fault in one of the parallel branches shows.
 */
function either(top: string, [a, b]: string[], number: number): Transistor[] {
  return [
    pass(`${a}1`, a, top, `n${a}`),
    pass(`${b}1`, b, top, `n${b}`),
    pull(`${a}2`, a, `n${a}`, 'ground'),
    pull(`${b}2`, b, `n${b}`, 'ground'),
    cross(`t${number}`, `n${a}`, `n${b}`, 'ground'),
    cross(`t${number + 1}`, `n${b}`, `n${a}`, 'ground'),
    load(`l${number}`, `n${b}`),
    load(`l${number + 1}`, `n${a}`),
  ];
}

/** f1 = C(A + B) and f2 = AB. */
const TWO_OF_THREE = [
  pass('c1', 'c', 'nf', 'x'),
  ...either('x', ['a', 'b'], 1),
  pass('a3', 'a', 'ny', 'y'),
  pass('b3', 'b', 'y', 'ground'),
  load('l3', 'nf'),
  load('l4', 'ny'),
];

/** f1 = CD(A + B) and f2 = AB(C + D). */
const THREE_OF_FOUR = [
  pass('c3', 'c', 'nf', 'w'),
  pass('d3', 'd', 'w', 'x'),
  ...either('x', ['a', 'b'], 1),
  pass('a3', 'a', 'ny', 'y'),
  pass('b3', 'b', 'y', 'z'),
  ...either('z', ['c', 'd'], 3),
  load('l5', 'nf'),
  load('l6', 'ny'),
];

/** Inverters on the inputs make it a checker for exactly one 1. */
export const checkerCell = memoised(([size, inverted]: [size: number, inverted: boolean[]]): Cell => {
  const pins = ['a', 'b', 'c', 'd'].slice(0, size);
  const transistors = [
    ...(size === 3 ? TWO_OF_THREE : THREE_OF_FOUR),
    ...inverter(1, 'nf', 'f1'),
    ...inverter(2, 'ny', 'f2'),
    ...pins.flatMap((pin, i) => (inverted[i] ? inverter(3 + i, `in-${pin}`, pin) : [])),
  ];
  const inputs = pins.map((pin, i) => (inverted[i] ? `in-${pin}` : pin));
  return { inputs, outputs: ['f1', 'f2'], transistors, driver: DRIVER };
});

export interface CheckerNode {
  shape: Parameters<typeof checkerCell>[0];
  /** Lines are numbered from the checker's inputs on, two more for each node. */
  from: number[];
  level: number;
}

/** Each level's outputs, with the lines that it had no room for, are a codeword for the next. The last node is the root. */
export function checkerTree(size: number, isOneHot: boolean): CheckerNode[] {
  const nodes: CheckerNode[] = [];
  let lines = Array.from({ length: size }, (_, line) => line);
  for (let level = 0; lines.length > 2; level++) {
    const next: number[] = [];
    while (lines.length > 2) {
      const from = lines.splice(0, 4);
      next.push(size + 2 * nodes.length, size + 2 * nodes.length + 1);
      nodes.push({ shape: [from.length, from.map((line) => isOneHot && line < size)], from, level });
    }
    lines = [...next, ...lines];
  }
  return nodes;
}

/** `before` is the pattern whose charges the nodes still hold; if negative, they have leaked away. */
const responseOf = memoised(
  ([shape, defect, pattern, before]: [CheckerNode['shape'], string, number, number]): Level[] => {
    const cell = checkerCell(shape);
    const volts = settle(cell, defect, pattern, before < 0 ? {} : settle(cell, defect, before));
    return cell.outputs.map((output) => levelOf(volts[output]));
  },
);

export interface CheckerFault {
  name: string;
  node: number;
  /** Of a transistor in that node. */
  defect?: string;
  /** Or what becomes of the lines, from the time that they are all driven. */
  onLines?(lines: Level[]): void;
}

/** Every line's level for an input word. `earlier` are the lines of the word just before, for a test with two. */
export function runChecker(
  nodes: CheckerNode[],
  size: number,
  word: number,
  fault?: CheckerFault,
  earlier?: Level[],
): Level[] {
  const lines = Array.from({ length: size }, (_, bit) => ((word >> bit) & 1) as Level);
  fault?.onLines?.(lines);
  nodes.forEach(({ shape, from }, node) => {
    const patternIn = (levels: Level[]): number =>
      from.reduce((bits, line, bit) => bits + (levels[line] ?? NaN) * 2 ** bit, 0);
    const defect = (node === fault?.node && fault.defect) || '';
    const [pattern, before] = [patternIn(lines), earlier && defect ? patternIn(earlier) : NaN];
    const key = Number.isNaN(before) ? -1 : before;
    lines.push(
      ...(Number.isNaN(pattern) ? [undefined, undefined] : responseOf([shape, defect, pattern, key])),
    );
    fault?.onLines?.(lines);
  });
  return lines;
}
