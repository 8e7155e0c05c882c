/** The fields of a campaign's form. */
import type { Site } from '../../src-sim/faults/sites.ts';
import { type FaultField, LEGS, MODELS } from '../faults/fields.ts';

const FIELDS = {
  trials: {
    label: 'Trials',
    help: 'Shared equally among the sites. More can be added later.',
    placeholder: '1000',
  },
  margin: { label: 'Margin', help: "Half the width wanted of a share's interval.", isShare: true },
  confidence: { label: 'Confidence', help: 'Of every Wilson interval.', placeholder: '95%', isShare: true },
  rawFit: {
    label: 'Raw error rate',
    help: 'An assumption, which scales only FIT and MTTF.',
    unit: 'FIT a bit',
    placeholder: '0.001',
  },
  model: { label: 'Model', help: 'What happens to each bit.', options: MODELS },
  width: { label: 'Adjacent bits', help: 'More than 1 makes a multi-bit upset.', placeholder: '1' },
  duration: { label: 'Duration', help: 'Without one, a stuck bit lasts for ever.', unit: 'cycles' },
  period: { label: 'Period', help: 'Makes it intermittent: it returns this often.', unit: 'cycles' },
  leg: { label: 'Kind of message', help: 'Others pass unharmed.', options: LEGS },
  delay: { label: 'Delay', help: 'How late a delayed message is.', unit: 'cycles', placeholder: 'default' },
  meanInterval: {
    label: 'Mean interval',
    help: 'Makes faults arrive at a rate throughout each trial.',
    unit: 'cycles',
    placeholder: 'one fault',
  },
  'window.from': {
    label: 'From cycle',
    help: 'Counted from the start of what is measured.',
    placeholder: '0',
  },
  'window.to': { label: 'To cycle', help: 'Faults strike only within this window.', placeholder: 'the end' },
};

export type CampaignKey = keyof typeof FIELDS;
export const CAMPAIGN_FIELDS: Record<CampaignKey, FaultField & { isShare?: boolean }> = FIELDS;

/** A campaign names sites by id, by kind, as `all`, or by a prefix and a star. */
export const isNamedBy = (name: string, { id, kind }: Site): boolean =>
  ['all', kind, id].includes(name) || (name.endsWith('*') && id.startsWith(name.slice(0, -1)));
