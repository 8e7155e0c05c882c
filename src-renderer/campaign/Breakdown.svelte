<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import Chart from '../charts/Chart.svelte';
  import { bars, withFootnote } from '../charts/configs.ts';
  import type { AnyChart } from '../charts/engine.ts';
  import SavePicture from '../charts/SavePicture.svelte';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import { compact } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { type Bin, binsOf, inOrder, withoutGaps, worstFirst } from './breakdown.ts';
  import { outcomesIn, type SharedOutcome } from './scopes.ts';

  let { run, summary }: { run: SavedRun; summary: CampaignSummary } = $props();

  const MOST_ROWS = 14;
  /** With fewer trials, a bar's share would rest on one or two. */
  const FEWEST_FOR_SHARES = 1000;
  /** Those with an axis are in order along it; the others are ranked. */
  const DIMENSIONS = [
    { value: 'site', label: 'Site' },
    { value: 'bit', label: 'Bit', axis: 'bit within its 64-bit word' },
    { value: 'time', label: 'Time', axis: 'cycle of the strike' },
    { value: 'function', label: 'Function' },
    { value: 'core', label: 'Core', axis: 'core' },
  ] as const;
  const SCALES = [
    { value: 'trials', label: 'Trials' },
    { value: '% of trials', label: 'Share' },
  ] as const;

  let by = $state<(typeof DIMENSIONS)[number]['value']>('bit');
  let site = $state('');
  let scale = $state<(typeof SCALES)[number]['value']>();
  const unit = $derived(scale ?? (run.finished < FEWEST_FOR_SHARES ? 'trials' : '% of trials'));

  const outcomes = $derived(outcomesIn(summary.pooled.shares));
  const counted = new Resource(async () => {
    const dimension = DIMENSIONS.filter(({ value }) => value === by)[0];
    const tallies =
      dimension.value === 'site'
        ? summary.sites.flatMap(({ id, counts }) =>
            outcomes.map((outcome) => ({ site: id, key: id, outcome, count: counts[outcome] })),
          )
        : await lab.breakdown(run.id, dimension.value);
    return { dimension: dimension.value, axis: 'axis' in dimension ? dimension.axis : undefined, tallies };
  });
  const {
    dimension,
    axis,
    tallies = [],
  } = $derived(counted.value ?? ({} as Partial<NonNullable<typeof counted.value>>));
  const all = $derived(
    binsOf(
      tallies.filter((tally) => !site || dimension === 'site' || tally.site === site),
      outcomes,
    ),
  );
  const bins = $derived(
    dimension === 'time'
      ? inOrder(all)
      : axis
        ? withoutGaps(all)
        : worstFirst(all).slice(0, dimension === 'site' ? Infinity : MOST_ROWS),
  );
  const labelOf = ({ key, trials }: Bin): string =>
    dimension === 'time' ? compact(Number(key)) : axis ? key : `${key.slice(0, 40)} (${compact(trials)})`;
  const rankOf = (outcome: SharedOutcome): number =>
    outcome === 'not-injected' ? -1 : outcomes.indexOf(outcome);
  const series = $derived(
    // Masked trials go last, so that the others stand on the axis and can be compared.
    outcomes
      .toSorted((a, b) => rankOf(b) - rankOf(a))
      .filter((outcome) => bins.some(({ counts }) => counts[outcome]))
      .map((outcome) => ({
        label: outcome,
        tone: `outcome-${outcome}`,
        data: bins.map(
          ({ counts, trials }) => (counts[outcome] ?? 0) * (unit === 'trials' ? 1 : 100 / (trials || 1)),
        ),
      })),
  );
  const note = $derived(
    [
      !site &&
        dimension !== 'site' &&
        summary.sites.length > 1 &&
        'Trials as they fell, not weighted by site',
      bins.length < all.length && `the ${bins.length} of ${all.length} with most trials not masked`,
    ]
      .filter(Boolean)
      .join('; '),
  );
  function make(): AnyChart {
    const chart = bars(unit, bins.map(labelOf), series, true, axis);
    if (unit !== 'trials') Object.assign(chart.options?.scales?.[axis ? 'y' : 'x'] ?? {}, { max: 100 });
    return withFootnote(chart, run.assumedLatency !== null && 'Detection is assumed, not simulated.');
  }
  const height = $derived(axis ? 240 : Math.max(240, 80 + 20 * bins.length));
</script>

<Panel title="Breakdown" {note}>
  {#snippet actions()}
    <Segments label="Break down by" options={DIMENSIONS} value={by} onchange={(value) => (by = value)} />
    <Segments label="Scale" options={SCALES} value={unit} onchange={(value) => (scale = value)} />
    <select aria-label="Site to break down" bind:value={site} disabled={by === 'site'}>
      <option value="">All sites</option>
      {#each summary.sites as { id } (id)}<option>{id}</option>{/each}
    </select>
    <SavePicture title="Outcomes by {dimension}" {height} {make} />
  {/snippet}
  {#if counted.error}
    <p class="problem">{counted.error}</p>
  {:else if counted.value && bins.length === 0}
    <p class="muted">None of these faults has a {dimension}.</p>
  {:else}
    <Chart label="Outcomes by {dimension}" {height} config={make()} />
  {/if}
</Panel>
