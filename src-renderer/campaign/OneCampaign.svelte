<script lang="ts">
  import { ChartColumn } from '@lucide/svelte';
  import Tiles from '../charts/Tiles.svelte';
  import Loaded from '../components/Loaded.svelte';
  import SettingsTable from '../components/SettingsTable.svelte';
  import { lab } from '../lab.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import BatchPage from './BatchPage.svelte';
  import Breakdown from './Breakdown.svelte';
  import Census from './Census.svelte';
  import Distributions from './Distributions.svelte';
  import FailureRate from './FailureRate.svelte';
  import { isGoing, live } from './live.svelte.ts';
  import Method from './Method.svelte';
  import Outcomes from './Outcomes.svelte';
  import Sites from './Sites.svelte';
  import { tilesOf } from './tiles.ts';
  import Trials from './Trials.svelte';

  let { id }: { id: string } = $props();

  const campaign = live(
    () => lab.campaign(id),
    ({ run }) => isGoing(run),
  );
</script>

<Loaded resource={campaign} failure="This campaign cannot be shown">
  {#snippet children(view)}
    {@const { run, summary, headline, census, window } = view}
    {@const settings = run.experiment.campaign}
    <!-- Where no bit is live, a campaign by precision has its result without a trial. -->
    {@const hasResult = run.finished > 0 || Boolean(summary?.precision?.stoppedBy)}
    <BatchPage
      {view}
      trials={run.planned ?? undefined}
      precisions={summary?.precision ? [summary.precision] : []}
      hasCensus={census !== null}
    >
      {#snippet more()}
        {#if run.result}<a class="button" href={linkTo('compare', run.id)}><ChartColumn />Compare</a>{/if}
      {/snippet}
      {#if headline}<p role="note" aria-label="Result">{headline}</p>{/if}
      {#if summary && hasResult}<Tiles tiles={tilesOf(run, summary)} />{/if}
      {#if summary && settings && run.finished > 0}
        <Outcomes {run} {summary} confidence={settings.confidence} />
      {/if}
      {#if summary && census && window}<Census {census} {window} {summary} />{/if}
      {#if summary && settings && run.finished > 0}
        <Sites {summary} />
        {#if summary.storage?.fit}<FailureRate {id} storage={summary.storage} rawFit={settings.rawFit} />{/if}
        <Breakdown {run} {summary} />
        <Distributions {summary} />
        <Trials {run} {summary} />
      {/if}
      {#if settings}<Method {view} {settings} />{/if}
      <SettingsTable settings={run.experiment} />
    </BatchPage>
  {/snippet}
  {#snippet remedy()}<a class="button" href={linkTo('library')}>Open the library</a>{/snippet}
</Loaded>

<style>
  p {
    padding-inline: var(--space-1);
    font-size: var(--text-l);
  }
</style>
