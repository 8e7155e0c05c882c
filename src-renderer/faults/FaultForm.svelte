<!-- @component Edits a fault in place. Its fields depend on what its site declares. -->
<script lang="ts">
  import type { Site } from '../../src-sim/faults/sites.ts';
  import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
  import Field from '../forms/Field.svelte';
  import SelectField from '../forms/SelectField.svelte';
  import type { Settings } from '../forms/settings.ts';
  import TextField from '../forms/TextField.svelte';
  import ValuesField from '../forms/ValuesField.svelte';
  import { type FaultField, type FaultKey, fieldsOf, moveFault, SITE_KINDS } from './fields.ts';

  interface Props {
    fault: Settings;
    sites: Site[];
    machine: MachineConfig;
    /** Settings that are not the person's to choose. */
    without?: FaultKey[];
    problemAt?(key: string): string | undefined;
  }
  let { fault = $bindable(), sites, machine, without = [], problemAt }: Props = $props();

  const site = $derived(sites.find(({ id }) => id === fault.site));
  const fields = $derived(
    site ? fieldsOf(site, machine, fault).filter(([key]) => !without.includes(key)) : [],
  );
  const advanced = $derived(fields.filter(([, { isAdvanced }]) => isAdvanced));

  let isOpen = $state(false);
  $effect(() => {
    if (advanced.some(([key]) => fault[key] !== undefined || problemAt?.(key))) isOpen = true;
  });

  function write(key: FaultKey, text: string): void {
    fault[key] = text || undefined;
    if (key === 'index' && text) fault.address = undefined;
    if (key === 'address') fault.index = text || fault.meanInterval ? undefined : 0;
  }

  function move(id: string): void {
    const target = sites.find((other) => other.id === id);
    if (target) moveFault(fault, site, target);
  }
</script>

{#snippet control([key, { label, help, unit, placeholder, options }]: [FaultKey, FaultField])}
  {@const text = { label, help, problem: problemAt?.(key), onchange: (typed: string) => write(key, typed) }}
  {@const value = String(fault[key] ?? '')}
  {#if options}
    <SelectField {...text} {options} value={key === 'model' && value === 'flip' ? '' : value} />
  {:else if key === 'bit'}
    <ValuesField
      {...text}
      {placeholder}
      values={[fault.bit ?? []].flat()}
      onchange={(bits) => (fault.bit = bits.length > 1 ? bits : bits[0])}
    />
  {:else}
    <TextField {...text} {value} {unit} {placeholder} />
  {/if}
{/snippet}

<div class="fields">
  <Field label="Site" help={site?.help ?? 'Where the fault strikes.'} problem={problemAt?.('site')} isWide>
    {#snippet children(attributes)}
      <select {...attributes} value={fault.site} onchange={(event) => move(event.currentTarget.value)}>
        {#if !site}<option>{fault.site}</option>{/if}
        {#each Object.entries(SITE_KINDS) as [kind, label] (kind)}
          {@const members = sites.filter((other) => other.kind === kind)}
          {#if members.length > 0}
            <optgroup {label}>
              {#each members as { id } (id)}<option>{id}</option>{/each}
            </optgroup>
          {/if}
        {/each}
      </select>
    {/snippet}
  </Field>
  {#each fields.filter(([, { isAdvanced }]) => !isAdvanced) as field (field[0])}{@render control(
      field,
    )}{/each}
</div>
{#if advanced.length > 0}
  <details bind:open={isOpen}>
    <summary>Advanced: {advanced.map(([, { label }]) => label).join(', ')}</summary>
    <div class="fields">
      {#each advanced as field (field[0])}{@render control(field)}{/each}
    </div>
  </details>
{/if}

<style>
  select {
    max-width: 260px;
  }
</style>
