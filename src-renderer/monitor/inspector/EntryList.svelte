<script lang="ts">
  import type { EntryView } from '../../../src-sim/experiments/inspector.ts';
  import { hex } from '../../../src-sim/text.ts';
  import { numeralOf } from './bits.ts';
  import LineState from './LineState.svelte';

  let { entries, width, onpick }: { entries: EntryView[]; width: number; onpick(entry: EntryView): void } =
    $props();

  const isAddressed = $derived(entries.some(({ address }) => address !== undefined));

  /** The symbol at the first byte, and those that begin later in the line. */
  const namesOf = ({ symbol, address = 0, holds = [] }: EntryView): string =>
    [symbol ?? [], holds.flatMap((one) => (one.address > address ? one.name : []))].flat().join(', ');
</script>

<!-- Rows are keyed by their place, so that one keeps its focus while the machine changes under it. -->
<div class="entries" class:isAddressed role="group" aria-label="Entries">
  {#each entries as entry, place (place)}
    <button class="row mono" onclick={() => onpick(entry)}>
      {#if entry.address === undefined}
        <span class="muted grow">{entry.name}</span>{numeralOf(entry.hex, width)}
      {:else}
        {#if entry.state}<LineState state={entry.state} />{/if}
        <span class="muted">{hex(entry.address)}</span>
        <span class="grow truncate">{namesOf(entry)}</span>
        {#if width <= 64}{numeralOf(entry.hex, width)}{/if}
        {#if entry.state}<span class="muted">{entry.name}</span>{/if}
      {/if}
    </button>
  {:else}
    <p class="help">Nothing like that is held here now.</p>
  {/each}
</div>

<style>
  .entries {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    align-content: start;
    column-gap: var(--space-3);
    overflow: auto;
  }
  .isAddressed {
    grid-template-columns: minmax(0, 1fr);
  }
  button {
    padding: 3px var(--space-1);
    border-bottom: var(--rule);
    outline-offset: -2px;
    text-align: left;
  }
  button:hover {
    background: var(--accent-soft);
  }
</style>
