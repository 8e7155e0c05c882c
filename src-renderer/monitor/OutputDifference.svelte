<!-- @component The output against the fault-free run's, line for line, from just before the first difference. -->
<script lang="ts">
  import type { Corruption } from '../../src-sim/experiments/outcomes.ts';
  import { relativeErrorText } from '../../src-sim/text.ts';
  import { visible } from '../format.ts';
  import Log from './Log.svelte';

  let { expected, actual, corruption }: { expected: string; actual: string; corruption?: Corruption } =
    $props();

  const CONTEXT_LINES = 3;
  const MOST_LINES = 200;

  const linesOf = (text: string): string[] => (text ? text.replace(/\n$/, '').split('\n') : []);
  const [right, wrong] = $derived([linesOf(expected), linesOf(actual)]);
  const numbers = $derived(Array.from({ length: Math.max(right.length, wrong.length) }, (_, i) => i));
  const first = $derived(Math.max(0, numbers.findIndex((i) => right[i] !== wrong[i]) - CONTEXT_LINES));
  const error = $derived(corruption?.largestRelativeError);
</script>

{#snippet line(index: number, text: string | undefined, tag: '' | 'expected' | 'printed')}
  {#if text !== undefined}
    <div class="line mono {tag}">
      <span class="muted">{index + 1}</span><span class="muted">{tag}</span>
      <pre>{visible(text)}</pre>
    </div>
  {/if}
{/snippet}

<Log
  title="Output difference"
  note={error
    ? `Largest relative error in a number: ${relativeErrorText(error, corruption?.relativeTo)}`
    : ''}
>
  {#each numbers.slice(first, first + MOST_LINES) as i (i)}
    {#if right[i] === wrong[i]}
      {@render line(i, right[i], '')}
    {:else}
      {@render line(i, right[i], 'expected')}
      {@render line(i, wrong[i], 'printed')}
    {/if}
  {/each}
  {#if numbers.length > first + MOST_LINES}<p class="help">Later lines are left out.</p>{/if}
</Log>

<style>
  .line {
    display: grid;
    grid-template-columns: minmax(3ch, auto) 9ch 1fr;
    gap: var(--space-1);
    padding-inline: var(--space-1);
  }
  pre {
    white-space: pre-wrap;
  }
  .expected {
    background: var(--canvas);
  }
  .printed {
    background: color-mix(in srgb, var(--outcome-sdc) 16%, var(--surface));
  }
</style>
