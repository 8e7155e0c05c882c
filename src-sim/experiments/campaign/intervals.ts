/** Estimates with confidence intervals. */
import betaQuantile from '@stdlib/stats-base-dists-beta-quantile';
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import studentQuantile from '@stdlib/stats-base-dists-t-quantile';

export interface Estimate {
  value: number;
  low: number;
  high: number;
  /** The plain ratio around which the interval was built, where `value` has been corrected for bias. */
  centre?: number;
}

/** The three numbers that every estimate has. */
export type Figure = 'value' | 'low' | 'high';

/** Release 0.1.0 had these right to 14 digits. They are kept so that its campaigns print the same in every digit. */
const RELEASED_BOUNDS = new Map([
  [0.9, 1.6448536269514735],
  [0.95, 1.9599639845400503],
  [0.99, 2.5758293035488724],
]);

/** The z within which a standard normal variable lies with this probability. */
export const normalBound = (confidence: number): number =>
  RELEASED_BOUNDS.get(confidence) ?? normalQuantile((1 + confidence) / 2, 0, 1);

/** The same for Student's t. */
export const studentBound = (confidence: number, freedom: number): number =>
  studentQuantile((1 + confidence) / 2, freedom);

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

/** A quantile takes about 20 µs, and a campaign asks for the same ones after every round. */
const remembered = new Map<string, Estimate>();
const MOST_REMEMBERED = 100_000;

/** Clopper and Pearson's interval for a share, which covers at least as often as it says, however rare the hits. */
export function clopperPearson(hits: number, trials: number, confidence: number): Estimate {
  if (trials === 0) return { value: 0, low: 0, high: 1 };
  const key = `${hits} ${trials} ${confidence}`;
  const known = remembered.get(key);
  if (known) return known;
  const tail = (1 - confidence) / 2;
  const estimate = {
    value: hits / trials,
    low: hits === 0 ? 0 : betaQuantile(tail, hits, trials - hits + 1),
    high: hits === trials ? 1 : betaQuantile(1 - tail, hits + 1, trials - hits),
  };
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(key, estimate);
  return estimate;
}

/** A weighted sum of independent estimates. The distances to their bounds add in quadrature, each side apart. */
export function weightedSum(terms: [weight: number, estimate: Estimate][]): Estimate {
  const value = terms.reduce((sum, [weight, estimate]) => sum + weight * estimate.value, 0);
  const centreOf = (estimate: Estimate): number => estimate.centre ?? estimate.value;
  const centre = terms.reduce((sum, [weight, estimate]) => sum + weight * centreOf(estimate), 0);
  const reach = (side: 'low' | 'high'): number =>
    Math.hypot(...terms.map(([weight, estimate]) => weight * (estimate[side] - centreOf(estimate))));
  return {
    value,
    low: Math.min(value, Math.max(0, centre - reach('low'))),
    high: Math.max(value, centre + reach('high')),
  };
}

/** Needs at least two values. */
export function meanOf(values: number[], confidence: number): Estimate {
  const { length } = values;
  const value = values.reduce((sum, next) => sum + next) / length;
  const deviation = Math.hypot(...values.map((one) => one - value)) / Math.sqrt(length - 1);
  const reach = (studentBound(confidence, length - 1) * deviation) / Math.sqrt(length);
  return { value, low: value - reach, high: value + reach };
}
