/**
 * How many trials each site should have. A campaign goes through steps of a growing scale. At each step, a site's trials
 * are in proportion to its weight times the standard deviation of its outcomes, which narrows the total most (Neyman's
 * allocation). A site's number depends only on the step and on its own earlier trials, never on the precision asked for,
 * so a campaign with a finer precision starts with the trials of a coarser one.
 */

/** Every site with live faults has at least this many. */
export const FIRST_TRIALS = 4;
/** Of the scale, from one step to the next. On average a campaign overshoots its goal by half of this. */
const GROWTH = 1 + 1 / 16;
const SMALLEST_INCREASE = 4;
/** Failures and successes that are imagined beside the real ones, so that a site with none of either still gets trials. */
const IMAGINED = 3;

export const FIRST_SCALE = FIRST_TRIALS;
export const scaleAfter = (scale: number): number => scale * GROWTH;

/** `weight` is the site's over the largest site's. `failing` is the share of its trials that fail. */
export const idealTrials = (scale: number, weight: number, failing: number): number =>
  scale * weight * 2 * Math.sqrt(failing * (1 - failing));

export const smoothedShare = (failed: number, trials: number): number =>
  (failed + IMAGINED) / (trials + 2 * IMAGINED);

/** The trials that a site is to have after a step. There are 16 possible numbers to each doubling. */
export function trialsAt(scale: number, weight: number, trials: number, failed: number): number {
  if (weight === 0) return 0;
  const ideal = Math.ceil(Math.max(FIRST_TRIALS, idealTrials(scale, weight, smoothedShare(failed, trials))));
  if (ideal <= trials) return trials;
  const increase = Math.max(SMALLEST_INCREASE, 2 ** (ideal.toString(2).length - 5));
  return increase * Math.ceil(ideal / increase);
}
