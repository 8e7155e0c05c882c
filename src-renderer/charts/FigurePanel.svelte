<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import Chart from './Chart.svelte';
  import { type Figure, titleOfView } from './figure.ts';
  import SavePicture from './SavePicture.svelte';

  let { figure }: { figure: Figure } = $props();
  const { title, note, height, views } = $derived(figure);

  let chosen = $state<string>();
  const { label, make } = $derived(views.find((view) => view.label === chosen) ?? views[0]);
</script>

<Panel {title}>
  {#snippet actions()}
    {#if views.length > 1}
      <select
        aria-label="{title} of"
        value={label}
        onchange={(event) => (chosen = event.currentTarget.value)}
      >
        {#each views as view (view.label)}<option>{view.label}</option>{/each}
      </select>
    {/if}
    <SavePicture title={titleOfView(figure, label)} {height} {make} />
  {/snippet}
  <Chart label={titleOfView(figure, label)} {height} config={make()} />
  {#if note}<p class="help">{note}</p>{/if}
</Panel>
