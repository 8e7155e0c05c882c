<script lang="ts">
  import type { CampaignSummary, Distribution } from '../../src-sim/experiments/campaign/summary.ts';
  import { listed, plural } from '../../src-sim/text.ts';
  import Chart from '../charts/Chart.svelte';
  import { bars } from '../charts/configs.ts';
  import { binText, quantileOf } from '../charts/estimates.ts';
  import Panel from '../components/Panel.svelte';
  import { compact } from '../format.ts';

  let { summary }: { summary: CampaignSummary } = $props();

  const KINDS = [
    ['detectionLatency', 'Detection latency'],
    ['recoveryTime', 'Recovery time'],
    ['lostWork', 'Lost work'],
  ] as const;
  const QUANTILES = [
    ['Median', 0.5],
    ['95th percentile', 0.95],
    ['Longest', 1],
  ] as const;

  const seen = $derived(KINDS.filter(([key]) => summary.distributions[key].count > 0));
  const unseen = $derived(
    KINDS.filter((kind) => !seen.includes(kind)).map(([, title]) => title.toLowerCase()),
  );

  const doublingOf = (cycles: number): number => (cycles > 0 ? cycles.toString(2).length : 0);

  /** A bar for each doubling, with the empty ones left in so that the axis is even. */
  function histogram({ bins }: Distribution): ReturnType<typeof bars> {
    const [first, last] = [bins[0], bins[bins.length - 1]].map(({ from }) => doublingOf(from));
    const doublings = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const data = doublings.map((doubling) =>
      bins.reduce((sum, { from, count }) => sum + (doublingOf(from) === doubling ? count : 0), 0),
    );
    const labels = doublings.map((doubling) => compact(Math.floor(2 ** (doubling - 1))));
    return bars('trials', labels, [{ label: 'trials', data }], false, 'cycles, up to twice as many');
  }
</script>

{#if seen.length > 0}
  <div>
    {#each seen as [key, title] (key)}
      {@const distribution = summary.distributions[key]}
      <Panel {title} note={plural(distribution.count, 'trial')}>
        <Chart
          label="{title} of {plural(distribution.count, 'trial')}"
          height={150}
          config={histogram(distribution)}
        />
        <dl class="help">
          {#each QUANTILES as [name, share] (name)}
            <dt>{name}</dt>
            <dd class="number">{binText(quantileOf(distribution, share))} cycles</dd>
          {/each}
        </dl>
      </Panel>
    {/each}
  </div>
{/if}
{#if unseen.length > 0}<p class="help">No trial has a measure of {listed(unseen)}.</p>{/if}

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(280px, 1fr));
    gap: var(--space-3);
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    max-width: 360px;
    font-variant-numeric: tabular-nums;
  }
  dd {
    color: var(--ink);
  }
  p {
    padding-inline: var(--space-3);
  }
</style>
