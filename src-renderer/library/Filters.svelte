<script lang="ts">
  import { live } from '../campaign/live.svelte.ts';
  import Segments from '../components/Segments.svelte';
  import { lab } from '../lab.svelte.ts';
  import { clearFilters, isFiltered, view } from './view.svelte.ts';

  const KINDS = [
    { value: '', label: 'All' },
    { value: 'run', label: 'Runs' },
    { value: 'campaign', label: 'Campaigns' },
    { value: 'sweep', label: 'Sweeps' },
    { value: 'bench', label: 'Circuits' },
  ] as const;

  const facets = live(lab.facets, () => false);
  /** What is chosen stays on offer, even when nothing has it any more. */
  const including = (chosen: string, all: string[] = []): string[] =>
    chosen && !all.includes(chosen) ? [...all, chosen] : all;
</script>

<div class="row" role="search">
  <input
    type="search"
    aria-label="Search runs"
    placeholder="Search names, programs, schemes, tags and notes"
    bind:value={view.search}
  />
  <Segments label="Kind" options={KINDS} value={view.kind} onchange={(kind) => (view.kind = kind)} />
  <select aria-label="Outcome or status" bind:value={view.state}>
    <option value="">Any outcome</option>
    {#each including(view.state, facets.value?.states) as state (state)}<option value={state}>
        {state}
      </option>{/each}
  </select>
  <select aria-label="Tag to show" bind:value={view.tag}>
    <option value="">Any tag</option>
    {#each including(view.tag, facets.value?.tags) as tag (tag)}<option value={tag}>{tag}</option>{/each}
  </select>
  {#if isFiltered()}<button class="button quiet" onclick={clearFilters}>Show all</button>{/if}
</div>

<style>
  input {
    width: 360px;
  }
  select {
    width: 150px;
  }
</style>
