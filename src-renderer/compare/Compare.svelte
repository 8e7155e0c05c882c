<!-- @component `#/compare/BASELINE/RUN/RUN…`. Without runs it lists the saved comparisons. -->
<script lang="ts">
  import { Bookmark, ChartColumn, FolderOpen } from '@lucide/svelte';
  import { isGoing, live } from '../campaign/live.svelte.ts';
  import AskFor from '../components/AskFor.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import { moment } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import ExportMenu from '../library/ExportMenu.svelte';
  import { goTo, linkTo, route } from '../shell/router.svelte.ts';
  import Comparison from './Comparison.svelte';
  import { comparisonOffers } from './export/offers.ts';
  import { MOST_COMPARED } from './letters.ts';
  import LostRuns from './LostRuns.svelte';
  import { savedAs } from './saved.ts';
  import SavedComparisons from './SavedComparisons.svelte';

  const RECENT = 50;

  const ids = $derived([...new Set(route.parts)]);
  const comparison = live(
    async () => (ids.length > 0 ? lab.compare(ids).catch(showBenches) : null),
    (compared) => compared?.runs.some(isGoing) ?? false,
  );
  const recent = live(
    () => lab.listRuns({ limit: RECENT, kinds: ['run', 'campaign'] }),
    () => false,
  );
  const saved = live(lab.comparisons, () => false);
  const others = $derived(
    recent.value?.runs.filter(({ id, cycles }) => cycles !== null && !ids.includes(id)) ?? [],
  );
  const opened = $derived(savedAs(saved.value, ids));
  const name = $derived(opened?.name);
  const namesLostRun = $derived(opened?.lost.some(({ id }) => ids.includes(id)) ?? false);

  /** Bench runs are compared on their own screen. */
  async function showBenches(error: unknown): Promise<null> {
    if ((await lab.getRun(ids[0])).kind !== 'bench') throw error;
    location.replace(linkTo('circuits', 'compare', ...ids));
    return null;
  }

  function add(select: HTMLSelectElement): void {
    goTo('compare', ...ids, select.value);
    select.value = '';
  }
</script>

<Page title={name ?? 'Compare'}>
  {#snippet actions()}
    <select
      aria-label="Add a run"
      disabled={others.length === 0 || ids.length >= MOST_COMPARED}
      onchange={(event) => add(event.currentTarget)}
    >
      <option value="">Add a recent run or campaign…</option>
      {#each others as { id, name, outcome, kind, createdAt } (id)}
        <option value={id}>{name} · {outcome ?? kind} · {moment(createdAt)}</option>
      {/each}
    </select>
    {#if comparison.value}
      {#if saved.value?.length}<a class="button" href={linkTo('compare')}><FolderOpen />Saved</a>{/if}
      <AskFor
        action="Save"
        icon={Bookmark}
        label="Name of the comparison"
        help="It keeps the choice of runs and the baseline."
        suggestion={name ?? ''}
        confirm="Save the comparison"
        onanswer={(typed) => lab.saveComparison(typed, ids).then(() => saved.refresh())}
      />
      <ExportMenu
        name={name ?? 'Comparison'}
        offers={comparisonOffers(comparison.value, name ?? 'Comparison')}
      />
    {/if}
  {/snippet}

  {#if opened?.missing}<LostRuns saved={opened} isShown={!namesLostRun} />{/if}
  {#if !namesLostRun}
    <Loaded resource={comparison} failure="These runs cannot be compared">
      {#snippet children(compared)}
        {#if compared}
          <Comparison {compared} />
        {:else}
          {#if saved.value?.length}<SavedComparisons
              saved={saved.value}
              onchange={() => saved.refresh()}
            />{/if}
          <Notice
            icon={ChartColumn}
            title="No runs chosen"
            text="Choose two or more runs or campaigns to see what differs, how each ended and what protection costs."
            next={{ screen: 'library', label: 'Choose in the library' }}
          />
        {/if}
      {/snippet}
      {#snippet remedy()}<a class="button" href={linkTo('compare')}>Start a new comparison</a>{/snippet}
    </Loaded>
  {/if}
</Page>

<style>
  select {
    width: 240px;
  }
</style>
