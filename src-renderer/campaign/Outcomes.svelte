<!-- @component Each outcome's share with its interval, beside how the share of failures has settled. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import Amount from '../charts/Amount.svelte';
  import { exactly, scaled, shownShare } from '../charts/estimates.ts';
  import { OUTCOME_TITLES, outcomeColour } from '../components/outcomes.ts';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import Convergence from './Convergence.svelte';
  import { outcomesIn, scopesOf } from './scopes.ts';

  let { run, summary, confidence }: { run: SavedRun; summary: CampaignSummary; confidence: number } =
    $props();

  let chosen = $state<string>();
  const scopes = $derived(scopesOf(summary));
  const scope = $derived(scopes.find(({ id }) => id === chosen) ?? scopes[0]);
  const level = $derived(`${Number((100 * confidence).toFixed(2))}%`);
</script>

<div class="halves">
  <Panel title="Outcomes" note="With {level} intervals">
    {#snippet actions()}
      <select
        aria-label="Outcomes of"
        value={scope.id}
        onchange={(event) => (chosen = event.currentTarget.value)}
      >
        {#each scopes as { id, label } (id)}<option value={id}>{label}</option>{/each}
      </select>
    {/snippet}
    <ul>
      {#each outcomesIn(scope.shares) as outcome (outcome)}
        {@const share = scope.shares[outcome] ?? exactly(0)}
        {@const { value, low, high } = scaled(share, 100)}
        <li title={OUTCOME_TITLES[outcome]}>
          <span><RunBadge run={{ status: 'done', outcome }} /></span>
          <div class="track">
            <span class="bar" style:width="{value}%" style:background={outcomeColour(outcome)}></span>
            <span class="interval" style:left="{low}%" style:width="{high - low}%"></span>
          </div>
          <span class="number"><Amount of={shownShare(share)} /></span>
        </li>
      {/each}
    </ul>
  </Panel>
  <Convergence {run} {summary} {scope} {level} />
</div>

<style>
  ul {
    padding: 0;
    list-style: none;
  }
  li {
    display: grid;
    grid-template-columns: 108px 1fr 124px;
    align-items: center;
    gap: var(--space-2);
    height: 38px;
    font-variant-numeric: tabular-nums;
    line-height: 1.25;
  }
  .track {
    position: relative;
    height: 16px;
    border-radius: 3px;
    background: var(--canvas);
  }
  .track span {
    position: absolute;
    transition: all 0.4s;
  }
  .bar {
    height: 100%;
    border-radius: 3px;
  }
  .interval {
    top: 4px;
    height: 8px;
    border-inline: 1px solid var(--ink);
    filter: drop-shadow(0 0 1px var(--surface));
    background: linear-gradient(var(--ink), var(--ink)) center / 100% 1px no-repeat;
  }
</style>
