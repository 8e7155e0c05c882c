<!-- @component A text in which the glossary's terms open their definitions. -->
<script lang="ts">
  import { define } from './Definition.svelte';
  import { glossed } from './glossary.ts';

  let { text }: { text: string } = $props();
</script>

{#each glossed(text) as { text: piece, term }, index (index)}{#if term}<button
      type="button"
      class="term"
      aria-haspopup="dialog"
      onclick={(event) => define(term, event.currentTarget)}
    >
      {piece}
    </button>{:else}{piece}{/if}{/each}
