<script lang="ts">
  import { ChartColumn } from '@lucide/svelte';
  import Loaded from '../components/Loaded.svelte';
  import SettingsTable from '../components/SettingsTable.svelte';
  import { lab } from '../lab.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import BatchPage from './BatchPage.svelte';
  import Breakdown from './Breakdown.svelte';
  import Distributions from './Distributions.svelte';
  import FailureRate from './FailureRate.svelte';
  import Headline from './Headline.svelte';
  import { isGoing, live } from './live.svelte.ts';
  import Method from './Method.svelte';
  import Outcomes from './Outcomes.svelte';
  import Sites from './Sites.svelte';
  import Trials from './Trials.svelte';

  let { id }: { id: string } = $props();

  const campaign = live(
    () => lab.campaign(id),
    ({ run }) => isGoing(run),
  );
</script>

<Loaded resource={campaign} failure="This campaign cannot be shown">
  {#snippet children(view)}
    {@const { run, summary } = view}
    {@const settings = run.experiment.campaign}
    <BatchPage {view} trials={run.planned ?? undefined}>
      {#snippet more()}
        {#if run.result}<a class="button" href={linkTo('compare', run.id)}><ChartColumn />Compare</a>{/if}
      {/snippet}
      {#if summary && settings && run.finished > 0}
        <Headline {run} {summary} headline={view.headline} />
        <Outcomes {run} {summary} confidence={settings.confidence} />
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
