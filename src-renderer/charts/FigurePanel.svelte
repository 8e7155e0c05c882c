<script lang="ts">
  import { innerHeight } from 'svelte/reactivity/window';
  import Panel from '../components/Panel.svelte';
  import Chart from './Chart.svelte';
  import { type Figure, titleOfView } from './figure.ts';
  import SavePicture from './SavePicture.svelte';

  let { figure }: { figure: Figure } = $props();
  const { title, note, height, views } = $derived(figure);

  /** The window for which a figure's height is meant. */
  const USUAL_WINDOW = 760;

  const growth = $derived(Math.min(1.6, Math.max(1, (innerHeight.current ?? 0) / USUAL_WINDOW)));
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
  <Chart label={titleOfView(figure, label)} height={height * growth} config={make()} />
  {#if note}<p class="help">{note}</p>{/if}
</Panel>
