<script lang="ts">
  import { Bookmark } from '@lucide/svelte';
  import { isGoing, live } from '../campaign/live.svelte.ts';
  import Figures from '../charts/Figures.svelte';
  import TablePanel from '../charts/TablePanel.svelte';
  import LostRuns from '../compare/LostRuns.svelte';
  import { savedAs } from '../compare/saved.ts';
  import AskFor from '../components/AskFor.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Page from '../components/Page.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { lab } from '../lab.svelte.ts';
  import ExportMenu from '../library/ExportMenu.svelte';
  import { bundleOffer } from '../library/exports.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { comparedFigures, comparedTables } from './tables.ts';

  let { ids }: { ids: string[] } = $props();

  const comparison = live(
    () => lab.compareBenches(ids),
    ({ views }) => views.some(({ run }) => isGoing(run)),
  );
  const saved = live(lab.comparisons, () => false);
  const opened = $derived(savedAs(saved.value, ids));
  const name = $derived(opened?.name);
</script>

<Page title={name ?? 'Compare bench runs'}>
  {#snippet actions()}
    {#if comparison.value}
      <AskFor
        action="Save"
        icon={Bookmark}
        label="Name of the comparison"
        help="It is listed on the Compare screen."
        suggestion={name ?? ''}
        confirm="Save the comparison"
        onanswer={(typed) => lab.saveComparison(typed, ids).then(() => saved.refresh())}
      />
      <ExportMenu
        name={name ?? 'Comparison'}
        offers={[
          {
            title: 'Table',
            help: 'A row a run',
            suffix: '',
            formats: { csv: () => lab.exportComparison(ids) },
          },
          bundleOffer(ids),
        ]}
      />
    {/if}
  {/snippet}
  {#if opened?.missing}<LostRuns saved={opened} isShown={comparison.error === undefined} />{/if}
  <Loaded resource={comparison} failure="These runs cannot be compared">
    {#snippet children(compared)}
      {@const [runs, ...rest] = comparedTables(compared)}
      <Warnings warnings={compared.warnings} />
      <TablePanel table={runs} />
      <Figures figures={comparedFigures(compared)} />
      {#each rest as table (table.title)}<TablePanel {table} />{/each}
    {/snippet}
    {#snippet remedy()}<a class="button" href={linkTo('library')}>Choose in the library</a>{/snippet}
  </Loaded>
</Page>
