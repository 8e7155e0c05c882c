/** The gates in static CMOS. All transistors are equally wide, so an N has twice the gain of a P. */
import { Gate, memoised, TRUTH } from '../netlist.ts';
import { type Cell, settle, transistor } from './defects.ts';
import { levelOf, type Transistor, VDD } from './solver.ts';

const GAINS = { n: 2, p: 1 };
/** Four transmission gates and four inverters. */
const FLIP_FLOP = 16;

/** The complement of a sum of products. Each term lists the nodes in one product. */
type Stage = [output: string, ...terms: string[][]];

// prettier-ignore
const STAGES: Partial<Record<Gate, Stage[]>> = {
  [Gate.Not]: [['y', ['a']]],
  [Gate.Buffer]: [['m', ['a']], ['y', ['m']]],
  [Gate.Latch]: [['m', ['a']], ['y', ['m']]],
  [Gate.Nand]: [['y', ['a', 'b']]],
  [Gate.Nor]: [['y', ['a'], ['b']]],
  [Gate.And]: [['m', ['a', 'b']], ['y', ['m']]],
  [Gate.Or]: [['m', ['a'], ['b']], ['y', ['m']]],
  [Gate.Xor]: [['m', ['a'], ['b']], ['y', ['a', 'b'], ['m']]],
  [Gate.Xnor]: [['m', ['a'], ['b']], ['k', ['a', 'b'], ['m']], ['y', ['k']]],
  [Gate.Mux]: [['k', ['c']], ['m', ['a', 'k'], ['b', 'c']], ['y', ['m']]],
};

/** A product is in series on the way down and in parallel on the way up, and a sum the other way round. */
function transistorsIn(stages: Stage[]): Transistor[] {
  const [n, p] = [transistor('n', GAINS.n), transistor('p', GAINS.p)];
  let count = 0;
  return stages.flatMap(([output, ...terms]) =>
    terms.flatMap((term, t) => {
      const down = (i: number): string =>
        i === 0 ? output : i === term.length ? 'ground' : `${output}.down${t}.${i}`;
      const up = (i: number): string => (i === 0 ? output : i === terms.length ? 'vdd' : `${output}.up${i}`);
      return term.flatMap((gate, i) => [
        n(`n${++count}`, gate, down(i), down(i + 1)),
        p(`p${count}`, gate, up(t), up(t + 1)),
      ]);
    }),
  );
}

/** A latch has the cell of its output buffer. */
export const cellOf = memoised((kind: Gate): Cell => {
  const transistors = transistorsIn(STAGES[kind] ?? []);
  const inputs = ['a', 'b', 'c'].filter((input) => transistors.some(({ gate }) => gate === input));
  return { inputs, outputs: ['y'], transistors, driver: GAINS };
});

export const transistorsOf = (kind: Gate): number =>
  kind === Gate.Latch ? FLIP_FLOP : cellOf(kind).transistors.length;

/** Truth tables over the values that a cell's inputs were meant to have. */
export interface FaultyCell {
  output: number;
  /** What each input's net then carries. */
  inputs: number[];
  /** Where the output floats, or a net is between the levels. The other tables have the fault-free values there. */
  unknown: number;
}

export const faultyCell = memoised(([kind, defect]: [Gate, string]): FaultyCell => {
  const cell = cellOf(kind);
  const nodes = ['y', ...cell.inputs];
  const charged = Object.fromEntries(cell.transistors.map(({ drain }) => [drain, VDD]));
  const tables = nodes.map(() => 0);
  let unknown = 0;
  for (let pattern = 0; pattern < 1 << cell.inputs.length; pattern++) {
    const [levels, again] = [{}, charged]
      .map((held) => settle(cell, defect, pattern, held))
      .map((volts) => nodes.map((node) => levelOf(volts[node])));
    const isKnown = levels.every((level, i) => level !== undefined && level === again[i]);
    const meant = (i: number): number => (i === 0 ? TRUTH[kind] >> pattern : pattern >> (i - 1)) & 1;
    if (!isKnown) unknown |= 1 << pattern;
    levels.forEach((level = 0, i) => (tables[i] |= (isKnown ? level : meant(i)) << pattern));
  }
  return { output: tables[0], inputs: tables.slice(1), unknown };
});
