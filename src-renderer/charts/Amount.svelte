<!-- @component A number with its interval, and its powers of ten set as such. -->
<script lang="ts">
  import type { Shown } from './estimates.ts';

  let { of }: { of: Shown | undefined } = $props();
</script>

{#snippet set(text: string)}
  {#each text.split(/(?<=\d)e(-?\d+)/) as part, index (index)}
    {#if index % 2}×10<sup>{part.replace('-', '−')}</sup>{:else}{part}{/if}
  {/each}
{/snippet}

<span>{@render set(of?.text ?? '–')}</span>
{#if of?.range}<small>{@render set(of.range)}</small>{/if}

<style>
  small {
    display: block;
    margin-top: 1px;
    color: var(--muted);
    font-size: var(--text-xs);
    font-weight: 400;
  }
  sup {
    font-size: 0.75em;
    line-height: 0;
  }
</style>
