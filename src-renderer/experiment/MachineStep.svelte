<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import { departures } from '../forms/settings.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { applyPreset } from './draft.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const declared = Object.entries(catalogue.machine);
  const general = Object.fromEntries(declared.filter(([, { kind }]) => kind !== 'group'));

  const fingerprint = (machine: unknown): string => JSON.stringify(departures(catalogue.machine, machine));
  const preset = $derived(
    catalogue.presets.find(({ machine }) => fingerprint(machine) === fingerprint(wizard.draft.machine)),
  );

  function choose(id: string): void {
    const chosen = catalogue.presets.find((other) => other.id === id);
    if (chosen) applyPreset(wizard.draft, chosen);
  }
</script>

<Panel title="Presets" note="Pick a machine to start from, and change anything below.">
  <ChoiceCards label="Preset" choices={catalogue.presets} value={preset?.id} onchange={choose} />
</Panel>
<Panel title="System"><ParameterForm fields={general} path={['machine']} model={wizard} /></Panel>
{#each declared as [key, parameter] (key)}
  {#if parameter.kind === 'group'}
    <Panel title={parameter.label} note={parameter.help}>
      <ParameterForm fields={parameter.fields} path={['machine', key]} model={wizard} />
    </Panel>
  {/if}
{/each}
