<!-- @component The library's list, with its search and what can be done with the rows that are ticked. -->
<script lang="ts">
  import { ChartColumn, LibraryBig, SearchX, Tag, Trash2, Upload } from '@lucide/svelte';
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { grouped } from '../../src-sim/text.ts';
  import { isGoing, live } from '../campaign/live.svelte.ts';
  import AskFor from '../components/AskFor.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import { lab } from '../lab.svelte.ts';
  import { choosePaths } from '../shell/files.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { compare, deleteRuns } from './actions.ts';
  import Annotate from './Annotate.svelte';
  import ExportMenu from './ExportMenu.svelte';
  import { offersOf } from './exports.ts';
  import Filters from './Filters.svelte';
  import { importBundles } from './importing.ts';
  import RunTable from './RunTable.svelte';
  import { Ticks } from './ticks.svelte.ts';
  import { clearFilters, isFiltered, queryOf } from './view.svelte.ts';

  /** The block in view is fetched with one before it and two after, so scrolling finds its rows waiting. */
  const BLOCK = 50;

  let top = $state(0);
  let annotated = $state.raw<RunSummary>();
  const ticks = new Ticks();
  const chosen = $derived(ticks.listed);
  const ids = $derived(chosen.map(({ id }) => id));
  const unlisted = $derived(ticks.all.size - chosen.length);

  const from = $derived(Math.max(0, Math.floor(top / BLOCK) - 1) * BLOCK);
  const listing = live(
    async () => ({ offset: from, ...(await lab.listRuns({ ...queryOf(), offset: from, limit: 4 * BLOCK })) }),
    ({ runs }) => runs.some(isGoing),
  );

  async function remove(runs: RunSummary[]): Promise<void> {
    if (runs.length === 0) return;
    await deleteRuns(runs);
    for (const { id } of runs) ticks.all.delete(id);
  }

  const areAll = (wanted: string): boolean => chosen.every(({ kind }) => kind === wanted);
</script>

<Page title="Library">
  {#snippet lead()}
    {#if listing.value}<span class="help" role="status">
        {grouped(listing.value.total)}
        {isFiltered() ? 'found' : 'saved'}
      </span>{/if}
  {/snippet}
  {#snippet actions()}
    {#if unlisted > 0}
      <span
        class="help"
        title="Nothing is done to a ticked run that the search hides. Show all brings it back."
      >
        {grouped(unlisted)} ticked but hidden
      </span>
    {/if}
    {#if chosen.length > 0}
      <button class="button quiet" title="Select none" onclick={() => ticks.all.clear()}>
        {grouped(chosen.length)} selected
      </button>
      <AskFor
        action="Tag"
        icon={Tag}
        label="Tags to add"
        help="Separated by commas."
        suggestion=""
        confirm="Add"
        onanswer={(tags) => lab.tagRuns(ids, { add: [tags] })}
      />
      <ExportMenu
        name={chosen.length === 1 ? chosen[0].name : 'Faultline'}
        offers={offersOf(ids, {
          hasTrials: areAll('campaign'),
          hasCensus: areAll('campaign') && chosen.every(({ isByPrecision }) => isByPrecision),
          areBenches: areAll('bench'),
        })}
      />
      <button class="button" onclick={() => attempt(async () => remove(await ticks.listedNow()))}>
        <Trash2 />Delete
      </button>
    {:else if unlisted === 0}
      <span class="help">Tick runs to compare, tag, export or delete them</span>
    {/if}
    <button
      class="button"
      onclick={() => attempt(async () => importBundles(await choosePaths({ multiple: true })))}
    >
      <Upload />Import
    </button>
    <button
      class="button primary"
      disabled={chosen.length < 2 && chosen[0]?.kind !== 'sweep'}
      onclick={() => attempt(() => compare(chosen))}
    >
      <ChartColumn />Compare
    </button>
  {/snippet}

  <Filters />
  <Loaded resource={listing} failure="The library cannot be read">
    {#snippet children(stretch)}
      {#if stretch.total > 0}
        <RunTable
          {stretch}
          {ticks}
          bind:top
          onannotate={(run) => (annotated = run)}
          ondelete={(run) => remove([run])}
        />
      {:else if isFiltered()}
        <Notice
          icon={SearchX}
          title="No run matches"
          text="Every word must occur in a run's row, tags or note. The first four characters of an id also find it."
        >
          <button class="button" onclick={clearFilters}>Clear the search</button>
        </Notice>
      {:else}
        <Notice
          icon={LibraryBig}
          title="No runs yet"
          text="Every run, campaign and sweep is saved here with its settings, program and result. Import brings in a bundle from another computer."
          next={{ screen: 'new', label: 'Set up an experiment' }}
        />
      {/if}
    {/snippet}
  </Loaded>
</Page>
{#if annotated}<Annotate run={annotated} onclose={() => (annotated = undefined)} />{/if}
