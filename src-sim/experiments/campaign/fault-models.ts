/** What a campaign's faults are, in words. Each site takes only the settings that mean something there. */
import { BIT_SETTINGS, LASTING, otherSitesOf, type Site } from '../../faults/catalogue.ts';
import { blockSizeOf } from '../../machine/parameters.ts';
import { plural } from '../../text.ts';
import type { Campaign, SiteSpace } from './survey.ts';
import { modelFault } from './targets.ts';

export interface FaultModel {
  sites: string[];
  text: string;
}

/** Storage and the wires of a scheme's logic are declared by a built machine, so theirs is read from the survey. */
function surveyedSite({ id, kind, bits, strata }: SiteSpace): Site {
  const width = strata ? Math.max(...strata.map((one) => one.firstBit + one.bits)) : Infinity;
  const settings = [...(width > 0 ? BIT_SETTINGS : []), ...LASTING];
  return { id, kind, bits, width, settings, help: '', isPerCore: false, takesAddress: false, entries: 1 };
}

function describe({ campaign }: Campaign, site: Site): string {
  const { model = 'flip', width = 1, duration, period, leg, delay } = modelFault(campaign, site);
  const unit = site.kind === 'event' && !site.help ? 'wire' : 'bit';
  const extent =
    width > 1 ? `${site.kind === 'storage' ? 'up to ' : ''}${width} adjacent ${unit}s` : `one ${unit}`;
  const effect = site.help.replace(/^./, (letter) => letter.toLowerCase()).replace(/\.$/, '');
  return [
    site.width > 0 ? `${model} of ${extent}` : effect || 'a wrong signal',
    duration ? `lasting ${plural(duration, 'cycle')}` : model !== 'flip' && 'lasting to the end of the run',
    period && `returning every ${plural(period, 'cycle')}`,
    leg && `in ${leg} messages`,
    delay && `with a delay of ${plural(delay, 'cycle')}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** The sites, gathered by what a fault does there. */
export function faultModelsOf(campaign: Campaign, spaces: readonly SiteSpace[]): FaultModel[] {
  const known = otherSitesOf(campaign.machine, blockSizeOf(campaign.machine));
  const textOf = (space: SiteSpace): string =>
    describe(campaign, known.find(({ id }) => id === space.id) ?? surveyedSite(space));
  return [...Map.groupBy(spaces, textOf)].map(([text, some]) => ({ sites: some.map(({ id }) => id), text }));
}
