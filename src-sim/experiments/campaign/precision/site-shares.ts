/** A site's shares and its trials' weights, in a campaign by precision. */
import { clopperPearson, type Estimate } from '../intervals.ts';
import {
  among,
  type Counts,
  FAILURES,
  isFailure,
  JUDGED,
  type Outcomes,
  recordOf,
  shareKeysOf,
  type Shares,
} from '../outcome-counts.ts';
import type { CampaignSettings } from '../settings.ts';
import type { TrialOutcome } from '../trial.ts';
import { levelOf, type WeightedSite } from './goal.ts';

/**
 * How many of a site's trials its shares are of. A census counts every flip in the window, so one that comes too late to
 * be made counts as masked. Elsewhere shares are of the faults that struck, or where none did, of those that were tried.
 */
export function judgedOf(
  { meanInterval }: CampaignSettings,
  { isFollowed }: WeightedSite,
  counts: Counts,
): number {
  const struck = among(counts, JUDGED);
  return isFollowed || meanInterval || struck === 0 ? struck + counts['not-injected'] : struck;
}

/** What a trial of each outcome counts for, so that `failures` of the judged trials fail in place of those that did. */
function correctionOf(judged: number, failed: number, failures = failed): (outcome: TrialOutcome) => number {
  const [ofFailure, ofOther] = [failures / failed, (judged - failures) / (judged - failed)];
  return (outcome) => (failed === 0 || failed === judged ? 1 : isFailure(outcome) ? ofFailure : ofOther);
}

export interface SiteEstimate extends Outcomes {
  weightOf(outcome: TrialOutcome): number;
}

/** `failures` is the unbiased count, if the campaign has one yet. It moves the estimates, and not their intervals. */
export function estimateSite(
  settings: CampaignSettings,
  site: WeightedSite,
  counts: Counts,
  failures?: number,
): SiteEstimate {
  const { live, share, isFollowed } = site;
  const [judged, failed] = [judgedOf(settings, site, counts), among(counts, FAILURES)];
  const correction = correctionOf(judged, failed, failures);
  const isUnstruckJudged = judged > among(counts, JUDGED);
  const shareOf = (key: keyof Shares): Estimate => {
    const unstruck = key === 'masked' && isFollowed ? counts['not-injected'] : 0;
    const hits = key === 'failure' ? failed : counts[key] + unstruck;
    const { value: ratio, low, high } = clopperPearson(hits, judged, levelOf(settings));
    const value = ratio * correction(key === 'failure' ? 'sdc' : key);
    const ofAll = (part: number): number => Math.min(1, live * part + (key === 'masked' ? 1 - live : 0));
    return {
      value: ofAll(value),
      low: ofAll(Math.min(value, low)),
      high: ofAll(Math.max(value, high)),
      ...(value !== ratio && { centre: ofAll(ratio) }),
    };
  };
  return {
    counts,
    judged: isFollowed || settings.meanInterval ? judged : among(counts, JUDGED),
    failed,
    shares: recordOf(shareKeysOf(Boolean(settings.meanInterval)), shareOf),
    weightOf: (outcome) =>
      judged === 0 || outcome === 'error' || (outcome === 'not-injected' && !isUnstruckJudged)
        ? 0
        : (share * live * correction(outcome)) / judged,
  };
}
