<!-- @component The outcomes' shares, end to end. -->
<script lang="ts">
  import type { Shares } from '../../src-sim/experiments/campaign/summary.ts';
  import { short } from '../charts/estimates.ts';
  import { JUDGED, outcomeColour } from '../components/outcomes.ts';

  let { shares }: { shares: Shares } = $props();

  const seen = $derived(JUDGED.filter((outcome) => shares[outcome].value > 0));
  const label = $derived(
    seen.map((outcome) => `${outcome} ${short(100 * shares[outcome].value)}%`).join(', ') || 'No trials',
  );
</script>

<div role="img" aria-label={label} title={label}>
  {#each seen as outcome (outcome)}
    <span style:width="{100 * shares[outcome].value}%" style:background={outcomeColour(outcome)}></span>
  {/each}
</div>

<style>
  div {
    display: flex;
    min-width: 90px;
    height: 12px;
    border-radius: 3px;
    background: var(--canvas);
    overflow: hidden;
  }
  span {
    min-width: 1px;
  }
</style>
