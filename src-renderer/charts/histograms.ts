/** A campaign's distributions as the data of charts. In a campaign by precision, trials count by their weights. */
import { massOf } from '../../src-sim/experiments/campaign/distribution.ts';
import type { Distribution } from '../../src-sim/experiments/campaign/summary.ts';
import { ratio } from '../format.ts';

const massIn = (bins: Distribution['bins']): number => bins.reduce((sum, bin) => sum + massOf(bin), 0);

const doublingOf = (cycles: number): number => (cycles > 0 ? cycles.toString(2).length : 0);

/** A bar for each doubling of a distribution that is not empty. Empty bars are left in, so that the axis is even. */
export function doublingsOf({ bins }: Distribution): { from: number; mass: number; share: number }[] {
  const [first, last] = [bins[0], bins[bins.length - 1]].map(({ from }) => doublingOf(from));
  return Array.from({ length: last - first + 1 }, (_, i) => {
    const mass = massIn(bins.filter(({ from }) => doublingOf(from) === first + i));
    return { from: Math.floor(2 ** (first + i - 1)), mass, share: ratio(mass, massIn(bins)) };
  });
}

/** The percentage of a distribution within each number of cycles, from 1 on, at both ends of every bin. */
export function cumulativeOf({ bins }: Distribution): { x: number; y: number }[] {
  const whole = massIn(bins);
  let below = 0;
  return bins.flatMap((bin) => [
    { x: Math.max(1, bin.from), y: 100 * ratio(below, whole) },
    { x: Math.max(1, bin.to - 1), y: 100 * ratio((below += massOf(bin)), whole) },
  ]);
}
