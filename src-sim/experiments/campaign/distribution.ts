/** Reading a campaign's histograms. The screens use this too, so it imports only types. */
import type { Distribution } from './summary.ts';

type Bin = Distribution['bins'][number];

/** What a bin counts for: its trials' weights in a campaign by precision, and else their number. */
export const massOf = ({ count, weight }: Bin): number => weight ?? count;

/** The bin in which a share of the distribution has been reached, such as 0.5 for the median. */
export function binAt({ bins }: Distribution, share: number): Bin | undefined {
  const whole = bins.reduce((sum, bin) => sum + massOf(bin), 0);
  let below = 0;
  return bins.find((bin) => (below += massOf(bin)) >= share * whole);
}
