<!-- @component `#/sweep/ID` -->
<script lang="ts">
  import { ChartColumn } from '@lucide/svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import type { SweepView } from '../../src-main/lab/api.ts';
  import BatchPage from '../campaign/BatchPage.svelte';
  import { isGoing, live } from '../campaign/live.svelte.ts';
  import { MOST_COMPARED } from '../compare/letters.ts';
  import Loaded from '../components/Loaded.svelte';
  import { lab } from '../lab.svelte.ts';
  import { goTo, linkTo, route } from '../shell/router.svelte.ts';
  import LeftOut from './LeftOut.svelte';
  import OverSeeds from './OverSeeds.svelte';
  import Rows from './Rows.svelte';
  import SweepChart from './SweepChart.svelte';

  const sweep = live(
    () => lab.sweep(route.parts.at(0) ?? ''),
    ({ run }) => isGoing(run),
  );
  const ticked = new SvelteSet<string>();

  /** Those that are ticked, or else all that have a result. */
  function toCompare({ rows }: SweepView): string[] {
    const ids = rows.filter(({ run }) => run.cycles !== null).map(({ run }) => run.id);
    return ids.some((id) => ticked.has(id)) ? ids.filter((id) => ticked.has(id)) : ids;
  }
</script>

<Loaded resource={sweep} failure="This sweep cannot be shown">
  {#snippet children(view)}
    {@const ids = toCompare(view)}
    {#key view.run.id}
      <BatchPage
        {view}
        trials={view.rows.find(({ run }) => run.kind === 'campaign')?.run.planned ?? undefined}
        precisions={view.rows.flatMap(({ precision }) => precision ?? [])}
        hasCensus={view.rows.some(({ storage }) => storage?.liveShare !== undefined)}
      >
        {#snippet more()}
          <button
            class="button"
            title="Compare the rows that are ticked, or all of them; at most {MOST_COMPARED}"
            disabled={ids.length === 0 || ids.length > MOST_COMPARED}
            onclick={() => goTo('compare', ...ids)}
          >
            <ChartColumn />Compare
          </button>
        {/snippet}
        <SweepChart {view} />
        {#if view.overSeeds.length > 0}<OverSeeds means={view.overSeeds} />{/if}
        <Rows rows={view.rows} {ticked} />
        {#if view.invalid.length > 0}<LeftOut invalid={view.invalid} />{/if}
      </BatchPage>
    {/key}
  {/snippet}
  {#snippet remedy()}<a class="button" href={linkTo('library')}>Open the library</a>{/snippet}
</Loaded>
