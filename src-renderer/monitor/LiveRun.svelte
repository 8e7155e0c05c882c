<script lang="ts">
  import { Lightbulb, Siren } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import MachineDiagram from '../diagram/MachineDiagram.svelte';
  import type { Kill } from '../diagram/parts.ts';
  import { peakIpcOf } from '../diagram/units.ts';
  import { sentence } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import Console from './Console.svelte';
  import Controls from './Controls.svelte';
  import { directions } from './directions.ts';
  import Figures from './Figures.svelte';
  import Inspector from './inspector/Inspector.svelte';
  import KillWarnings from './KillWarnings.svelte';
  import LiveHistory from './LiveHistory.svelte';
  import RateCharts from './RateCharts.svelte';
  import Standing from './Standing.svelte';
  import { Watch } from './watch.svelte.ts';

  let { run, onAbsent }: { run: SavedRun; onAbsent(): Promise<void> } = $props();

  const watch = untrack(() => new Watch(run.id, onAbsent));
  const isTall = new MediaQuery('min-height: 940px');
  const direction = untrack(() => directions.get(run.id));
  let core = $state(direction?.core ?? 0);
  let isTimelineLarge = $state(false);

  const cores = $derived(watch.value?.cores.length ?? run.experiment.machine.cores);
  const machine = $derived({ ...run.experiment.machine, cores, harts: run.experiment.machine.cores });
  const label = $derived(
    watch.value?.phase === 'judging' ? 'judging' : watch.value?.isPaused ? 'paused' : undefined,
  );
  const alarm = $derived.by(() => {
    if (!watch.value?.isAtAlarm) return undefined;
    const [last, before] = watch.value.events
      .filter(({ kind }) => kind === 'alarm' || kind === 'recovery')
      .reverse();
    // A recovery may begin in the very quantum of its alarm.
    return before?.kind === 'alarm' && last.cycle - before.cycle < machine.quantum ? before : last;
  });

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
          <div class="column" class:isTimelineLarge>
            <Figures counts={progress}><Standing {progress} experiment={run.experiment} /></Figures>
            {#if alarm}
              <p class="callout warning" role="alert">
                <Siren />
                <span>
                  <strong>Paused at cycle {grouped(alarm.cycle)} by {alarm.source}.</strong>
                  {sentence(alarm.text)}
                  {progress.hasEnded
                    ? 'The machine has halted: look around, go back, or resume for the outcome.'
                    : ''}
                </span>
              </p>
            {:else if direction}
              <p class="callout" role="note"><Lightbulb color="var(--accent)" />{direction.text}</p>
            {/if}
            {#if !isTimelineLarge}
              <div class="place machine">
                <Panel
                  title="Machine"
                  note="Click a core, link or switch to inspect or kill it. A core's bar is its IPC, from 0 to {peakIpcOf(
                    machine,
                  )}."
                  isCompact
                >
                  <MachineDiagram
                    {machine}
                    activity={watch.activity}
                    selected={core}
                    onselect={(chosen) => (core = chosen)}
                    onkill={kill}
                  >
                    {#snippet warnings(kills)}<KillWarnings {run} {progress} {kills} />{/snippet}
                  </MachineDiagram>
                </Panel>
              </div>
            {/if}
            <div class="place history" style:--cores={progress.cores.length}>
              <LiveHistory {watch} {progress} hasCharts={!isTall.current} bind:isLarge={isTimelineLarge} />
            </div>
            {#if isTall.current}
              <RateCharts samples={progress.samples} events={progress.events} region={progress.region} />
            {/if}
          </div>
          <div class="side">
            <Inspector {machine} {watch} {progress} bind:core />
            <Console output={progress.output} />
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
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 478px;
    gap: var(--space-2);
    min-height: 600px;
  }
  .column {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
  }
  .place {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
  .machine,
  .isTimelineLarge .history {
    flex: 1;
  }
  .history {
    flex: 0 0 clamp(max(226px, 24vh), 134px + 16px * var(--cores), 31vh);
  }
  .side {
    display: grid;
    grid-template: minmax(0, 1fr) max(110px, 100vh - 780px) / minmax(0, 1fr);
    gap: var(--space-2);
  }
</style>
