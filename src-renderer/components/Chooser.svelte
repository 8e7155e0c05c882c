<!-- @component A list of things down the side, and the chosen one beside it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { linkTo } from '../shell/router.svelte.ts';

  interface Props {
    /** The first part of each thing's address. */
    screen: string;
    label: string;
    items: { id: string; title: string; line: string }[];
    chosen: string;
    children: Snippet;
  }
  let { screen, label, items, chosen, children }: Props = $props();
</script>

<div class="sides">
  <nav aria-label={label}>
    {#each items as { id, title, line } (id)}
      <a href={linkTo(screen, id)} aria-current={id === chosen ? 'true' : undefined}>
        <strong>{title}</strong><span class="help">{line}</span>
      </a>
    {/each}
  </nav>
  <div class="stack">{@render children()}</div>
</div>

<style>
  .sides {
    display: grid;
    grid-template-columns: 250px minmax(0, 1fr);
    align-items: start;
    gap: var(--space-3);
  }
  nav {
    position: sticky;
    top: 0;
    max-height: calc(100vh - 80px);
    padding: var(--space-1);
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
    overflow: auto;
  }
  a {
    display: grid;
    padding: var(--space-2);
    border-radius: var(--radius);
    color: var(--ink);
    outline-offset: -2px;
  }
  a:hover {
    background: var(--sunken);
    text-decoration: none;
  }
  a[aria-current] {
    background: var(--accent-soft);
  }
</style>
