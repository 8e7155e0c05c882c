<!-- @component Fills a place that has nothing to show, and says why and what to do. -->
<script lang="ts">
  import { CircleAlert, Inbox } from '@lucide/svelte';
  import type { Component, Snippet } from 'svelte';
  import { linkTo } from '../shell/router.svelte.ts';

  interface Props {
    title: string;
    text: string;
    icon?: Component;
    isError?: boolean;
    /** The screen to go on to. */
    next?: { screen: string; label: string };
    children?: Snippet;
  }
  let { title, text, icon = Inbox, isError = false, next, children }: Props = $props();
  const Icon = $derived(isError ? CircleAlert : icon);
</script>

<div class="notice" role={isError ? 'alert' : undefined}>
  <span class="icon" class:isError><Icon /></span>
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  {#if next}<div class="row"><a class="button primary" href={linkTo(next.screen)}>{next.label}</a></div>{/if}
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .notice {
    display: grid;
    justify-items: center;
    gap: var(--space-2);
    max-width: 480px;
    margin: auto;
    padding: var(--space-5);
    text-align: center;
    overflow-wrap: anywhere;
  }
  .icon {
    display: flex;
    padding: var(--space-3);
    border-radius: 50%;
    background: color-mix(in srgb, currentColor 12%, transparent);
    color: var(--accent);
  }
  .icon :global(.lucide) {
    width: 22px;
    height: 22px;
  }
  .isError {
    color: var(--danger);
  }
  .row {
    margin-top: var(--space-2);
  }
</style>
