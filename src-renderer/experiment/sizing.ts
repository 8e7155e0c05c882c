/** The four ways to say how large a campaign is. A draft has one of them, and a budget only beside a precision. */
import type { Remedy } from '../../src-sim/declarations/parameters.ts';
import { PRECISION_LEVELS, shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
import type { Settings } from '../forms/settings.ts';

export const SIZINGS = ['precision', 'relativePrecision', 'trials', 'margin'] as const;
export type Sizing = (typeof SIZINGS)[number];

interface Sized {
  campaign?: Settings;
  sweep?: Record<string, unknown[]>;
}

/** What each starts as when it is chosen. */
export const FIRST_SIZES: Record<Sizing, string | number> = {
  precision: shareAsText(PRECISION_LEVELS[1].precision),
  relativePrecision: '20%',
  trials: 1000,
  margin: '1%',
};

export const takesBudget = (sizing: string): boolean =>
  sizing === 'precision' || sizing === 'relativePrecision';

/** A campaign that gives no size has the default number of trials. */
export const sizingOf = (campaign: Settings = {}): Sizing =>
  SIZINGS.find((key) => campaign[key] !== undefined) ?? 'trials';

/** A size that is swept takes the place of the campaign's own. */
export const sweptSizingOf = ({ sweep = {} }: Sized): Sizing | undefined =>
  SIZINGS.find((key) => `campaign.${key}` in sweep);

/** The place in `PRECISION_LEVELS` of a precision as it was written; -1 for any other. */
export const levelOf = (written: unknown): number =>
  PRECISION_LEVELS.findIndex(({ precision }) => written === precision || written === shareAsText(precision));

/** The changes that give a draft this size and no other. One without a value removes its setting. */
export function resizing(draft: Sized, sizing: Sizing, value: unknown): Remedy['changes'] {
  const dropped = [...SIZINGS.filter((key) => key !== sizing), ...(takesBudget(sizing) ? [] : ['budget'])];
  const keepsSweptBudget = takesBudget(sweptSizingOf(draft) ?? sizing);
  return [
    ...dropped.map((key) => ({ path: ['campaign', key] })),
    ...(keepsSweptBudget ? [] : [{ path: ['sweep', 'campaign.budget'] }]),
    { path: ['campaign', sizing], value },
  ];
}

/** Whether a sweep could vary this setting of the campaign without a second size, or a budget with no precision. */
export function canSweep(draft: Sized, key: string): boolean {
  const { campaign, sweep = {} } = draft;
  const swept = sweptSizingOf(draft);
  if (key === 'budget') return takesBudget(swept ?? sizingOf(campaign));
  if (!SIZINGS.some((sizing) => sizing === key)) return true;
  return swept === undefined && (takesBudget(key) || !('campaign.budget' in sweep));
}
