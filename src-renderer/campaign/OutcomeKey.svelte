<!-- @component Says which colour is which outcome. -->
<script lang="ts">
  import type { Shares } from '../../src-sim/experiments/campaign/summary.ts';
  import { outcomeColour } from '../components/outcomes.ts';
  import { outcomesIn } from './scopes.ts';

  let { of }: { of: Shares[] } = $props();
</script>

<p class="row help">
  {#each outcomesIn(...of) as outcome (outcome)}<span style:--tone={outcomeColour(outcome)}>
      {outcome}
    </span>{/each}
</p>

<style>
  span::before {
    content: '';
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: var(--space-1);
    border-radius: 2px;
    background: var(--tone);
  }
</style>
