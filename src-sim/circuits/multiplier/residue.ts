/** Arithmetic modulo 2^k − 1 on k-bit buses, where all ones is a second zero. */
import type { Builder } from '../builder.ts';
import { type Bus, LOW } from '../netlist.ts';
import { add, all, differ, masked, tree } from '../words.ts';

export const bitsFor = (modulus: string): number => Math.log2(Number(modulus) + 1);

/** Times 2^by. */
export const rotated = (bus: Bus, by: number): Bus =>
  bus.map((_, bit) => bus.at(bit - (by % bus.length)) ?? LOW);

/** The carry goes round to the low end. */
export function addResidues(g: Builder, a: Bus, b: Bus): Bus {
  const sum = add(g, a, b);
  return add(g, sum.slice(0, -1), [], sum[a.length]).slice(0, -1);
}

export function residueOf(g: Builder, bus: Bus, k: number): Bus {
  const digits = Array.from({ length: Math.ceil(bus.length / k) }, (_, digit) =>
    Array.from({ length: k }, (_, bit) => bus[k * digit + bit] ?? LOW),
  );
  return tree<Bus>(digits, (a, b) => addResidues(g, a, b));
}

export const multiplyResidues = (g: Builder, a: Bus, b: Bus): Bus =>
  tree(
    b.map((net, bit) => masked(g, net, rotated(a, bit))),
    (one, other) => addResidues(g, one, other),
  );

export function residuesDiffer(g: Builder, a: Bus, b: Bus): number {
  const [first, second] = [a, b].map((bus) => masked(g, g.not(all(g, bus)), bus));
  return differ(g, first, second);
}
