<!-- @component Lines that grow at the end, in a panel unless `isBare`. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Panel from '../components/Panel.svelte';
  import { followEnd } from './follow.ts';

  interface Props {
    title: string;
    note?: string;
    isBare?: boolean;
    children: Snippet;
  }
  let { title, note, isBare = false, children }: Props = $props();
</script>

{#snippet log()}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div role="log" aria-label={title} tabindex="0" class:isBare {@attach followEnd}>{@render children()}</div>
{/snippet}

{#if isBare}{@render log()}{:else}<Panel {title} {note} isFlush children={log} />{/if}

<style>
  div {
    overflow: auto;
    overflow-wrap: anywhere;
    outline-offset: -2px;
  }
  div:not(.isBare) {
    max-height: 300px;
    padding: 0 var(--space-3) var(--space-2);
  }
</style>
