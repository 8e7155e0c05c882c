<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** Stands beside the title. */
    lead?: Snippet;
    actions?: Snippet;
    children: Snippet;
  }
  let { title, lead, actions, children }: Props = $props();
</script>

<header class="row">
  <h1 class="truncate" {title}>{title}</h1>
  {@render lead?.()}
  <span class="grow"></span>
  {@render actions?.()}
</header>
<div class="body stack">{@render children()}</div>

<style>
  header {
    flex: 0 0 54px;
    padding: 0 var(--space-4);
    border-bottom: var(--rule);
    background: var(--surface);
  }
  h1 {
    margin-right: var(--space-2);
  }
  .body {
    position: relative;
    flex: 1;
    padding: var(--space-3);
    overflow: auto;
  }
</style>
