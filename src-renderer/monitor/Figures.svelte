<!-- @component A run's headline numbers, so far or at its end. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { RunResult } from '../../src-sim/experiments/result.ts';
  import { grouped } from '../../src-sim/text.ts';
  import { percent, ratio } from '../format.ts';
  import Glossed from '../help/Glossed.svelte';

  interface Props {
    counts: Pick<RunResult, 'cycles' | 'instructions' | 'stats'>;
    /** What the counts cover, if not the whole run. */
    scope?: string;
    more?: Record<string, string>;
    children?: Snippet;
  }
  let { counts, scope, more, children }: Props = $props();

  const { cycles, instructions, stats } = $derived(counts);
  const within = $derived(scope ? ` in ${scope}` : '');
  const figures = $derived({
    [`Cycles${within}`]: grouped(cycles),
    [`Instructions${within}`]: grouped(instructions),
    'IPC, all cores': ratio(instructions, cycles).toFixed(2),
    'L1D miss rate': percent(ratio(stats['l1d.misses'], stats['l1d.misses'] + stats['l1d.hits']), 2),
    ...more,
  });
</script>

<div class="figures">
  {#each Object.entries(figures) as [label, value] (label)}
    <div role="group" aria-label={label}>
      <p class="help"><Glossed text={label} /></p>
      <strong>{value}</strong>
    </div>
  {/each}
  {#if children}<div>{@render children()}</div>{/if}
</div>

<style>
  .figures {
    display: grid;
    flex: none;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    align-items: center;
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  .figures > div {
    padding: 6px var(--space-3);
  }
  strong {
    font-size: var(--text-l);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
</style>
