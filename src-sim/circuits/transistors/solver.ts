/** The steady voltages of a few square-law transistors. Currents are in units of one gain times a volt squared. */

export const VDD = 5;
const THRESHOLD = 1;
/** A node reads as 0 below this, and as 1 as far below the supply. */
const MARGIN = 1.5;
/** Ties each node to the voltage that it had, so that one that nothing drives keeps its charge. */
const LEAK = 1e-6;
const SHORT = 1e3;
const LARGEST_STEP = 0.5;
const MOST_STEPS = 400;

export interface Transistor {
  name: string;
  type: 'n' | 'p';
  gate: string;
  drain: string;
  source: string;
  gain: number;
}

/** The nodes `vdd` and `ground` are the rails. */
export interface Network {
  transistors: readonly Transistor[];
  shorts?: readonly [string, string][];
}

export type Voltages = Record<string, number>;

/** undefined is neither 0 nor 1. */
export type Level = 0 | 1 | undefined;

export const levelOf = (volts: number): Level => (volts < MARGIN ? 0 : volts > VDD - MARGIN ? 1 : undefined);

/** Gaussian elimination with pivoting. Each row ends with its right-hand side. */
function solveLinear(rows: Float64Array[]): number[] {
  const size = rows.length;
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let row = column + 1; row < size; row++)
      if (Math.abs(rows[row][column]) > Math.abs(rows[best][column])) best = row;
    const pivot = rows[best];
    rows[best] = rows[column];
    rows[column] = pivot;
    for (const row of rows) {
      if (row === pivot || row[column] === 0) continue;
      const factor = row[column] / pivot[column];
      for (let k = column; k <= size; k++) row[k] -= factor * pivot[k];
    }
  }
  return rows.map((row, i) => row[size] / row[i]);
}

/**
 * Newton's method on Kirchhoff's current law. Each node starts at its `held` voltage, or at 0, and has a capacitance
 * that fades while the steps stay small, so a circuit with two stable states settles as it would in time. One that never
 * settles has NaN for its voltages.
 */
export function solve(
  { transistors, shorts = [] }: Network,
  driven: Voltages,
  held: Voltages = {},
): Voltages {
  const fixed: Voltages = { ground: 0, vdd: VDD, ...driven };
  const terminals = transistors.flatMap(({ gate, drain, source }) => [gate, drain, source]);
  const free = [...new Set([...terminals, ...shorts.flat()])].filter((node) => !(node in fixed));
  const nodes = [...free, ...Object.keys(fixed)];
  const size = free.length;
  const start = nodes.map((node) => fixed[node] ?? held[node] ?? 0);
  const volts = Float64Array.from(start);
  const pins = terminals.map((node) => nodes.indexOf(node));
  const links = shorts.map((ends) => ends.map((node) => nodes.indexOf(node)));
  const rows = free.map(() => new Float64Array(size + 1));
  /** A part of the current from one node to another, and its slope against the voltage of a third. */
  const stamp = (from: number, to: number, current: number, by: number, slope: number): void => {
    if (from < size) rows[from][size] -= current;
    if (to < size) rows[to][size] += current;
    if (from < size && by < size) rows[from][by] += slope;
    if (to < size && by < size) rows[to][by] -= slope;
  };
  for (let step = 0, capacitance = 10; step < MOST_STEPS; step++) {
    rows.forEach((row, node) => {
      row.fill(0);
      row[node] = LEAK + capacitance;
      row[size] = LEAK * (start[node] - volts[node]);
    });
    transistors.forEach(({ type, gain }, i) => {
      const sign = type === 'n' ? 1 : -1;
      const [gate, drain, source] = [pins[3 * i], pins[3 * i + 1], pins[3 * i + 2]];
      // The current is the difference of two like terms, one for each end, which covers all three regions.
      const atSource = Math.max(0, sign * (volts[gate] - volts[source]) - THRESHOLD);
      const atDrain = Math.max(0, sign * (volts[gate] - volts[drain]) - THRESHOLD);
      const current = (sign * gain * (atSource * atSource - atDrain * atDrain)) / 2;
      stamp(drain, source, current, gate, gain * (atSource - atDrain));
      stamp(drain, source, 0, source, -gain * atSource);
      stamp(drain, source, 0, drain, gain * atDrain);
    });
    for (const [a, b] of links) {
      stamp(a, b, SHORT * (volts[a] - volts[b]), a, SHORT);
      stamp(a, b, 0, b, -SHORT);
    }
    const moves = solveLinear(rows);
    const largest = Math.max(...moves.map(Math.abs));
    capacitance *= largest > LARGEST_STEP ? 4 : 0.5;
    if (largest > LARGEST_STEP) continue;
    moves.forEach((move, node) => (volts[node] = Math.min(VDD, Math.max(0, volts[node] + move))));
    if (capacitance < LEAK && largest < 1e-3)
      return Object.fromEntries(nodes.map((node, i) => [node, volts[i]]));
  }
  return Object.fromEntries(nodes.map((node) => [node, NaN]));
}
