/** How a campaign by precision stands against its target. */
import { halfWidthText, MOST_TRIALS, shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
import type { PrecisionSummary } from '../../src-sim/experiments/campaign/precision/estimator.ts';
import type { Shown } from '../charts/estimates.ts';

/** The trials that a precision needs are themselves estimated. */
const HEADROOM = 1.25;

/** What a relative precision is a share of. Empty for an absolute one. */
function basisOf({ kind, totals }: PrecisionSummary): string {
  if (kind === 'absolute') return '';
  return totals.some(({ isAgainstBaseline }) => isAgainstBaseline) ? ' of the baseline' : ' of the estimate';
}

/** Such as `±0.97%` or `±18% of the estimate`. */
export const reachedText = (precision: PrecisionSummary): string =>
  precision.reached === null ? 'only a bound' : halfWidthText(precision.reached) + basisOf(precision);

/** The half-width that was reached, over its target. */
export function shownPrecision(precision: PrecisionSummary): Shown {
  const { reached, target, stoppedBy } = precision;
  return {
    text: reached === null ? 'Only a bound' : halfWidthText(reached),
    range: `${stoppedBy === 'budget' ? 'short of' : 'target'} ±${shareAsText(target)}${basisOf(precision)}`,
  };
}

/**
 * A round budget that should let each of these campaigns reach its target; undefined if no budget stopped any.
 * A half-width falls with the square root of the trials.
 */
export function budgetToGoOn(precisions: PrecisionSummary[]): number | undefined {
  const needs = precisions
    .filter(({ stoppedBy }) => stoppedBy === 'budget')
    .map(({ budget, reached, target }) => budget * Math.max(2, HEADROOM * ((reached ?? 0) / target) ** 2));
  if (needs.length === 0) return undefined;
  const most = Math.max(...needs, ...precisions.map(({ budget }) => budget));
  const step = 10 ** Math.max(0, Math.floor(Math.log10(most)) - 1);
  return Math.min(MOST_TRIALS, step * Math.ceil(most / step));
}
