/** Estimates with confidence intervals. */

export interface Estimate {
  value: number;
  low: number;
  high: number;
}

/** Where a rising function reaches `target`. */
function solve(rising: (x: number) => number, target: number, high: number): number {
  let low = 0;
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < target) low = middle;
    else high = middle;
  }
  return low;
}

/** The z within which a standard normal variable lies with this probability. */
export function normalBound(confidence: number): number {
  const within = (z: number): number => {
    let sum = 0;
    for (let n = 1, term = z; n < 200; n += 2, term *= (z * z) / n) sum += term;
    return Math.sqrt(2 / Math.PI) * Math.exp((-z * z) / 2) * sum;
  };
  return solve(within, confidence, 6);
}

/** The same for Student's t. With t = √ν tan θ, its density is proportional to cos θ to the power ν - 1. */
export function studentBound(confidence: number, freedom: number): number {
  const area = (angle: number): number => {
    let sum = 0;
    for (let step = 0.5; step < 2000; step++) sum += Math.cos((angle * step) / 2000) ** (freedom - 1);
    return sum * angle;
  };
  return Math.sqrt(freedom) * Math.tan(solve(area, confidence * area(Math.PI / 2), Math.PI / 2));
}

/** Trials for a margin at the worst share, a half, out of `space` possible faults. */
export function sampleSize(confidence: number, margin: number, space = Infinity): number {
  const unlimited = normalBound(confidence) ** 2 / (4 * margin ** 2);
  return Math.ceil(space === Infinity ? unlimited : space / (1 + (space - 1) / unlimited));
}

/** Wilson's interval for a share. With no trials it is anything. */
export function wilson(hits: number, trials: number, z: number): Estimate {
  if (trials === 0) return { value: 0, low: 0, high: 1 };
  const centre = (hits + (z * z) / 2) / (trials + z * z);
  const reach = (z * Math.sqrt((hits * (trials - hits)) / trials + (z * z) / 4)) / (trials + z * z);
  return {
    value: hits / trials,
    low: hits === 0 ? 0 : centre - reach,
    high: hits === trials ? 1 : centre + reach,
  };
}

/** A weighted sum of independent estimates. The distances to their bounds add in quadrature, each side apart. */
export function weightedSum(terms: [weight: number, estimate: Estimate][]): Estimate {
  const value = terms.reduce((sum, [weight, estimate]) => sum + weight * estimate.value, 0);
  const reach = (side: 'low' | 'high'): number =>
    Math.hypot(...terms.map(([weight, estimate]) => weight * (estimate[side] - estimate.value)));
  return { value, low: Math.max(0, value - reach('low')), high: value + reach('high') };
}

/** Needs at least two values. `boundOf` lets a caller with many means remember the bounds, which are slow to find. */
export function meanOf(values: number[], confidence: number, boundOf = studentBound): Estimate {
  const { length } = values;
  const value = values.reduce((sum, next) => sum + next) / length;
  const deviation = Math.hypot(...values.map((one) => one - value)) / Math.sqrt(length - 1);
  const reach = (boundOf(confidence, length - 1) * deviation) / Math.sqrt(length);
  return { value, low: value - reach, high: value + reach };
}
