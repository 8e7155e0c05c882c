/**
 * A saved sweep can be edited in two ways: Extend sets the size of all its campaigns, and their raw error rate can
 * be changed. The campaigns' own experiments are the record of that. Here the sweep's draft and labels follow them.
 */
import type { Store } from '../../db/store.ts';
import { check, isMapping, type Mapping, valueAt } from '../../src-sim/declarations/schema.ts';
import { matchName } from '../../src-sim/declarations/spelling.ts';
import { shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
import {
  CAMPAIGN_SCHEMA,
  type CampaignSettings,
  SIZE_KEYS,
} from '../../src-sim/experiments/campaign/settings.ts';
import { keysOf } from '../../src-sim/experiments/setting-paths.ts';
import { sweptAxes, textOf } from '../../src-sim/experiments/sweep.ts';
import type { Draft } from './api.ts';
import type { SweepPlan } from './sweep-plan.ts';

const EDITABLE = ['trials', 'precision', 'relativePrecision', 'budget', 'rawFit'] as const;
/** As they would be written. */
type Edits = Partial<Record<(typeof EDITABLE)[number], number | string>>;
type Labels = Record<string, string>;

/** The name of one of a sweep's runs or campaigns. */
export const nameOfPoint = (settings: Labels): string =>
  Object.entries(settings)
    .map(([path, value]) => `${path} ${value}`)
    .join(', ');

/** The keys of a path after `campaign`; undefined for a path outside it. */
function withinCampaign(path: string): string[] | undefined {
  const [first = '', ...rest] = keysOf(path);
  return matchName(first, ['campaign']) && rest;
}

/** The editable setting that a campaign's key stands for. A margin is another way to give the number of trials. */
const editableOf = (key: string): keyof Edits | undefined =>
  matchName(key, ['margin']) ? 'trials' : matchName(key, EDITABLE);

/** The edit that overrules a campaign's key. Any way to give its size overrules the others. */
function editOf(key: string, edits: Edits): keyof Edits | undefined {
  const rivals = matchName(key, SIZE_KEYS) ? SIZE_KEYS : [editableOf(key)];
  return EDITABLE.find((name) => name in edits && rivals.some((rival) => rival === name));
}

const edited = (campaign: unknown, edits: Edits): Mapping => ({
  ...Object.fromEntries(
    Object.entries(isMapping(campaign) ? campaign : {}).filter(([key]) => !editOf(key, edits)),
  ),
  ...edits,
});

/**
 * The values that a draft gives one setting. The sweep is not expanded for this: an earlier version may have taken a
 * draft that this one refuses, and it must still open.
 */
function writtenValues(draft: Draft, key: keyof Edits): (number | undefined)[] {
  const axes = sweptAxes(draft).map(([path, values]) => ({ keys: withinCampaign(path), values }));
  const alone = axes.flatMap(({ keys, values }) =>
    keys?.length === 1 && editableOf(keys[0]) === key ? values.map((value) => ({ [keys[0]]: value })) : [],
  );
  const whole = axes.find(({ keys }) => keys?.length === 0)?.values ?? [valueAt(draft, 'campaign') ?? {}];
  return (alone.length > 0 ? alone : whole.filter(isMapping)).map((campaign) => {
    const bearing = Object.entries(campaign).filter(([name]) => editableOf(name) === key);
    // A budget is refused without a precision.
    return check(CAMPAIGN_SCHEMA, {
      ...(key === 'budget' && { precision: '1%' }),
      ...Object.fromEntries(bearing),
    }).value?.[key];
  });
}

/** The values that all the campaigns share, and that the draft would not have given them all. */
function editsOf(draft: Draft, campaigns: CampaignSettings[]): Edits {
  const edits: Edits = {};
  for (const key of EDITABLE) {
    const [value, ...others] = new Set(campaigns.map((campaign) => campaign[key]));
    if (value && others.length === 0 && writtenValues(draft, key).some((written) => written !== value))
      edits[key] = /precision/i.test(key) ? shareAsText(value) : value;
  }
  return edits;
}

/** A swept setting's path and one of its values, as the edits leave them. */
function afterEdits(path: string, value: unknown, edits: Edits): [path: string, value: unknown] {
  const keys = withinCampaign(path);
  if (keys?.length === 0 && isMapping(value)) return [path, edited(value, edits)];
  const edit = keys?.length === 1 ? editOf(keys[0], edits) : undefined;
  return edit ? [`campaign.${edit}`, edits[edit]] : [path, value];
}

function withEdits(plan: SweepPlan, edits: Edits): SweepPlan {
  const sweep: Record<string, unknown[]> = {};
  const labels = new Map<string, [path: string, text: string]>();
  for (const [oldPath, values] of sweptAxes(plan.draft))
    for (const old of values) {
      const [path, value] = afterEdits(oldPath, old, edits);
      labels.set(`${oldPath}=${textOf(old)}`, [path, textOf(value)]);
      if (value === old || !sweep[path]?.some((other) => textOf(other) === textOf(value)))
        (sweep[path] ??= []).push(value);
    }
  const relabel = <Point extends { settings: Labels }>(point: Point): Point => ({
    ...point,
    settings: Object.fromEntries(
      Object.entries(point.settings).map((label) => labels.get(label.join('=')) ?? label),
    ),
  });
  const rest = Object.entries(plan.draft).filter(([key]) => !matchName(key, ['campaign', 'sweep']));
  const campaign = edited(valueAt(plan.draft, 'campaign'), edits);
  return {
    ...plan,
    draft: { ...Object.fromEntries(rest), campaign, sweep },
    points: plan.points.map(relabel),
    invalid: plan.invalid.map(relabel),
  };
}

/** A sweep's plan, as it would have been written to ask for the campaigns that the sweep has. */
export function currentPlanOf(store: Store, id: string): SweepPlan {
  const plan = store.batches.planOf<SweepPlan>(id) as SweepPlan;
  const campaigns = store.batches.campaignsOfChildren(id);
  const edits = campaigns.length > 0 ? editsOf(plan.draft, campaigns) : {};
  return Object.keys(edits).length > 0 ? withEdits(plan, edits) : plan;
}

/** After an edit, names a sweep's campaigns by their labels again. It does nothing for other work. */
export function renamePoints(store: Store, id: string): void {
  const children = store.batches.childrenOf(id);
  if (children.length === 0) return;
  currentPlanOf(store, id).points.forEach(({ settings }, place) => {
    if (Object.keys(settings).some(withinCampaign)) store.rename(children[place].id, nameOfPoint(settings));
  });
}
