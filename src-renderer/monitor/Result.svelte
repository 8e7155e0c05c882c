<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { RunResult } from '../../src-sim/experiments/result.ts';
  import { grouped } from '../../src-sim/text.ts';
  import CyclesByCause from '../charts/CyclesByCause.svelte';
  import Panel from '../components/Panel.svelte';
  import SettingsTable from '../components/SettingsTable.svelte';
  import StatisticsTable from '../components/StatisticsTable.svelte';
  import { quantity, visible } from '../format.ts';
  import Console from './Console.svelte';
  import ExactOutput from './ExactOutput.svelte';
  import FaultFates from './FaultFates.svelte';
  import Figures from './Figures.svelte';
  import LinkTraffic from './LinkTraffic.svelte';
  import OutputDifference from './OutputDifference.svelte';
  import { isSameOutput, shownOutput } from './printed.ts';
  import RateCharts from './RateCharts.svelte';
  import SavedTimeline from './SavedTimeline.svelte';
  import EventList from './timeline/EventList.svelte';
  import { TimelineView } from './timeline/view.svelte.ts';
  import Verdict from './Verdict.svelte';

  let { run, result }: { run: SavedRun; result: RunResult } = $props();

  const MOST_FILE_CHARACTERS = 20_000;
  const SHOWN_AS = { utf8: '', hex: ', shown in hexadecimal', base64: ', shown in Base64' };

  const view = new TimelineView(() => ({
    events: result.events,
    end: result.whole.cycles,
    samples: result.samples,
  }));
  /** Then the timeline tells more than the output does. */
  const isEventful = $derived(result.events.some(({ kind }) => kind === 'activity'));
  const cores = $derived(
    Array.from(result.coreStats.instructions, (_, core) => ({
      label: `Core ${core}`,
      cyclesOf: (name: string): number => result.coreStats[name]?.[core] ?? 0,
    })),
  );
  /** Present if the counts cover only that. */
  const region = $derived(run.experiment.measure === 'region' ? result.region : undefined);
  const span = $derived(region ? 'the region of interest' : 'the whole run');
  const more = $derived({
    'Network traffic': quantity(result.stats['traffic.bytes'], 'B'),
    'Exit code': String(result.exitCode ?? 'none'),
    'Host time': `${(run.hostSeconds ?? 0).toFixed(2)} s`,
  });
</script>

{#snippet timeline()}
  <Panel title="Timeline" isCompact><SavedTimeline {run} {result} {view} /></Panel>
{/snippet}

<Verdict {run} {result} />
{#if isEventful}{@render timeline()}{/if}
<div class="halves">
  {#if result.reference && !isSameOutput(result.reference, result)}
    <OutputDifference
      expected={shownOutput(result.reference)}
      actual={shownOutput(result)}
      corruption={result.corruption}
    />
  {:else}
    <Console output={shownOutput(result)} />
  {/if}
  <EventList {view} />
</div>
{#if result.outputBase64}<ExactOutput name={run.name} base64={result.outputBase64} />{/if}
{#if !isEventful}{@render timeline()}{/if}
{#if result.faults.length > 0}<FaultFates
    faults={result.faults}
    origin={run.experiment.measure === 'region' ? 'region' : 'start'}
  />{/if}
{#if region}
  <p class="callout" role="note">
    These figures cover the region of interest, cycles {grouped(region.start)} to {grouped(region.end)}. The
    whole run, which the charts over time show, took {quantity(result.whole.cycles, 'cycles')} and {quantity(
      result.whole.instructions,
      'instructions',
    )}.
  </p>
{/if}
<Figures counts={result} {more} scope={region && 'region'} />
<RateCharts samples={result.samples} events={result.events} region={result.region} />
<Panel title="Cycles by cause" note="Over {span}"><CyclesByCause unit="cycles" rows={cores} /></Panel>
{#if result.links.length > 0}<LinkTraffic links={result.links} cycles={result.whole.cycles} />{/if}
{#if result.files.length > 0}
  <Panel title="Written files">
    {#each result.files as { name, size, encoding, content } (name)}
      <details>
        <summary>
          {visible(name)} ({quantity(size, 'bytes')}{SHOWN_AS[encoding]})
        </summary>
        <pre>{visible(content.slice(0, MOST_FILE_CHARACTERS))}{content.length > MOST_FILE_CHARACTERS
            ? '…'
            : ''}</pre>
      </details>
    {/each}
  </Panel>
{/if}
<Panel title="Statistics" note="Over {span}, summed over the cores" isFlush>
  <StatisticsTable columns={[{ title: 'Count', stats: result.stats }]} />
</Panel>
<SettingsTable settings={run.experiment} />

<style>
  pre {
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
