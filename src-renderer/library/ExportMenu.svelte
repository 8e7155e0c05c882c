<script lang="ts">
  import { Download } from '@lucide/svelte';
  import Popover from '../campaign/Popover.svelte';
  import { fileNameOf, saveFile } from '../shell/files.ts';
  import { attempt, toasts } from '../shell/toasts.svelte.ts';
  import type { Offer } from './exports.ts';

  /** `name` is what the files are called after. */
  let { name, offers }: { name: string; offers: Offer[] } = $props();

  async function save({ suffix, formats }: Offer, extension: string): Promise<void> {
    const file = fileNameOf(`${name.slice(0, 60)} ${suffix}`, extension);
    if (await saveFile(file, formats[extension])) toasts.show({ text: 'The export is saved.' });
  }
</script>

<Popover label="Export" icon={Download}>
  {#snippet children(close)}
    {#each offers as offer (offer.title)}
      <div class="row">
        <p class="grow">
          {offer.title}{#if offer.help}<span class="help">{offer.help}</span>{/if}
        </p>
        {#each Object.keys(offer.formats) as extension (extension)}
          {@const format = { faultline: 'Save', tex: 'LaTeX' }[extension] ?? extension.toUpperCase()}
          <button
            class="button"
            aria-label="{offer.title}: {format}"
            onclick={() => (close(), attempt(() => save(offer, extension)))}
          >
            {format}
          </button>
        {/each}
      </div>
    {/each}
  {/snippet}
</Popover>

<style>
  div {
    padding: 6px var(--space-2);
  }
  div + div {
    border-top: var(--rule);
  }
  span {
    display: block;
  }
  button {
    font-size: var(--text-s);
  }
</style>
