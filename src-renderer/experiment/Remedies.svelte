<script lang="ts">
  import type { Remedy } from '../../src-sim/declarations/parameters.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { applyRemedy } from './undo.svelte.ts';

  let { remedies = [] }: { remedies?: Remedy[] } = $props();
</script>

{#if remedies.length > 0}
  <div class="row wrap">
    {#each remedies as remedy (remedy.label)}
      <button class="button" onclick={() => attempt(() => applyRemedy(remedy))}>{remedy.label}</button>
    {/each}
  </div>
{/if}

<style>
  div {
    margin-top: var(--space-1);
  }
</style>
