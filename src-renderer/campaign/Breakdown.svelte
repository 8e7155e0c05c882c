<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import { plural } from '../../src-sim/text.ts';
  import Chart from '../charts/Chart.svelte';
  import { bars, endingAt100, withFootnote } from '../charts/configs.ts';
  import type { AnyChart } from '../charts/engine.ts';
  import SavePicture from '../charts/SavePicture.svelte';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import { compact } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { type Bin, binsOf, groupsOf, inOrder, withoutGaps, worstFirst } from './breakdown.ts';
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

  const isWeighted = $derived(summary.precision !== undefined);
  const scales = $derived([
    { value: 'amount', label: isWeighted ? 'Of the whole' : 'Trials' },
    { value: 'share', label: isWeighted ? 'Of each bar' : 'Share' },
  ]);
  const groups = $derived(groupsOf(summary));

  let by = $state<(typeof DIMENSIONS)[number]['value']>('bit');
  /** A site, or a group of them. */
  let chosen = $state<string>();
  let chosenScale = $state<string>();
  const scale = $derived(
    chosenScale ?? (isWeighted || run.finished < FEWEST_FOR_SHARES ? 'amount' : 'share'),
  );
  const group = $derived(
    groups.find(({ id, sites }) => id === chosen || sites.includes(chosen ?? '')) ?? groups[0],
  );
  const site = $derived(by !== 'site' && group.sites.find((id) => id === chosen));
  const sites = $derived(site ? [site] : group.sites);
  /** Trials were drawn only from the flips that a census found to be live. */
  const isLiveOnly = $derived(
    summary.sites.some(({ id, liveShare }) => liveShare !== undefined && sites.includes(id)),
  );
  const unit = $derived.by(() => {
    if (!isWeighted) return scale === 'amount' ? 'trials' : '% of trials';
    return scale === 'amount' ? `% of ${group.whole}` : `% of the bar's ${isLiveOnly ? 'live ' : ''}faults`;
  });

  const outcomes = $derived(outcomesIn(summary.pooled.shares));
  const counted = new Resource(async () => {
    const dimension = DIMENSIONS.filter(({ value }) => value === by)[0];
    const tallies = await lab.breakdown(run.id, dimension.value);
    return { dimension: dimension.value, axis: 'axis' in dimension ? dimension.axis : undefined, tallies };
  });
  const {
    dimension,
    axis,
    tallies = [],
  } = $derived(counted.value ?? ({} as Partial<NonNullable<typeof counted.value>>));
  const all = $derived(
    binsOf(
      tallies.filter((tally) => sites.includes(tally.site)),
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
    dimension === 'time'
      ? compact(Number(key))
      : axis
        ? key
        : `${key.slice(0, 40)} (${isWeighted ? plural(trials, 'trial') : compact(trials)})`;
  const heightOf = ({ masses, mass }: Bin, outcome: SharedOutcome): number =>
    (masses[outcome] ?? 0) * (scale === 'share' ? 100 / (mass || 1) : isWeighted ? 100 : 1);
  const rankOf = (outcome: SharedOutcome): number =>
    outcome === 'not-injected' ? -1 : outcomes.indexOf(outcome);
  const series = $derived(
    // Masked trials go last, so that the others stand on the axis and can be compared.
    outcomes
      .toSorted((a, b) => rankOf(b) - rankOf(a))
      .filter((outcome) => bins.some(({ masses }) => masses[outcome]))
      .map((outcome) => ({
        label: outcome,
        tone: `outcome-${outcome}`,
        data: bins.map((bin) => heightOf(bin, outcome)),
      })),
  );
  const note = $derived(
    [
      isWeighted
        ? 'Each trial by its weight'
        : dimension !== 'site' && sites.length > 1 && 'Trials as they fell, not weighted by site',
      bins.length < all.length && `the ${bins.length} of ${all.length} with most not masked`,
    ]
      .filter(Boolean)
      .join('; '),
  );
  function make(): AnyChart {
    const chart = bars(unit, bins.map(labelOf), series, true, axis);
    // The chart grows with its rows, so each has room for its name.
    if (!axis) Object.assign(chart.options?.scales?.y?.ticks ?? {}, { autoSkip: false });
    return withFootnote(
      scale === 'share' ? endingAt100(chart) : chart,
      isLiveOnly && 'Live flips only. All others are masked, and are not drawn.',
      run.assumedLatency !== null && 'Detection is assumed, not simulated.',
    );
  }
  const height = $derived(axis ? 240 : Math.max(240, 80 + 20 * bins.length));
</script>

<Panel title="Breakdown" {note}>
  {#snippet actions()}
    <Segments label="Break down by" options={DIMENSIONS} value={by} onchange={(value) => (by = value)} />
    <Segments label="Scale" options={scales} value={scale} onchange={(value) => (chosenScale = value)} />
    <select
      aria-label="Site to break down"
      value={site || group.id}
      disabled={by === 'site' && groups.length === 1}
      onchange={(event) => (chosen = event.currentTarget.value)}
    >
      {#each groups as { id, label } (id)}<option value={id}>{label}</option>{/each}
      {#each summary.sites as { id } (id)}<option disabled={by === 'site'}>{id}</option>{/each}
    </select>
    <SavePicture title="Outcomes by {dimension}" {height} {make} />
  {/snippet}
  {#if counted.error}
    <p class="problem">{counted.error}</p>
  {:else if counted.value && bins.length === 0}
    <p class="muted">None of these trials has a {dimension}.</p>
  {:else}
    <Chart label="Outcomes by {dimension}" {height} config={make()} />
  {/if}
</Panel>
