<script lang="ts">
  import { CircleAlert, X } from '@lucide/svelte';
  import { attempt, type Toast, toasts } from './toasts.svelte.ts';

  function act(toast: Toast): void {
    toasts.dismiss(toast);
    if (toast.action) void attempt(toast.action.run);
  }
</script>

<div class="toasts stack" aria-live="polite">
  {#each toasts.shown as toast (toast)}
    <div class="toast row" role={toast.isError ? 'alert' : 'status'}>
      {#if toast.isError}<CircleAlert color="var(--danger)" />{/if}
      <p class="grow">{toast.text}</p>
      {#if toast.action}<button class="button" onclick={() => act(toast)}>{toast.action.label}</button>{/if}
      <button class="button quiet" aria-label="Dismiss" onclick={() => toasts.dismiss(toast)}><X /></button>
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    bottom: var(--space-5);
    left: 100px;
    z-index: 10;
    width: 440px;
  }
  .toast {
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-l);
    background: var(--surface);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
</style>
