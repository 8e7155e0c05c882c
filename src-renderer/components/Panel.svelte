<script lang="ts">
  import type { Snippet } from 'svelte';
  import Glossed from '../help/Glossed.svelte';

  interface Props {
    title: string;
    note?: string;
    /** For content, such as a table, that reaches the edges. */
    isFlush?: boolean;
    /** For an instrument that needs all the room. */
    isCompact?: boolean;
    actions?: Snippet;
    children: Snippet;
  }
  let { title, note, isFlush = false, isCompact = false, actions, children }: Props = $props();
</script>

<section aria-label={title} class:isCompact>
  <header class="row">
    <h3>{title}</h3>
    <p class="help grow"><Glossed text={note ?? ''} /></p>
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
  .isCompact header {
    --control: 26px;
    min-height: 32px;
    padding-block: 3px 0;
  }
  .isCompact .content {
    padding-bottom: 6px;
  }
  .content:empty {
    display: none;
  }
  .isFlush {
    gap: 0;
    padding: 0;
  }
</style>
