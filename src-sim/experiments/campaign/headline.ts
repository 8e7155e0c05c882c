/** A campaign's result in words that a person could quote. */
import { failedText, fewListed, grouped, percent, plural } from '../../text.ts';
import { precisionHeadlineOf } from './precision/wording.ts';
import type { CampaignSummary, Pooled } from './summary.ts';

/** Empty until a trial has finished, or a census has been taken. */
export function headlineOf(summary: CampaignSummary): string {
  const { pooled, outsideStorage, storage, counts, precision } = summary;
  if (precision) return precisionHeadlineOf(summary, precision);
  const unstruck = counts['not-injected'];
  if (pooled.judged === 0) return unstruck > 0 ? `No fault struck in ${plural(unstruck, 'trial')}.` : '';
  const part = (failed: number, judged: number): string =>
    `${failed === 0 ? 'none' : grouped(failed)} of ${grouped(judged)}`;
  const byKind = ({ failed, judged, sites }: Pooled): string =>
    `: ${part(pooled.failed - failed, pooled.judged - judged)} in storage, and ${part(failed, judged)} at ${fewListed(sites, 'event and component site')}`;
  const isMixed = outsideStorage && outsideStorage.sites.length < pooled.sites.length;
  // Sites get equal numbers of trials, so a count alone would overstate the small ones.
  const weighted = !outsideStorage && pooled.sites.length > 1 && storage?.shares.failure.value;
  return [
    `${failedText(pooled).replace(/^none/, 'None')}${isMixed ? byKind(outsideStorage) : ''}.`,
    unstruck > 0 &&
      (pooled.shares['not-injected']
        ? `No fault struck in ${grouped(unstruck)} of them.`
        : `In ${grouped(unstruck)} more, no fault struck.`),
    isMixed && storage && 'The totals weighted by size cover storage only.',
    weighted && `With each site weighted by its size, ${percent(weighted)} of faults fail.`,
  ]
    .filter(Boolean)
    .join(' ');
}
