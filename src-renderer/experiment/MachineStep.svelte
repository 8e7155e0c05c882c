<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import { idleReason } from '../forms/relevance.ts';
  import { departures } from '../forms/settings.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { applyPreset } from './draft.svelte.ts';
  import FoundSettings from './FoundSettings.svelte';
  import MachineSection from './MachineSection.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const declared = Object.entries(catalogue.machine);
  const general = Object.fromEntries(declared.filter(([, { kind }]) => kind !== 'group'));

  const fingerprint = (machine: unknown): string => JSON.stringify(departures(catalogue.machine, machine));
  const preset = $derived(
    catalogue.presets.find(({ machine }) => fingerprint(machine) === fingerprint(wizard.draft.machine)),
  );

  let search = $state('');

  function choose(id: string): void {
    const chosen = catalogue.presets.find((other) => other.id === id);
    if (chosen) applyPreset(wizard.draft, chosen);
  }
</script>

<Panel title="Presets" note="Pick a machine to start from, and change anything below.">
  <ChoiceCards label="Preset" choices={catalogue.presets} value={preset?.id} onchange={choose} />
</Panel>
<Panel title="System"><ParameterForm fields={general} path={['machine']} model={wizard} /></Panel>
<Panel title="Parts" isFlush>
  {#snippet actions()}
    <input type="search" aria-label="Find a setting" placeholder="Find a setting" bind:value={search} />
  {/snippet}
  {#if search.trim()}
    <FoundSettings {wizard} {search} />
  {:else}
    {#each declared as [name, group] (name)}
      {#if group.kind === 'group' && (!idleReason(catalogue.machine, group, wizard) || wizard.problemAt( ['machine', name] ))}
        <MachineSection {wizard} {name} {group} />
      {/if}
    {/each}
  {/if}
</Panel>
