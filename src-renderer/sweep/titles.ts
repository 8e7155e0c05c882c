import { CAMPAIGN_LABELS } from '../../src-sim/experiments/campaign/labels.ts';
import { declarationsAlong, labelAlong } from '../forms/settings.ts';
import { experimentFields } from '../shell/catalogue.ts';

/** A setting's name as the wizard has it, or else as it was written. */
export function titleOf(path: string): string {
  const ofCampaign = Object.entries(CAMPAIGN_LABELS).find(([key]) => path === `campaign.${key}`);
  if (ofCampaign) return `Campaign › ${ofCampaign[1]}`;
  const chain = declarationsAlong(experimentFields(), path);
  const last = chain.at(-1);
  const unit =
    last?.kind === 'integer' && last.unit && last.unit !== last.label.toLowerCase() ? `, ${last.unit}` : '';
  return (labelAlong(chain.slice(chain.length > 1 ? 1 : 0).slice(-2)) || path) + unit;
}
