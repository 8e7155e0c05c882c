<!-- @component Rates between one sample and the next, with the run's events marked. -->
<script lang="ts">
  import type { RunResult } from '../../src-sim/experiments/result.ts';
  import type { Sample } from '../../src-sim/experiments/simulation.ts';
  import type { TimelineEvent } from '../../src-sim/machine/timeline.ts';
  import Chart from '../charts/Chart.svelte';
  import { timeSeries } from '../charts/configs.ts';
  import Panel from '../components/Panel.svelte';
  import { ratio } from '../format.ts';
  import { isIncident, toneOf } from './timeline/sorts.ts';

  interface Props {
    samples: Sample[];
    events: TimelineEvent[];
    region?: RunResult['region'];
    /** Without panels, to fill one. */
    isBare?: boolean;
  }
  let { samples, events, region, isBare = false }: Props = $props();

  type Rate = (gain: (key: Exclude<keyof Sample, 'cores'>) => number) => number;
  const RATES: { title: string; unit: string; rate: Rate }[] = [
    { title: 'Throughput', unit: 'IPC', rate: (gain) => ratio(gain('instructions'), gain('cycle')) },
    {
      title: 'L1D miss rate',
      unit: '%',
      rate: (gain) => 100 * ratio(gain('misses'), gain('misses') + gain('hits')),
    },
    { title: 'Network traffic', unit: 'bytes/cycle', rate: (gain) => ratio(gain('bytes'), gain('cycle')) },
  ];
  const MOST_MARKS = 40;

  const marks = $derived(
    events
      .filter(isIncident)
      .slice(-MOST_MARKS)
      .map((event) => ({ cycle: event.cycle, tone: toneOf(event) })),
  );
  const pointsOf = (rate: Rate): { x: number; y: number }[] =>
    samples
      .slice(1)
      .map((sample, i) => ({ x: sample.cycle, y: rate((key) => sample[key] - samples[i][key]) }));
</script>

<div class="rates" class:isBare>
  {#each RATES as { title, unit, rate } (title)}
    {#snippet plot()}
      <div class="plot stack">
        <Chart label="{title} over the run" config={timeSeries(unit, pointsOf(rate), marks, region)} />
      </div>
    {/snippet}
    {#if isBare}
      <div class="stack">
        <p class="help">{title}</p>
        {@render plot()}
      </div>
    {:else}
      <Panel {title} note={region && 'Region of interest shaded'} isFlush children={plot} />
    {/if}
  {/each}
</div>

<style>
  .rates {
    display: grid;
    flex: 0 0 180px;
    grid-template: minmax(0, 1fr) / repeat(3, minmax(0, 1fr));
    gap: var(--space-2);
  }
  .isBare {
    flex: 1;
    min-height: 0;
  }
  .isBare .stack {
    gap: 0;
  }
  .plot {
    flex: 1;
    padding: 0 var(--space-2) var(--space-1);
  }
</style>
