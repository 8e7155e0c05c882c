<script lang="ts">
  import { Activity, ArrowLeft, Microscope } from '@lucide/svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { lab } from '../lab.svelte.ts';
  import OtherVersion from '../library/OtherVersion.svelte';
  import OutputDifference from '../monitor/OutputDifference.svelte';
  import { isSameOutput, shownOutput } from '../monitor/printed.ts';
  import { watchFault } from '../monitor/repeat.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import Spread from './Spread.svelte';
  import Story from './Story.svelte';

  let { id, trial }: { id: string; trial?: number } = $props();

  const saved = new Resource(() => lab.getRun(id));
  const replay = new Resource(() => lab.replay(id, trial));
</script>

<Page title={replay.value ? `Autopsy of ${replay.value.experiment.name}` : 'Autopsy'}>
  {#snippet lead()}
    {#if replay.value}<RunBadge run={{ status: 'done', outcome: replay.value.result.outcome }} />{/if}
  {/snippet}
  {#snippet actions()}
    <a class="button" href={linkTo(trial === undefined ? 'monitor' : 'campaign', id)}>
      <ArrowLeft />Back to the {trial === undefined ? 'run' : 'campaign'}
    </a>
    {#if replay.value}
      {@const { experiment, result } = replay.value}
      <button
        class="button"
        title="Start it again as a run of its own, paused just before the fault"
        onclick={() => attempt(() => watchFault(id, experiment, result))}
      >
        <Activity />Watch it in the monitor
      </button>
    {/if}
  {/snippet}

  {#if saved.value}<OtherVersion run={saved.value} />{/if}
  {#if !replay.value && !replay.error}
    <Notice
      icon={Microscope}
      title="Replaying…"
      text="The faulted run and the fault-free run go side by side, instruction by instruction. It takes a few times as long as one run."
    />
  {:else}
    <Loaded resource={replay} failure="This cannot be replayed">
      {#snippet children(autopsy)}
        {@const { result, warnings } = autopsy}
        {@const rollback = result.events.find(({ backTo }) => backTo !== undefined)?.cycle}
        {@const spread = autopsy.spread.filter(({ cycle }) => cycle < (rollback ?? Infinity))}
        <Warnings {warnings} />
        <div class="halves">
          <Story {autopsy} />
          <div class="stack">
            {#if result.reference && !isSameOutput(result.reference, result)}
              <OutputDifference
                expected={shownOutput(result.reference)}
                actual={shownOutput(result)}
                corruption={result.corruption}
              />
            {:else}
              <Panel title="Output difference">
                <p class="muted">
                  {result.reference
                    ? "None: the console output is the fault-free run's."
                    : 'No fault struck, so there is nothing to compare.'}
                </p>
              </Panel>
            {/if}
            {#if spread.length > 0}<Spread {spread} isCutShort={rollback !== undefined} />{/if}
          </div>
        </div>
      {/snippet}
    </Loaded>
  {/if}
</Page>

<style>
  .halves {
    align-items: start;
  }
</style>
