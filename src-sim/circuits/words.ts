/** Arithmetic on buses, from gates. */
import type { Builder } from './builder.ts';
import { type Bus, HIGH, LOW } from './netlist.ts';

export const constant = (value: number, width: number): Bus =>
  Array.from({ length: width }, (_, bit) => ((value >> bit) & 1 ? HIGH : LOW));

/** Joins items two at a time, as a balanced tree. */
export function tree<T>(items: readonly T[], join: (a: T, b: T) => T): T {
  const half = items.length >> 1;
  return half === 0 ? items[0] : join(tree(items.slice(0, half), join), tree(items.slice(half), join));
}

export const any = (g: Builder, bus: Bus): number => (bus.length > 0 ? tree(bus, (a, b) => g.or(a, b)) : LOW);

export const all = (g: Builder, bus: Bus): number => tree(bus, (a, b) => g.and(a, b));

export const differ = (g: Builder, a: Bus, b: Bus): number =>
  any(
    g,
    a.map((net, bit) => g.xor(net, b[bit])),
  );

export const choose = (g: Builder, select: number, ifLow: Bus, ifHigh: Bus): Bus =>
  ifLow.map((net, bit) => g.mux(select, net, ifHigh[bit]));

export const masked = (g: Builder, enable: number, bus: Bus): Bus => bus.map((net) => g.and(enable, net));

/** A 3:2 cell, or a 2:2 cell if an input is low. */
export function fullAdder(g: Builder, ...inputs: number[]): [sum: number, carry: number] {
  const [a, b, c] = inputs.includes(LOW) ? inputs.toSorted((x, y) => y - x) : inputs;
  const half = g.xor(a, b);
  return [g.xor(half, c), c === LOW ? g.and(a, b) : g.nand(g.nand(a, b), g.nand(half, c))];
}

/** A ripple-carry adder. The sum is one bit wider than `a`; `b` may be narrower. */
export function add(g: Builder, a: Bus, b: Bus, carry = LOW): Bus {
  const sum: number[] = [];
  a.forEach((net, bit) => ([sum[bit], carry] = fullAdder(g, net, b[bit] ?? LOW, carry)));
  return [...sum, carry];
}

/** The extra bit is 1 if `a` is at least `b`. */
export function subtract(g: Builder, a: Bus, b: Bus): Bus {
  const inverted = b.map((net) => g.not(net));
  return add(g, a, inverted, HIGH);
}

/**
 * Adds rows, each shifted left by some places, with a chain of cells that each give one bit and pass on their carries.
 * A column of three bits and two carries makes a 4:2 cell.
 */
export function compress(g: Builder, width: number, rows: [bus: Bus, shift: number][]): Bus {
  let carries: number[] = [];
  return Array.from({ length: width }, (_, column) => {
    const bits = [...rows.flatMap(([bus, shift]) => bus[column - shift] ?? []), ...carries];
    carries = [];
    while (bits.length > 1) {
      const [a, b, c = LOW] = bits.splice(0, 3);
      const [sum, carry] = fullAdder(g, a, b, c);
      bits.unshift(sum);
      carries.push(carry);
    }
    return bits[0] ?? LOW;
  });
}
