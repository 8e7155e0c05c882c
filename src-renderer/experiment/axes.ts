/** The settings that a sweep can vary, from their declarations. */
import { type Fields, leavesOf } from '../../src-sim/declarations/parameters.ts';
import { shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
import { formatSize } from '../../src-sim/text.ts';
import { declarationsAlong, labelAlong, type Leaf, valueAt } from '../forms/settings.ts';
import { catalogue, experimentFields, protectionTitle } from '../shell/catalogue.ts';
import { CAMPAIGN_FIELDS } from './campaign.ts';
import type { ExperimentDraft } from './draft.svelte.ts';
import { canSweep } from './sizing.ts';

export interface Axis {
  path: string;
  group: string;
  label: string;
  help: string;
  unit?: string;
  hasDecimals?: boolean;
  /** Where values are ticked rather than typed. */
  options?: { value: unknown; label: string }[];
  /** What it starts with. */
  first: unknown[];
}

const titled = (items: readonly { id: string; title: string }[]): Axis['options'] =>
  items.map(({ id, title }) => ({ value: id, label: title }));

function declaredAxis(group: string, path: string, leaf: Leaf, held: unknown): Axis {
  const now = held ?? leaf.default;
  const label = labelAlong(declarationsAlong(experimentFields(), path).slice(-2)).replace(/^Machine › /, '');
  const axis = { path, group, label, help: leaf.help, first: [now] };
  if (leaf.kind === 'choice') return { ...axis, options: [...leaf.options] };
  if (leaf.kind === 'subset')
    return { ...axis, options: leaf.options.map(({ value, label }) => ({ value: [value], label })) };
  if (leaf.kind === 'size')
    return { ...axis, hasDecimals: true, first: [typeof now === 'number' ? formatSize(now) : now] };
  return { ...axis, unit: leaf.unit };
}

function commonAxes({ schemes, workload }: ExperimentDraft): Axis[] {
  const group = 'Often varied';
  const own = (id: string): unknown => schemes.find((scheme) => scheme.id === id) ?? { id };
  const singles = catalogue.schemes.map(({ id, title }) => ({ value: [own(id)], label: title }));
  const together = { value: schemes, label: protectionTitle(schemes.map(({ id }) => id)) };
  const protection = {
    path: 'schemes',
    group,
    label: 'Protection',
    help: "Each in place of the Protection step's. The unprotected baseline is added.",
    options: schemes.length > 1 ? [together, ...singles] : singles,
    first: [schemes.length > 0 ? schemes : singles[0].value],
  };
  const seed = { path: 'seed', group, label: 'Seed', help: 'Several give means with intervals.' };
  const program = { path: 'workload.name', group, label: 'Program', help: 'Built-in workloads.' };
  const size = { path: 'workload.size', group, label: 'Program size', help: 'How much work each does.' };
  const sizes = Object.keys(catalogue.sizes).map((value) => ({ value, label: value }));
  const builtIn = [
    { ...program, options: titled(catalogue.workloads), first: [workload.name] },
    { ...size, options: sizes, first: [workload.size] },
  ];
  const preset = {
    path: 'preset',
    group,
    label: 'Preset',
    help: "Each in place of the Machine step's preset. Settings that you have changed yourself override each.",
    options: titled(catalogue.presets),
    first: [catalogue.presets[0].id],
  };
  return [protection, ...(workload.elf === undefined ? builtIn : []), { ...seed, first: [1, 2, 3] }, preset];
}

function faultAxes(draft: ExperimentDraft): Axis[] {
  const { campaign, faults, sweep = {} } = draft;
  const fields = Object.entries(campaign ? CAMPAIGN_FIELDS : {}).filter(
    ([key]) => `campaign.${key}` in sweep || canSweep(draft, key),
  );
  const ofCampaign = fields.map(([key, field]): Axis => {
    const options = field.options?.map(({ value, label }) => ({
      label,
      value: value || (key === 'model' && 'flip'),
    }));
    return {
      ...field,
      path: `campaign.${key}`,
      group: 'Campaign',
      label: `Campaign › ${field.label}`,
      options: options?.filter(({ value }) => value),
      hasDecimals: field.isShare || key === 'rawFit',
      first: [valueAt(campaign, key.split('.')) ?? []]
        .flat()
        .map((held) => (field.isShare && typeof held === 'number' ? shareAsText(held) : held)),
    };
  });
  const scripted = faults.flatMap((fault, index) =>
    Object.entries(fault)
      .filter(([key, value]) => key !== 'site' && value !== undefined)
      .map(([key, value]) => ({
        path: `faults[${index}].${key}`,
        group: 'Scripted faults',
        label: `Fault ${index + 1} › ${key}`,
        help: `Of the fault in ${fault.site}.`,
        first: [value],
      })),
  );
  return [...ofCampaign, ...scripted];
}

export function axesOf(draft: ExperimentDraft): Axis[] {
  const declared = (group: string, prefix: string, fields: Fields, settings: unknown): Axis[] =>
    leavesOf(fields).map(([path, leaf]) =>
      declaredAxis(group, prefix + path, leaf, valueAt(settings, path.split('.'))),
    );
  const presets = catalogue.presets.filter(({ id }) => draft.sweep?.preset?.includes(id));
  const inUse = [
    ...draft.schemes,
    ...(draft.sweep?.schemes?.flat() ?? []),
    ...presets.flatMap((preset) => preset.schemes),
  ];
  const schemes = catalogue.schemes.flatMap(({ id, parameters }) => {
    const settings = inUse.find((scheme) => keyOf([scheme]) === id);
    return settings ? declared('Protection', `schemes.${id}.`, parameters, settings) : [];
  });
  return [
    ...commonAxes(draft),
    ...schemes,
    ...faultAxes(draft),
    ...declared('Machine', 'machine.', catalogue.machine, draft.machine),
    ...declared('Run', '', catalogue.run, draft).filter(({ path }) => path !== 'seed'),
  ];
}

/** Tells values apart. A scheme goes by its id, whatever its settings. */
export function keyOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(keyOf).join(' + ') || 'none';
  return value instanceof Object
    ? String((value as { id?: string }).id ?? JSON.stringify(value))
    : String(value);
}
