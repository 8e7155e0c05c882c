<script lang="ts">
  import type { SweepView } from '../../src-main/lab/api.ts';
  import Chart from '../charts/Chart.svelte';
  import { withFootnote } from '../charts/configs.ts';
  import type { AnyChart } from '../charts/engine.ts';
  import { exactly } from '../charts/estimates.ts';
  import { estimates } from '../charts/intervals.ts';
  import SavePicture from '../charts/SavePicture.svelte';
  import Panel from '../components/Panel.svelte';
  import { lab } from '../lab.svelte.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { type Measure, measuresOf } from './measures.ts';
  import { areAmounts, seriesOf, sweptPaths } from './series.ts';
  import { titleOf } from './titles.ts';

  let { view }: { view: SweepView } = $props();

  const MOST_SERIES = 9;

  let chosenPath = $state<string>();
  let chosenMeasure = $state<string>();

  const paths = $derived(sweptPaths(view.rows));
  const along = $derived(chosenPath ?? paths[0]);
  const offered = $derived(measuresOf(view.rows));
  const counted = new Resource(async (): Promise<Measure | null> => {
    const statistic = catalogue.statistics.find(({ name }) => `stats.${name}` === chosenMeasure);
    if (!statistic) return null;
    const { name, label, unit } = statistic;
    const values = await lab.sweepStatistic(view.run.id, name);
    return {
      id: `stats.${name}`,
      label,
      unit,
      of: ({ run }) => (run.id in values ? exactly(values[run.id]) : null),
    };
  });
  const measure = $derived(offered.find(({ id }) => id === chosenMeasure) ?? counted.value ?? offered.at(0));
  const { labels, series } = $derived(measure ? seriesOf(view, along, measure) : { labels: [], series: [] });
  /** Lines suit a quantity, and bars a choice. Lines that are the same would hide one another. */
  const isJoined = $derived(
    labels.length > 2 &&
      new Set(series.map(({ data }) => JSON.stringify(data))).size === series.length &&
      along !== 'seed' &&
      areAmounts(labels),
  );
  const note = $derived(
    [
      series.some(({ data }) => data.some((one) => one && one.low < one.high)) &&
        'Whiskers are confidence intervals.',
      series.length > MOST_SERIES &&
        `The first ${MOST_SERIES} of ${series.length} series; the export has all.`,
    ]
      .filter(Boolean)
      .join(' '),
  );
  const make = (): AnyChart =>
    withFootnote(
      estimates(measure?.unit ?? '', titleOf(along), labels, series.slice(0, MOST_SERIES), isJoined),
      measure?.caveat?.(view.rows),
      view.rows.some(({ run }) => run.assumedLatency !== null) &&
        'Under protection, detection is assumed, not simulated.',
    );
</script>

<Panel title="Chart" {note}>
  {#snippet actions()}
    <select
      aria-label="Measure"
      value={measure?.id}
      disabled={!measure}
      onchange={(event) => (chosenMeasure = event.currentTarget.value)}
    >
      {#each offered as { id, label } (id)}<option value={id}>{label}</option>{/each}
      <optgroup label="Statistics">
        {#each catalogue.statistics as { name, label } (name)}<option value="stats.{name}">
            {label}
          </option>{/each}
      </optgroup>
    </select>
    <span class="help">against</span>
    <select aria-label="Setting" value={along} onchange={(event) => (chosenPath = event.currentTarget.value)}>
      {#each paths as path (path)}<option value={path}>{titleOf(path)}</option>{/each}
    </select>
    {#if measure}<SavePicture title="{measure.label} against {titleOf(along)}" height={320} {make} />{/if}
  {/snippet}
  {#if measure && series.length > 0}
    <Chart label="{measure.label} against {titleOf(along)}" height={280} config={make()} />
  {:else}
    <p class="muted">
      {measure ? 'Nothing in this sweep has counted that.' : 'Nothing has run to its end yet.'}
    </p>
  {/if}
</Panel>

<style>
  select {
    max-width: 240px;
  }
</style>
