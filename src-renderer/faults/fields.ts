/** The fields of a fault's form, from what its site declares. */
import type { Option } from '../../src-sim/declarations/parameters.ts';
import type { Fault } from '../../src-sim/faults/fault.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
import { grouped } from '../../src-sim/text.ts';
import { hasHalves, linksOf } from '../diagram/parts.ts';
import type { Settings } from '../forms/settings.ts';

export interface FaultField {
  label: string;
  help: string;
  unit?: string;
  /** What an empty field means. */
  placeholder?: string;
  options?: Option[];
  isAdvanced?: boolean;
  /** It does not apply as things stand, so it is shown only while it holds a value. */
  isIdle?: boolean;
}

export type FaultKey = Exclude<keyof Fault, 'site'>;

export const SITE_KINDS: Record<Site['kind'], string> = {
  storage: 'Stored bits',
  event: 'Events and messages',
  component: 'Parts that die',
};

/** The label under '' is for leaving the setting out. */
const optionsOf = <Value extends string | undefined>(
  labels: Record<NonNullable<Value> | '', string>,
): Option[] => Object.entries<string>(labels).map(([value, label]) => ({ value, label }));

const UNITS = optionsOf<Fault['unit']>({
  '': 'Any',
  alu: 'ALU',
  multiplier: 'Multiplier',
  divider: 'Divider',
  fpu: 'Floating point',
});
export const LEGS = optionsOf<Fault['leg']>({
  '': 'Any',
  request: 'Request',
  forward: 'Forwarded request',
  invalidation: 'Invalidation',
  data: 'Data',
  acknowledgement: 'Acknowledgement',
  writeback: 'Writeback',
  notice: 'Eviction notice',
  recall: 'Recall',
  scheme: "A scheme's own",
});
export const MODELS = optionsOf<Exclude<Fault['model'], 'flip'>>({
  '': 'Flip',
  'stuck-at-0': 'Stuck at 0',
  'stuck-at-1': 'Stuck at 1',
});
const HALVES = optionsOf<Fault['half']>({
  '': 'Both',
  'east-west': 'East-west',
  'north-south': 'North-south',
});
const ORIGINS = optionsOf<Fault['from']>({
  '': 'Whatever is measured',
  start: 'The start of the run',
  region: 'The region of interest',
});

/** The settings that every site takes. */
export const TIMING: FaultKey[] = ['cycle', 'from', 'meanInterval'];

function indexField(site: Site, machine: MachineConfig, isStream: boolean): FaultField {
  if (site.kind === 'event') {
    return { label: 'Let pass', help: 'Occurrences to spare first.', placeholder: '0', isAdvanced: true };
  }
  if (site.id === 'link.dead') {
    const options = linksOf(machine).map(({ name }, index) => ({ value: String(index), label: name }));
    if (isStream || site.entries === 1) options.unshift({ value: '', label: 'Any' });
    return { label: 'Link', help: 'Named as in the diagram.', options, isIdle: site.entries === 1 };
  }
  return {
    label: site.id === 'switch.dead' ? 'Switch' : 'Entry',
    help: `From 0 to ${grouped(site.entries - 1)}.`,
    placeholder: isStream ? 'random' : '',
    isIdle: site.entries === 1,
  };
}

/** In the order in which they are shown. */
export function fieldsOf(site: Site, machine: MachineConfig, fault: Settings): [FaultKey, FaultField][] {
  const isStream = fault.meanInterval !== undefined;
  const isMessage = site.kind === 'event' && !site.isPerCore;
  const isStuck = (fault.model ?? 'flip') !== 'flip';
  const open = isStream ? 'random' : '0';
  const nodes = `From 0 to ${machine.cores - 1}.`;
  const lasting = { unit: 'cycles', isAdvanced: true, isIdle: site.kind === 'storage' && !isStuck };
  const fields: Record<FaultKey, FaultField> = {
    cycle: { label: 'Cycle', help: isStream ? 'When faults begin to arrive.' : 'When it strikes.' },
    leg: { label: 'Kind of message', help: 'Others pass unharmed.', options: LEGS },
    core: isMessage
      ? { label: 'Destination', help: 'Only a message for this node.', placeholder: 'any' }
      : { label: 'Core', help: nodes, placeholder: open, isIdle: !site.isPerCore },
    index: indexField(site, machine, isStream),
    address: {
      label: 'Address',
      help: 'In place of an entry: a number, a symbol, or symbol+offset.',
      isIdle: !site.takesAddress,
    },
    unit: { label: 'Unit', help: 'Wait for a result of this functional unit.', options: UNITS },
    net: {
      label: 'Net',
      help: 'Named as on the Circuits screen, which can also set this up.',
      placeholder: 'by number',
    },
    defect: {
      label: 'Transistor defect',
      help: 'In place of a model, such as n1 stuck-on.',
      isAdvanced: true,
    },
    bit: {
      label: site.settings.includes('net') ? 'Nets by number' : 'Bits',
      help: `From 0 to ${site.width - 1}. Put commas between several.`,
      placeholder: open,
    },
    model: { label: 'Model', help: 'What happens to each bit.', options: MODELS },
    to: { label: 'Goes to node', help: nodes, placeholder: 'the next node' },
    delay: {
      label: 'Delay',
      help: 'How late it is, or how long it may wait to be overtaken.',
      unit: 'cycles',
      placeholder: 'default',
    },
    half: { label: 'Half', help: 'Of a split switch.', options: HALVES, isIdle: !hasHalves(machine) },
    width: {
      label: 'Adjacent bits',
      help: 'Physical neighbours struck, from the first bit on.',
      placeholder: '1',
      isAdvanced: true,
    },
    duration: {
      label: 'Duration',
      help: 'How long it lasts.',
      placeholder: isStuck ? 'for ever' : 'one strike',
      ...lasting,
    },
    period: {
      label: 'Period',
      help: 'Makes it intermittent: it returns for its duration this often.',
      placeholder: 'never returns',
      ...lasting,
    },
    meanInterval: {
      label: 'Mean interval',
      help: 'Makes faults arrive at a rate. What is left empty is drawn for each.',
      unit: 'cycles',
      placeholder: 'one fault',
      isAdvanced: true,
    },
    stream: {
      label: 'Stream',
      help: 'Picks another sequence of arrivals for the same seed.',
      isAdvanced: true,
      isIdle: true,
    },
    from: { label: 'Count from', help: 'Where cycle 0 is.', options: ORIGINS, isAdvanced: true },
  };
  return (Object.entries(fields) as [FaultKey, FaultField][]).filter(
    ([key, { isIdle }]) =>
      fault[key] !== undefined || (!isIdle && (TIMING.includes(key) || site.settings.includes(key))),
  );
}

/** Moves a fault to another site, dropping what would not apply there or would mean something else. */
export function moveFault(fault: Settings, from: Site | undefined, to: Site): void {
  const stale = ['index', 'net', 'defect'];
  if (!to.takesAddress) stale.push('address');
  if (from?.kind !== to.kind) stale.push('duration', 'period');
  if (from?.isPerCore !== to.isPerCore) stale.push('core');
  const taken: string[] = [...TIMING, ...to.settings];
  for (const key of Object.keys(fault)) if (stale.includes(key) || !taken.includes(key)) delete fault[key];
  fault.site = to.id;
  if (to.entries > 1 && fault.address === undefined && fault.meanInterval === undefined) fault.index = 0;
}
