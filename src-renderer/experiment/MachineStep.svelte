<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import { idleReason } from '../forms/relevance.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import FoundSettings from './FoundSettings.svelte';
  import MachineSection from './MachineSection.svelte';
  import Presets from './Presets.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const declared = Object.entries(catalogue.machine);
  const general = Object.fromEntries(declared.filter(([, { kind }]) => kind !== 'group'));

  let search = $state('');
</script>

<Presets />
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
