<!-- @component The messages of the moment. They have a strip of their own under the screen, so they cover nothing. -->
<script lang="ts">
  import { CircleAlert, Info, X } from '@lucide/svelte';
  import { toasts } from './toasts.svelte.ts';
</script>

<div class="toasts" aria-live="polite" bind:this={toasts.place}>
  {#each toasts.shown as toast (toast)}
    <div class="toast row" class:isError={toast.isError} role={toast.isError ? 'alert' : 'status'}>
      {#if toast.isError}<CircleAlert color="var(--danger)" />{:else}<Info color="var(--accent)" />{/if}
      <p>{toast.text}</p>
      {#if toast.action}<button class="button" onclick={() => toasts.act(toast)}>
          {toast.action.label}
        </button>{/if}
      <span class="grow"></span>
      <button class="button quiet" aria-label="Dismiss" onclick={() => toasts.dismiss(toast)}><X /></button>
    </div>
  {/each}
</div>

<style>
  .toasts {
    --control: 26px;
    max-height: 30vh;
    overflow: auto;
  }
  .toast {
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-4);
    border-top: 1px solid var(--line-strong);
    background: var(--accent-soft);
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
  .isError {
    background: color-mix(in srgb, var(--danger) 12%, var(--surface));
  }
</style>
