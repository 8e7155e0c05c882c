<!-- @component A panel of lines that grow at the end. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Panel from '../components/Panel.svelte';
  import { followEnd } from './follow.ts';

  let { title, note, children }: { title: string; note?: string; children: Snippet } = $props();
</script>

<Panel {title} {note} isFlush>
  <div role="log" aria-label={title} {@attach followEnd}>{@render children()}</div>
</Panel>

<style>
  div {
    max-height: 300px;
    padding: 0 var(--space-3) var(--space-2);
    overflow: auto;
    overflow-wrap: anywhere;
  }
</style>
