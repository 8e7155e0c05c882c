<script lang="ts">
  import { save } from '../library/exports.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import type { AnyChart } from './engine.ts';
  import { pngOf, svgOf } from './pictures.ts';

  let { title, height, make }: { title: string; height: number; make(): AnyChart } = $props();

  const FORMATS = { svg: async () => svgOf(make, height, title), png: () => pngOf(make, height) };
</script>

<div>
  {#each Object.entries(FORMATS) as [extension, content] (extension)}
    {@const format = extension.toUpperCase()}
    <button
      class="button quiet"
      title="Save as {format}"
      aria-label="Save {title} as {format}"
      onclick={() => attempt(() => save(title, extension, content))}
    >
      {format}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
  }
  button {
    font-size: var(--text-xs);
  }
</style>
