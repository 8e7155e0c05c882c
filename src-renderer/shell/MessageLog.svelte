<!-- @component The messages since the window was opened, as a sheet that a button opens by its `id`. -->
<script lang="ts">
  import { CircleAlert, Info } from '@lucide/svelte';
  import { toasts } from './toasts.svelte.ts';

  let { id }: { id: string } = $props();

  let isOpen = $state(false);

  function onbeforetoggle({ newState }: ToggleEvent): void {
    isOpen = newState === 'open';
    toasts.unread = [];
  }
</script>

<div {id} popover="auto" role="dialog" aria-label="Messages" {onbeforetoggle}>
  {#if isOpen}
    <h2>Messages</h2>
    {#each toasts.log as { toast, at, isOffered } (at)}
      <p class="row">
        {#if toast.isError}
          <CircleAlert color="var(--danger)" /><span class="unseen">Error:</span>
        {:else}
          <Info color="var(--muted)" />
        {/if}
        <span class="grow">{toast.text}</span>
        {#if isOffered}<button class="button" onclick={() => toasts.act(toast)}>
            {toast.action?.label}
          </button>{/if}
        <time class="help number">{at.toLocaleTimeString()}</time>
      </p>
    {:else}
      <p class="muted">There are none yet. Messages and errors stay here until this window is closed.</p>
    {/each}
  {/if}
</div>

<style>
  div {
    --control: 26px;
    inset: auto auto var(--space-3) 88px;
    width: 520px;
    max-height: 60vh;
    margin: 0;
    padding: 0;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-l);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
  h2,
  p {
    padding: var(--space-2) var(--space-3);
  }
  p {
    position: relative;
    border-top: var(--rule);
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
</style>
