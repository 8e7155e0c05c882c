<!-- @component `#/compare/BASELINE/RUN/RUN…` -->
<script lang="ts">
  import { ChartColumn } from '@lucide/svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import { moment } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { goTo, linkTo, route } from '../shell/router.svelte.ts';
  import Comparison from './Comparison.svelte';

  const RECENT = 50;

  const ids = $derived([...new Set(route.parts)]);
  const comparison = new Resource(async () => (ids.length > 0 ? lab.compare(ids) : null)).followingRuns();
  const recent = new Resource(() => lab.listRuns({ limit: RECENT })).followingRuns();
  const others = $derived(
    recent.value?.runs.filter(({ id, status }) => status === 'done' && !ids.includes(id)) ?? [],
  );

  function add(select: HTMLSelectElement): void {
    goTo('compare', ...ids, select.value);
    select.value = '';
  }
</script>

<Page title="Compare">
  {#snippet actions()}
    <select
      aria-label="Add a run"
      disabled={others.length === 0}
      onchange={(event) => add(event.currentTarget)}
    >
      <option value="">Add a recent run…</option>
      {#each others as { id, name, outcome, createdAt } (id)}
        <option value={id}>{name} · {outcome} · {moment(createdAt)}</option>
      {/each}
    </select>
  {/snippet}

  <Loaded resource={comparison} failure="These runs cannot be compared">
    {#snippet children(compared)}
      {#if compared}
        <Comparison {compared} />
      {:else}
        <Notice
          icon={ChartColumn}
          title="No runs chosen"
          text="Choose two or more finished runs to see what differs, how each ended and what protection costs."
          next={{ screen: 'library', label: 'Choose in the library' }}
        />
      {/if}
    {/snippet}
    {#snippet remedy()}<a class="button" href={linkTo('compare')}>Start a new comparison</a>{/snippet}
  </Loaded>
</Page>

<style>
  select {
    width: 240px;
  }
</style>
