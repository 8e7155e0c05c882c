<!-- @component Rates between one sample and the next, with the run's events marked. -->
<script lang="ts">
  import type { RunResult } from '../../src-sim/experiments/result.ts';
  import type { Sample } from '../../src-sim/experiments/simulation.ts';
  import type { TimelineEvent } from '../../src-sim/machine/timeline.ts';
  import Chart from '../charts/Chart.svelte';
  import { timeSeries } from '../charts/configs.ts';
  import Panel from '../components/Panel.svelte';
  import { compact, ratio } from '../format.ts';
  import { foldsOf, Scale } from './timeline/scale.ts';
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

  const scale = $derived.by(() => {
    const end = samples.at(-1)?.cycle ?? 0;
    return new Scale(foldsOf({ events, samples, end }), end);
  });
  const marks = $derived(
    events
      .filter(isIncident)
      .slice(-MOST_MARKS)
      .map((event) => ({ cycle: scale.placeOf(event.cycle), tone: toneOf(event) })),
  );
  const pointsOf = (rate: Rate): { x: number; y: number }[] =>
    samples.slice(1).flatMap((sample, i) => {
      const y = rate((key) => sample[key] - samples[i][key]);
      // A standstill has no samples inside it, and must not be drawn as a slope.
      const ends = sample.instructions === samples[i].instructions ? [samples[i], sample] : [sample];
      return ends.map(({ cycle }) => ({ x: scale.placeOf(cycle), y }));
    });

  /** Points lie at their places on the folded axis, whose labels give the cycles back. */
  function configOf(unit: string, rate: Rate): ReturnType<typeof timeSeries> {
    const shaded = region && { start: scale.placeOf(region.start), end: scale.placeOf(region.end) };
    const config = timeSeries(unit, pointsOf(rate), marks, shaded);
    const { scales, plugins } = config.options ?? {};
    if (scale.folds.length === 0 || !scales?.x || !plugins) return config;
    const cycles = (place: unknown): string => compact(scale.cycleAt(Number(place)));
    Object.assign(scales.x.title ?? {}, { text: 'cycles, with long waits shortened' });
    Object.assign(scales.x.ticks ?? {}, { callback: cycles });
    plugins.tooltip = { callbacks: { title: ([{ parsed }]) => cycles(parsed.x) } };
    return config;
  }
</script>

<div class="rates" class:isBare>
  {#each RATES as { title, unit, rate } (title)}
    {#snippet plot()}
      <div class="plot stack">
        <Chart label="{title} over the run" config={configOf(unit, rate)} />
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
