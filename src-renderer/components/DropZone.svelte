<!-- @component Takes files that are dropped anywhere in the window, for as long as it is shown. -->
<script lang="ts">
  import { FileInput } from '@lucide/svelte';
  import { attempt } from '../shell/toasts.svelte.ts';

  let { text, ondrop }: { text: string; ondrop(files: File[]): Promise<void> } = $props();

  /** Entering one element comes before leaving another. */
  let depth = $state(0);

  const withFiles = (handle: (files: File[]) => void) => (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    handle([...event.dataTransfer.files]);
  };
</script>

<svelte:window
  ondragenter={withFiles(() => depth++)}
  ondragleave={withFiles(() => (depth = Math.max(0, depth - 1)))}
  ondragover={withFiles(() => undefined)}
  ondrop={withFiles((files) => {
    depth = 0;
    void attempt(() => ondrop(files));
  })}
/>

{#if depth > 0}<div class="row"><FileInput />{text}</div>{/if}

<style>
  div {
    position: fixed;
    inset: var(--space-3);
    z-index: 20;
    justify-content: center;
    border: 2px dashed var(--accent);
    border-radius: var(--radius-l);
    background: color-mix(in srgb, var(--accent-soft) 92%, transparent);
    color: var(--accent);
    font-size: var(--text-xl);
    font-weight: 600;
    pointer-events: none;
  }
  div :global(.lucide) {
    width: 24px;
    height: 24px;
  }
</style>
