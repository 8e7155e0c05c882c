<!-- @component What came of one run or campaign of an example. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import { plural } from '../../src-sim/text.ts';
  import { isGoing } from '../campaign/live.svelte.ts';
  import { progressOf } from '../campaign/progress.ts';
  import ProgressBar from '../campaign/ProgressBar.svelte';
  import { inline, shownShare } from '../charts/estimates.ts';
  import { endingTitle } from '../components/outcomes.ts';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { cloneIntoWizard } from '../experiment/draft.svelte.ts';
  import { sentence } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { routeOf } from '../library/routes.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';

  let { run, label }: { run: SavedRun; label: string } = $props();

  const campaign = new Resource(async () =>
    run.kind === 'campaign' && run.status === 'done' ? lab.campaign(run.id) : null,
  );
  const failure = $derived(campaign.value?.summary?.storage?.shares.failure);
  const result = $derived(run.kind === 'run' ? run.result : null);
  const difference = $derived(result?.corruption?.firstDifference);
  const incident = $derived(result?.events.findLast(({ kind }) => kind !== 'activity'));
</script>

<Panel title={label}>
  {#snippet actions()}<RunBadge {run} />{/snippet}
  <div class="words grow">
    {#if result}
      <h2>{endingTitle(result)}</h2>
      {#if difference}
        <pre><span class="muted">expected</span> {difference.expected}</pre>
        <pre><span class="muted">printed </span> {difference.actual}</pre>
      {:else if incident}
        <p class="muted">{sentence(incident.text)}</p>
      {/if}
    {:else if failure}
      <h2>{inline(shownShare(failure))} of flips end in a failure</h2>
      <p class="muted">
        From {plural(run.finished, 'trial')}, with a 95% interval and each site weighted by its size.
      </p>
    {:else if run.kind === 'campaign'}
      <div class="row"><ProgressBar {label} done={run.finished} of={run.planned} />{progressOf(run)}</div>
    {:else}
      <p class="muted">{isGoing(run) ? 'Simulating…' : sentence(run.error ?? `it was ${run.status}`)}</p>
    {/if}
  </div>
  <div class="row">
    <a class="button" href={linkTo(...routeOf(run))}>Open</a>
    {#if result?.reference}<a class="button" href={linkTo('autopsy', run.id)}>Autopsy</a>{/if}
    <button class="button" onclick={() => cloneIntoWizard(run)}>Edit a copy</button>
  </div>
</Panel>

<style>
  .words {
    min-height: 62px;
    overflow-wrap: anywhere;
  }
  h2 {
    margin-bottom: var(--space-1);
  }
  pre {
    white-space: pre-wrap;
  }
</style>
