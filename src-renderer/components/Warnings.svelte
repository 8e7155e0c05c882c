<script lang="ts">
  import { TriangleAlert } from '@lucide/svelte';
  import { sentence } from '../format.ts';

  let { warnings }: { warnings: string[] } = $props();

  const MOST_SHOWN = 20;
</script>

{#each warnings.slice(0, MOST_SHOWN) as warning, index (index)}
  <p class="callout warning" role="status"><TriangleAlert />{sentence(warning)}</p>
{/each}
{#if warnings.length > MOST_SHOWN}<p class="help">And {warnings.length - MOST_SHOWN} more warnings.</p>{/if}

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
