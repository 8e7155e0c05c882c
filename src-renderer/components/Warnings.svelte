<script lang="ts">
  import { TriangleAlert } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import { sentence } from '../format.ts';

  /** `children` are remedies, which stand under the warnings. */
  let { warnings, children }: { warnings: string[]; children?: Snippet } = $props();

  const MOST_SHOWN = 20;
</script>

{#if warnings.length > 0}
  <div class="callout warning" role="status">
    {#each warnings.slice(0, MOST_SHOWN) as warning, index (index)}
      <p class="row"><TriangleAlert />{sentence(warning)}</p>
    {/each}
    {#if warnings.length > MOST_SHOWN}<p>And {warnings.length - MOST_SHOWN} more.</p>{/if}
    {@render children?.()}
  </div>
{/if}

<style>
  div {
    display: grid;
    gap: var(--space-1);
    overflow-wrap: anywhere;
  }
</style>
