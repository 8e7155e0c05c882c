<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    note?: string;
    /** For content, such as a table, that reaches the edges. */
    isFlush?: boolean;
    actions?: Snippet;
    children: Snippet;
  }
  let { title, note, isFlush = false, actions, children }: Props = $props();
</script>

<section aria-label={title}>
  <header class="row">
    <h3>{title}</h3>
    <p class="help grow">{note}</p>
    {@render actions?.()}
  </header>
  <div class="content stack" class:isFlush>{@render children()}</div>
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
    overflow: hidden;
  }
  header {
    padding: var(--space-2) var(--space-3);
  }
  h3 {
    flex: none;
  }
  .content {
    position: relative;
    flex: 1;
    min-height: 0;
    padding: 2px var(--space-3) var(--space-3);
    overflow: auto;
  }
  .isFlush {
    gap: 0;
    padding: 0;
  }
</style>
