<script lang="ts">
  import { untrack } from 'svelte';
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import MachineDiagram from '../diagram/MachineDiagram.svelte';
  import type { Kill } from '../diagram/parts.ts';
  import { peakIpcOf } from '../diagram/units.ts';
  import { lab } from '../lab.svelte.ts';
  import Console from './Console.svelte';
  import Controls from './Controls.svelte';
  import Figures from './Figures.svelte';
  import Inspector from './inspector/Inspector.svelte';
  import { expectedInstructions } from './pace.ts';
  import RateCharts from './RateCharts.svelte';
  import Timeline from './Timeline.svelte';
  import { Watch } from './watch.svelte.ts';

  let { run, onAbsent }: { run: SavedRun; onAbsent(): Promise<void> } = $props();

  const watch = untrack(() => new Watch(run.id, onAbsent));
  let core = $state(0);

  const label = $derived(
    watch.value?.phase === 'judging' ? 'judging' : watch.value?.isPaused ? 'paused' : undefined,
  );
  const expected = $derived(expectedInstructions(run.experiment));

  function kill({ faults }: Kill): Promise<void> {
    return watch.control(async (id) => {
      for (const fault of faults) await lab.inject(id, fault);
    });
  }
</script>

<Page title={run.name}>
  {#snippet lead()}<RunBadge {run} {label} />{/snippet}
  {#snippet actions()}
    {#if watch.value}<Controls {watch} progress={watch.value} experiment={run.experiment} />{/if}
  {/snippet}

  <Loaded resource={watch} failure="The run cannot be followed">
    {#snippet children(progress)}
      {#if progress}
        <div class="bench">
          <div class="machine">
            <Figures counts={progress}>
              {#if progress.phase === 'judging'}
                <p class="help">Checking against the fault-free run…</p>
                <progress aria-label="Progress"></progress>
              {:else if expected}
                {@const share = Math.min(0.99, progress.instructions / expected)}
                <p class="help">About {Math.round(100 * share)}% done</p>
                <progress aria-label="Progress" value={share}></progress>
              {:else}
                <p class="help">Length not known</p>
              {/if}
            </Figures>
            <Panel
              title="Machine"
              note="Click a core, link or switch to inspect or kill it. A core's bar is its IPC, from 0 to {peakIpcOf(
                run.experiment.machine,
              )}."
            >
              <MachineDiagram
                machine={run.experiment.machine}
                activity={watch.activity}
                selected={core}
                onselect={(chosen) => (core = chosen)}
                onkill={kill}
              />
            </Panel>
            <RateCharts samples={progress.samples} events={progress.events} />
          </div>
          <Inspector machine={run.experiment.machine} {watch} {progress} bind:core />
          <div class="logs halves">
            <Console output={progress.output} />
            <Timeline events={progress.events} />
          </div>
        </div>
      {:else}
        <Notice title="Running in another process" text="Its result will appear here when it ends." />
      {/if}
    {/snippet}
  </Loaded>
</Page>

<style>
  .bench {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) max(104px, 15vh) / minmax(0, 1fr) 478px;
    gap: var(--space-2);
    min-height: 600px;
  }
  .bench > :global(:nth-child(2)) {
    grid-row: span 2;
  }
  .machine {
    display: grid;
    grid-template: auto minmax(0, 1fr) max(150px, 21vh) / minmax(0, 1fr);
    gap: var(--space-2);
  }
  .logs {
    grid-template-rows: minmax(0, 1fr);
    gap: var(--space-2);
  }
  progress {
    display: block;
    width: 100%;
    accent-color: var(--accent);
  }
</style>
