<script lang="ts" module>
  const STARTS = [
    { id: 'watch', title: 'Watch', summary: 'Slowed down, with time to look and flip bits.' },
    { id: 'fast', title: 'Full speed', summary: 'As fast as this computer can simulate.' },
    { id: 'paused', title: 'Paused', summary: 'Held at cycle 0, ready to step.' },
  ] as const;
  export type Start = (typeof STARTS)[number]['id'];
</script>

<script lang="ts">
  import { CircleAlert } from '@lucide/svelte';
  import Panel from '../components/Panel.svelte';
  import { sentence } from '../format.ts';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import TextField from '../forms/TextField.svelte';
  import SettingsTable from '../components/SettingsTable.svelte';
  import { catalogue } from '../shell/catalogue.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { stepOf } from './steps.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, how = $bindable() }: { wizard: Wizard; how: Start } = $props();

  /** What is measured is chosen with the program. */
  const fields = Object.fromEntries(Object.entries(catalogue.run).filter(([key]) => key !== 'measure'));
</script>

{#each wizard.problems as problem (problem)}
  {@const step = stepOf(problem)}
  <p class="callout warning" role="alert">
    <CircleAlert /><span class="grow">{sentence(problem.message)}</span>
    {#if step.key}<a href={linkTo('new', step.id)}>Fix in {step.title}</a>{/if}
  </p>
{/each}
<Panel title="Run">
  <TextField
    label="Name"
    help="How the run is listed in the library. Left empty, it is named after its settings."
    placeholder={wizard.draft.name ? '' : wizard.experiment?.name}
    value={wizard.draft.name}
    onchange={(name) => wizard.set(['name'], name)}
  />
  <ParameterForm {fields} path={[]} model={wizard} />
</Panel>
<Panel title="Pace" note="It never changes a result, and you can change it during the run.">
  <ChoiceCards label="Pace" choices={STARTS} value={how} onchange={(id) => (how = id)} />
</Panel>
<SettingsTable settings={wizard.draft} />
