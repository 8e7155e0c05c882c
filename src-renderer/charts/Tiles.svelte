<!-- @component A row of headline numbers. -->
<script lang="ts">
  import Amount from './Amount.svelte';
  import type { Shown } from './estimates.ts';

  let { tiles }: { tiles: { label: string; value: Shown; help?: string }[] } = $props();
</script>

<div class="tiles">
  {#each tiles as { label, value, help } (label)}
    <div role="group" aria-label={label} title={help}>
      <p class="help">{label}</p>
      <strong><Amount of={value} /></strong>
    </div>
  {/each}
</div>

<style>
  .tiles {
    display: grid;
    flex: none;
    grid-template-columns: repeat(auto-fit, minmax(170px, 1fr));
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  .tiles > div {
    padding: var(--space-2) var(--space-3);
  }
  strong {
    font-size: var(--text-xl);
    font-variant-numeric: tabular-nums;
    line-height: 1.3;
  }
</style>
