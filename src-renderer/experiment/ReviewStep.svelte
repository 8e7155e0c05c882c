<script lang="ts" module>
  const STARTS = [
    { id: 'watch', title: 'Watch', summary: 'Slowed down, with time to look and flip bits.' },
    { id: 'fast', title: 'Full speed', summary: 'As fast as this computer can simulate.' },
    { id: 'paused', title: 'Paused', summary: 'Held at cycle 0, ready to step.' },
  ] as const;
  export type Start = (typeof STARTS)[number]['id'];
</script>

<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import SettingsTable from '../components/SettingsTable.svelte';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import TextField from '../forms/TextField.svelte';
  import { catalogue } from '../shell/catalogue.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import LeftOut from '../sweep/LeftOut.svelte';
  import Caution from './Caution.svelte';
  import { submitted } from './draft.svelte.ts';
  import Keeping from './Keeping.svelte';
  import Misfit from './Misfit.svelte';
  import { stepOf } from './steps.ts';
  import SweepPanel from './SweepPanel.svelte';
  import WherePanel from './WherePanel.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, isBatch, how = $bindable() }: { wizard: Wizard; isBatch: boolean; how: Start } = $props();

  const fields = Object.fromEntries(
    Object.entries(catalogue.run).filter(([key]) => stepOf({ path: [key] }).id === 'review'),
  );
  const byPlace = $derived(
    Map.groupBy(
      wizard.problems.filter(({ path }) => path[0] !== 'sweep'),
      ({ path }) => path.join(),
    ),
  );
</script>

{#each byPlace as [place, problems] (place)}
  {@const step = stepOf(problems[0])}
  <Misfit {problems}>
    {#if step.id !== 'review'}<a class="button" href={linkTo('new', step.id)}>Fix in {step.title}</a>{/if}
  </Misfit>
{/each}
<Caution warnings={wizard.warnings.filter(({ path }) => path[0] !== 'sweep')} />
<Panel title="Run">
  <TextField
    label="Name"
    help="How it is listed in the library. Left empty, it is named after its settings."
    placeholder={wizard.draft.name || wizard.draft.sweep ? '' : wizard.experiment?.name}
    value={wizard.draft.name}
    onchange={(name) => wizard.set(['name'], name)}
  />
  <ParameterForm {fields} path={[]} model={wizard} isSequel />
</Panel>
<SweepPanel {wizard} />
{#if wizard.size?.invalid.length}<LeftOut invalid={wizard.size.invalid} />{/if}
{#if isBatch}
  <WherePanel />
{:else}
  <Panel title="Pace" note="It never changes a result, and you can change it during the run.">
    <ChoiceCards label="Pace" choices={STARTS} value={how} onchange={(id) => (how = id)} />
  </Panel>
{/if}
<Keeping />
<SettingsTable settings={{ schemes: [], ...submitted()[0] }} />
