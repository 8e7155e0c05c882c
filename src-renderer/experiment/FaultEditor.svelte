<!-- @component One scripted fault. Its fields depend on what its site declares. -->
<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import type { Fault } from '../../src-sim/faults/fault.ts';
  import type { Unit } from '../../src-sim/isa/operations.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import SelectField from '../forms/SelectField.svelte';
  import TextField from '../forms/TextField.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, index }: { wizard: Wizard; index: number } = $props();

  const UNITS: Record<Unit | '', string> = {
    '': 'Any',
    alu: 'ALU',
    multiplier: 'Multiplier',
    divider: 'Divider',
    fpu: 'Floating point',
  };

  const fault = $derived(wizard.draft.faults[index]);
  const site = $derived(wizard.sites.find(({ id }) => id === fault.site));
  const siteIds = $derived([...wizard.sites.map(({ id }) => id), ...(site ? [] : [String(fault.site)])]);

  function field(key: keyof Fault): { value: string; problem?: string; onchange(text: string): void } {
    return {
      value: [fault[key] ?? ''].flat().join(','),
      problem: wizard.problemAt(['faults', index, key]),
      onchange: (text) =>
        (fault[key] = key === 'bit' && text.includes(',') ? text.split(',') : text || undefined),
    };
  }

  /** Drops what the new site does not take, since its field is about to go. */
  function moveTo(id: string): void {
    const target = wizard.sites.find((other) => other.id === id);
    if (!target) return;
    const address = target.takesAddress ? fault.address : undefined;
    const entry = address === undefined && target.entries > 1 ? 0 : undefined;
    const core = target.isPerCore ? fault.core : undefined;
    Object.assign(fault, { site: id, address, index: entry, core, unit: undefined });
  }

  function setAddress(text: string): void {
    Object.assign(fault, { address: text || undefined, index: text ? undefined : 0 });
  }
</script>

<Panel title="Fault {index + 1}">
  {#snippet actions()}
    <button
      class="button quiet"
      aria-label="Remove fault {index + 1}"
      onclick={() => wizard.draft.faults.splice(index, 1)}
    >
      <Trash2 />
    </button>
  {/snippet}
  <div class="fields">
    <SelectField
      {...field('site')}
      label="Site"
      help={site?.help ?? 'Where the fault strikes.'}
      options={siteIds.map((id) => ({ value: id, label: id }))}
      onchange={moveTo}
    />
    <TextField {...field('cycle')} label="Cycle" help="When it strikes." />
    {#if site?.isPerCore}
      <TextField {...field('core')} label="Core" help="Numbered from 0." placeholder="0" />
    {/if}
    {#if site && site.entries > 1}
      <TextField {...field('index')} label="Entry" help="From 0 to {grouped(site.entries - 1)}." />
    {/if}
    {#if site?.takesAddress}
      <TextField
        {...field('address')}
        label="Address"
        help="In place of an entry: a number, a symbol, or symbol+offset."
        onchange={setAddress}
      />
    {/if}
    {#if site?.kind === 'event'}
      <SelectField
        {...field('unit')}
        label="Unit"
        help="Wait for a result of this functional unit."
        options={Object.entries(UNITS).map(([value, label]) => ({ value, label }))}
      />
    {/if}
    <TextField
      {...field('bit')}
      label="Bits"
      help="{site ? `From 0 to ${site.width - 1}. ` : ''}Put commas between several."
      placeholder="0"
    />
  </div>
</Panel>
