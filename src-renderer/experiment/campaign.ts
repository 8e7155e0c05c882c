/** The fields of a campaign's form. */
import { CAMPAIGN_LABELS } from '../../src-sim/experiments/campaign/labels.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { type FaultField, LEGS, MODELS } from '../faults/fields.ts';

const FIELDS = {
  precision: { help: 'Half the width of the interval. Type your own, such as 0.5%.', isShare: true },
  relativePrecision: { help: 'At 20%, an estimate of 5% is known to ±1%.', isShare: true },
  budget: {
    help: 'It stops here even short of its precision, and can go on later.',
    unit: 'trials',
    placeholder: 'automatic',
  },
  trials: {
    help: 'Shared equally among the sites. More can be added later.',
    placeholder: '1000',
  },
  margin: { help: "Half the width wanted of a share's interval, such as 2%.", isShare: true },
  confidence: { help: 'Of every interval.', placeholder: '95%', isShare: true },
  rawFit: {
    help: 'An assumption, which scales only FIT and MTTF.',
    unit: 'FIT a bit',
    placeholder: '0.001',
  },
  model: { help: 'What happens to each bit.', options: MODELS },
  width: { help: 'More than 1 makes a multi-bit upset.', placeholder: '1' },
  duration: { help: 'Without one, a stuck bit lasts for ever.', unit: 'cycles' },
  period: { help: 'Makes it intermittent: it returns this often.', unit: 'cycles' },
  leg: { help: 'Others pass unharmed.', options: LEGS },
  delay: { help: 'How late a delayed message is.', unit: 'cycles', placeholder: 'default' },
  meanInterval: {
    help: 'Makes faults arrive at a rate throughout each trial.',
    unit: 'cycles',
    placeholder: 'one fault',
  },
  'window.from': {
    help: 'Counted from the start of what is measured.',
    placeholder: '0',
  },
  'window.to': { help: 'Faults strike only within this window.', placeholder: 'the end' },
};

export type CampaignKey = keyof typeof FIELDS;
export const CAMPAIGN_FIELDS = Object.fromEntries(
  Object.entries(FIELDS).map(([key, field]) => [
    key,
    { label: CAMPAIGN_LABELS[key as CampaignKey], ...field },
  ]),
) as Record<CampaignKey, FaultField & { isShare?: boolean }>;

/** A campaign names sites by id, by kind, as `all`, or by a prefix and a star. */
export const isNamedBy = (name: string, { id, kind }: Site): boolean =>
  ['all', kind, id].includes(name) || (name.endsWith('*') && id.startsWith(name.slice(0, -1)));
