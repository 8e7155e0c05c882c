<script lang="ts">
  import { ChartColumn, LibraryBig, SearchX, Trash2 } from '@lucide/svelte';
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { goTo } from '../shell/router.svelte.ts';
  import { attempt, toasts } from '../shell/toasts.svelte.ts';
  import RunTable from './RunTable.svelte';

  const PAGE = 100;

  let search = $state('');
  let offset = $state(0);
  /** It holds across searches and pages. */
  let selected = $state.raw<RunSummary[]>([]);

  const listing = new Resource(() => lab.listRuns({ search, offset, limit: PAGE })).followingRuns();
  $effect(() => {
    if (listing.value?.runs.length === 0) offset = 0;
  });

  async function remove(runs: RunSummary[]): Promise<void> {
    const ids = runs.map(({ id }) => id);
    await lab.deleteRuns(ids);
    selected = selected.filter(({ id }) => !ids.includes(id));
    toasts.show({
      text: `Deleted ${runs.length === 1 ? `"${runs[0].name}"` : plural(runs.length, 'run')}.`,
      action: { label: 'Undo', run: () => lab.restoreRuns(ids) },
    });
  }

  /** The oldest is the baseline, and `compare` says so if one has no result. */
  async function compare(): Promise<void> {
    const ids = selected.toSorted((a, b) => a.createdAt.localeCompare(b.createdAt)).map(({ id }) => id);
    await lab.compare(ids);
    goTo('compare', ...ids);
  }
</script>

<Page title="Library">
  {#snippet lead()}
    <input
      type="search"
      aria-label="Search runs"
      placeholder="Search names, programs, schemes, outcomes"
      size="40"
      bind:value={search}
      oninput={() => (offset = 0)}
    />
    {#if listing.value}<span class="help">{plural(listing.value.total, 'run')}</span>{/if}
  {/snippet}
  {#snippet actions()}
    <span class="help">
      {selected.length > 0 ? `${selected.length} selected` : 'Tick runs to compare them'}
    </span>
    <button class="button" disabled={selected.length === 0} onclick={() => attempt(() => remove(selected))}>
      <Trash2 />Delete
    </button>
    <button class="button primary" disabled={selected.length < 2} onclick={() => attempt(compare)}>
      <ChartColumn />Compare
    </button>
  {/snippet}

  <Loaded resource={listing} failure="The library cannot be read">
    {#snippet children({ runs, total })}
      {#if runs.length > 0}
        <RunTable {runs} bind:selected ondelete={(run) => attempt(() => remove([run]))} />
        {#if total > PAGE}
          <div class="row">
            <span class="help grow">
              {grouped(offset + 1)} to {grouped(offset + runs.length)} of {grouped(total)}
            </span>
            <button class="button" disabled={offset === 0} onclick={() => (offset -= PAGE)}>Newer</button>
            <button class="button" disabled={offset + PAGE >= total} onclick={() => (offset += PAGE)}>
              Older
            </button>
          </div>
        {/if}
      {:else if search.trim()}
        <Notice
          icon={SearchX}
          title="No run matches"
          text="Every word must occur in a run's name, id, program, schemes, outcome or status."
        >
          <button class="button" onclick={() => (search = '')}>Clear the search</button>
        </Notice>
      {:else}
        <Notice
          icon={LibraryBig}
          title="No runs yet"
          text="Every run is saved here with its settings, program and result."
          next={{ screen: 'new', label: 'Set up an experiment' }}
        />
      {/if}
    {/snippet}
  </Loaded>
</Page>
