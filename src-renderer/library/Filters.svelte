<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import { live } from '../campaign/live.svelte.ts';
  import Segments from '../components/Segments.svelte';
  import { lab } from '../lab.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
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
  <span class="grow"></span>
  <a class="button quiet" href={linkTo('library', 'deleted')}><Trash2 />Recently deleted</a>
</div>

<style>
  input {
    flex: 0 1 360px;
  }
  select {
    width: 130px;
  }
</style>
