<!-- @component Charts, two abreast. An odd one out takes a whole row. -->
<script lang="ts">
  import type { Figure } from './figure.ts';
  import FigurePanel from './FigurePanel.svelte';

  let { figures }: { figures: Figure[] } = $props();
</script>

{#if figures.length > 0}
  <div class="halves">
    {#each figures as figure (figure.title)}<FigurePanel {figure} />{/each}
  </div>
{/if}

<style>
  div > :global(:last-child:nth-child(odd)) {
    grid-column: 1 / -1;
  }
</style>
