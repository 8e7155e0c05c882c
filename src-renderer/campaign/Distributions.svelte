<script lang="ts">
  import { binAt } from '../../src-sim/experiments/campaign/distribution.ts';
  import type { CampaignSummary, Distribution } from '../../src-sim/experiments/campaign/summary.ts';
  import { listed, plural } from '../../src-sim/text.ts';
  import Chart from '../charts/Chart.svelte';
  import { bars } from '../charts/configs.ts';
  import { binText } from '../charts/estimates.ts';
  import { doublingsOf } from '../charts/histograms.ts';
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

  /** In a campaign by precision, bars and quantiles go by the trials' weights. */
  const isWeighted = $derived(summary.precision !== undefined);

  function histogram(distribution: Distribution): ReturnType<typeof bars> {
    const doublings = doublingsOf(distribution);
    const unit = isWeighted ? '% of such faults' : 'trials';
    const data = doublings.map(({ mass, share }) => (isWeighted ? 100 * share : mass));
    const labels = doublings.map(({ from }) => compact(from));
    return bars(unit, labels, [{ label: unit, data }], false, 'cycles, up to twice as many');
  }
</script>

{#if seen.length > 0}
  <div>
    {#each seen as [key, title] (key)}
      {@const distribution = summary.distributions[key]}
      <Panel {title} note="{plural(distribution.count, 'trial')}{isWeighted ? ', each by its weight' : ''}">
        <Chart
          label="{title} of {plural(distribution.count, 'trial')}"
          height={150}
          config={histogram(distribution)}
        />
        <dl class="help">
          {#each QUANTILES as [name, share] (name)}
            {@const bin = binAt(distribution, share)}
            <dt>{name}</dt>
            <dd class="number">{bin && binText(bin)} cycles</dd>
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
