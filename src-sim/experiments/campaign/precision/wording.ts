/** How a campaign by precision stands, in words. */
import { fewListed, grouped, plural } from '../../../text.ts';
import { halfWidthText, intervalText, shareAsText, shareText } from '../labels.ts';
import { among } from '../outcome-counts.ts';
import type { CampaignSummary } from '../summary.ts';
import { TRIAL_OUTCOMES } from '../trial.ts';
import type { PrecisionSummary, TotalPrecision } from './estimator.ts';

/** Such as `±1%` or `±20% of the estimate`. `of` is the target or what was reached, as text. */
function precisionText({ kind, totals }: PrecisionSummary, of: string): string {
  if (kind === 'absolute') return of;
  return `${of} of the ${totals.some(({ isAgainstBaseline }) => isAgainstBaseline) ? "baseline's " : ''}estimate`;
}

export const targetText = (precision: PrecisionSummary): string =>
  precisionText(precision, `±${shareAsText(precision.target)}`);

export const reachedText = (precision: PrecisionSummary): string =>
  precision.reached === null
    ? 'only an upper bound'
    : precisionText(precision, halfWidthText(precision.reached));

/** Empty unless the budget stopped it. */
export function shortfallOf(precision: PrecisionSummary | undefined): string {
  if (precision?.stoppedBy !== 'budget') return '';
  const stop = `it stopped at its budget of ${plural(precision.budget, 'trial')}`;
  return precision.reached === null
    ? `${stop}: while nothing fails, a relative precision cannot be reached; ask for an absolute one`
    : `${stop}, having reached ${reachedText(precision)} and not ${targetText(precision)}; raise the budget to go on`;
}

function sentenceOf(
  { storage, outsideStorage, pooled, sites: all }: CampaignSummary,
  { of, failure }: TotalPrecision,
): string {
  const { sites } = outsideStorage ?? pooled;
  const subject = pooled.shares['not-injected']
    ? 'runs'
    : of === 'storage'
      ? 'faults in storage'
      : `faults at ${fewListed(sites, 'event and component site')}`;
  const isMean = of === 'others' && (pooled.shares['not-injected'] ? pooled.sites : sites).length > 1;
  const mean = isMean ? ', with each site counted equally' : '';
  if (of === 'storage' && storage?.liveShare === 0)
    return 'No bit in storage is live, so no fault there fails.';
  if (failure.high === 0) return `There are no ${subject}.`;
  // A site that has had no trial yet adds nothing to the estimate, so only the interval means anything.
  const isUntried = all.some(
    ({ kind, size, liveShare, counts }) =>
      (storage && kind === 'storage' ? 'storage' : 'others') === of &&
      size > 0 &&
      liveShare !== 0 &&
      among(counts, TRIAL_OUTCOMES) === 0,
  );
  if (isUntried)
    return `From ${intervalText(failure)} of ${subject} fail${mean}; some sites have had no trial.`;
  return failure.value === 0
    ? `Under ${shareText(failure.high)} of ${subject} fail${mean}; none did in the trials.`
    : `${shareText(failure.value)} of ${subject} fail (${intervalText(failure)})${mean}.`;
}

export function precisionHeadlineOf(summary: CampaignSummary, precision: PrecisionSummary): string {
  const trials = among(summary.counts, TRIAL_OUTCOMES);
  const { stoppedBy, totals } = precision;
  if (trials === 0 && !stoppedBy) {
    const live = summary.storage?.liveShare;
    return live === undefined
      ? ''
      : `At most ${shareText(live)} of faults in storage can fail: the rest are never read.`;
  }
  const standing = {
    precision: `That meets ${targetText(precision)}, after ${plural(trials, 'trial')}.`,
    budget: `The budget of ${plural(precision.budget, 'trial')} gave ${reachedText(precision)}, and not ${targetText(precision)}.`,
    going: `So far ${grouped(trials)} ${trials === 1 ? 'trial gives' : 'trials give'} ${reachedText(precision)}; the target is ${targetText(precision)}.`,
  };
  return [...totals.map((total) => sentenceOf(summary, total)), standing[stoppedBy ?? 'going']].join(' ');
}
