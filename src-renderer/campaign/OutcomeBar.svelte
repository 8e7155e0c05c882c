<!-- @component The outcomes' shares, end to end. -->
<script lang="ts">
  import type { Shares } from '../../src-sim/experiments/campaign/summary.ts';
  import { shortPercentage } from '../charts/estimates.ts';
  import { outcomeColour } from '../components/outcomes.ts';
  import { outcomesIn } from './scopes.ts';

  let { shares }: { shares: Shares } = $props();

  const seen = $derived(
    outcomesIn(shares)
      .map((outcome) => ({ outcome, size: 100 * (shares[outcome]?.value ?? 0) }))
      .filter(({ size }) => size > 0),
  );
  const label = $derived(
    seen.map(({ outcome, size }) => `${outcome} ${shortPercentage(size)}%`).join(', ') || 'No trials',
  );
</script>

<div role="img" aria-label={label} title={label}>
  {#each seen as { outcome, size } (outcome)}
    <span style:width="{size}%" style:background={outcomeColour(outcome)}></span>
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
