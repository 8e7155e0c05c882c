/** One generator for the IEEE adder and for its narrow copy: swap, align, add, normalise and round. */
import type { Builder } from '../builder.ts';
import { type Bus, HIGH, LOW } from '../netlist.ts';
import { add, all, any, choose, constant, masked, subtract } from '../words.ts';

export interface Format {
  exponent: number;
  mantissa: number;
}

export const FORMATS = { single: { exponent: 8, mantissa: 23 }, double: { exponent: 11, mantissa: 52 } };

export const STAGES = ['swap', 'align', 'add', 'normalise', 'round'] as const;

export interface AdderInputs {
  a: Bus;
  b: Bus;
  isSubtraction: number;
  /** As RISC-V numbers them. A constant mode leaves only the gates that it needs. */
  mode: Bus;
  /** Without it, no operand is infinite or NaN, and a sum that overflows is the largest finite number. */
  hasSpecials: boolean;
}

/** Guard, round and sticky. */
const EXTRA = 3;

/** Shifts right, and gathers what falls off in the lowest bit. */
function align(g: Builder, bus: Bus, by: Bus): Bus {
  const stages = Math.min(by.length, Math.ceil(Math.log2(bus.length)));
  const isFar = any(g, by.slice(stages));
  for (let stage = 0; stage < stages; stage++) {
    const step = 1 << stage;
    const shifted = [any(g, bus.slice(0, step + 1)), ...bus.slice(step + 1), ...constant(0, step)];
    bus = choose(g, g.or(by[stage], isFar), bus, shifted);
  }
  return bus;
}

/** Shifts left until the top bit is 1 or the exponent is used up, which leaves a subnormal number. */
function normalise(g: Builder, bus: Bus, exponent: Bus): [Bus, Bus] {
  for (let stage = Math.ceil(Math.log2(bus.length)) - 1; stage >= 0; stage--) {
    const step = 1 << stage;
    const shifts = g.and(g.not(any(g, bus.slice(-step))), any(g, exponent.slice(stage)));
    bus = choose(g, shifts, bus, [...constant(0, step), ...bus.slice(0, -step)]);
    let borrow = shifts;
    exponent = exponent.map((net, bit) => {
      if (bit < stage) return net;
      const difference = g.xor(net, borrow);
      borrow = g.and(difference, borrow);
      return difference;
    });
  }
  return [bus, exponent];
}

export function floatAdder(
  g: Builder,
  { exponent: e, mantissa: m }: Format,
  { a, b, isSubtraction, mode, hasSpecials }: AdderInputs,
  enter: (stage: (typeof STAGES)[number]) => void,
): Bus {
  enter('swap');
  const [signA, signB] = [a[e + m], g.xor(b[e + m], isSubtraction)];
  const [sizeA, sizeB] = [a.slice(0, -1), b.slice(0, -1)];
  const isALarger = subtract(g, sizeA, sizeB)[e + m];
  const [large, small] = [choose(g, isALarger, sizeB, sizeA), choose(g, isALarger, sizeA, sizeB)];
  const sign = g.mux(isALarger, signB, signA);
  const isOpposed = g.xor(signA, signB);

  enter('align');
  const [big, little] = [large, small].map((size) => {
    const isNormal = any(g, size.slice(m));
    const exponent = [g.or(size[m], g.not(isNormal)), ...size.slice(m + 1)];
    return { exponent, significand: [...constant(0, EXTRA), ...size.slice(0, m), isNormal] };
  });
  const aligned = align(g, little.significand, subtract(g, big.exponent, little.exponent).slice(0, e));

  enter('add');
  const addend = aligned.map((net) => g.xor(net, isOpposed));
  const sum = add(g, big.significand, addend, isOpposed);
  const total = [...sum.slice(0, -1), g.and(sum[sum.length - 1], g.not(isOpposed))];

  enter('normalise');
  const [shifted, lowered] = normalise(g, total, big.exponent);
  const exponent = masked(g, shifted[shifted.length - 1], add(g, lowered, [], HIGH).slice(0, e));
  const chopped = [...shifted.slice(EXTRA + 1, -1), ...exponent];

  enter('round');
  const isNearest = g.not(g.or(mode[0], mode[1]));
  const isOutward = g.and(mode[1], g.xor(mode[0], sign));
  const [guard, rest] = [shifted[EXTRA], any(g, shifted.slice(0, EXTRA))];
  const isNearerAbove = g.and(guard, any(g, [rest, chopped[0], mode[2]]));
  const roundsUp = g.or(g.and(isNearest, isNearerAbove), g.and(isOutward, g.or(guard, rest)));
  const rounded = add(g, chopped, [], roundsUp).slice(0, -1);
  const roundsAway = g.or(isNearest, isOutward);
  const overflows = g.or(all(g, exponent), hasSpecials || roundsUp === LOW ? LOW : all(g, rounded.slice(m)));
  const isSpecial = hasSpecials ? all(g, large.slice(m)) : LOW;
  const isNan = g.and(isSpecial, g.or(any(g, large.slice(0, m)), g.and(isOpposed, all(g, small.slice(m)))));
  const isLargest = hasSpecials ? g.not(g.or(isSpecial, roundsAway)) : HIGH;
  const limit = [
    ...new Array<number>(m - 1).fill(isLargest),
    g.or(isLargest, isNan),
    g.not(isLargest),
    ...constant(-1, e - 1),
  ];
  // An exact zero from opposite signs is positive, except when rounding down.
  const cancels = g.and(isOpposed, g.not(any(g, total)));
  const finalSign = g.and(g.mux(cancels, sign, g.and(mode[1], g.not(mode[0]))), g.not(isNan));
  return [...choose(g, g.or(overflows, isSpecial), rounded, limit), finalSign];
}
