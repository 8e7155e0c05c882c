<script lang="ts">
  import { Download } from '@lucide/svelte';
  import Popover from '../components/Popover.svelte';
  import type { Content } from '../shell/files.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { csv, setForExcel, withByteOrderMark } from './csv.svelte.ts';
  import { type Offer, save } from './exports.ts';

  /** `name` is what the files are called after. */
  let { name, offers }: { name: string; offers: Offer[] } = $props();

  const contentOf = ({ formats }: Offer, extension: string): Content =>
    extension === 'csv' && csv.isForExcel ? withByteOrderMark(formats.csv) : formats[extension];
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
            onclick={() => (
              close(),
              attempt(() =>
                save(`${name.slice(0, 60)} ${offer.suffix}`, extension, contentOf(offer, extension)),
              )
            )}
          >
            {format}
          </button>
        {/each}
      </div>
    {/each}
    {#if offers.some(({ formats }) => 'csv' in formats)}
      <div>
        <label class="row">
          <input
            type="checkbox"
            checked={csv.isForExcel}
            onchange={(event) => setForExcel(event.currentTarget.checked)}
          />
          <p>CSV for Excel <span class="help">A byte-order mark keeps accents readable</span></p>
        </label>
      </div>
    {/if}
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
