<!-- @component Blocks in their columns, with a line for each that feeds another. Choosing one again chooses none. -->
<script lang="ts">
  import { Zap } from '@lucide/svelte';
  import type { BenchSummary } from '../../src-sim/experiments/bench/summary.ts';
  import { plural } from '../../src-sim/text.ts';
  import { inline } from '../charts/estimates.ts';
  import { compact } from '../format.ts';
  import { escapesOf, shadeOf, SHADES } from './verdicts.ts';

  let {
    summary,
    chosen = $bindable(),
    disturbed,
  }: { summary: BenchSummary; chosen: string; disturbed: string[] } = $props();

  const GAP = 18;
  const WIDEST = 170;

  let width = $state(0);
  const columns = $derived([
    ...Map.groupBy(
      summary.blocks.toSorted((a, b) => a.column - b.column),
      ({ column }) => column,
    ).values(),
  ]);
  const pitch = $derived(Math.min(WIDEST + 3 * GAP, (width + GAP) / columns.length));
  const box = $derived({ width: Math.min(WIDEST, pitch - GAP), height: pitch < 135 ? 60 : 46 });
  const height = $derived(Math.max(...columns.map(({ length }) => length)) * (box.height + 6));
  const places = $derived(
    new Map(
      columns.flatMap((blocks, column) =>
        blocks.map(({ id }, row) => [
          id,
          {
            x: (width - box.width) / 2 + pitch * (column - (columns.length - 1) / 2),
            y: height / 2 + (box.height + 6) * (row - (blocks.length - 1) / 2),
          },
        ]),
      ),
    ),
  );

  function wire(from: string, to: string): string {
    const [start, end] = [places.get(from), places.get(to)];
    if (!start || !end) return '';
    const [left, middle] = [start.x + box.width, end.x - (pitch - box.width) / 2];
    return `M ${left} ${start.y} H ${Math.max(left, end.x - pitch + box.width)} C ${middle} ${start.y} ${middle} ${end.y} ${end.x} ${end.y}`;
  }

  const isMeasured = $derived(summary.overall.faults > 0);
</script>

<div
  class="diagram"
  role="group"
  aria-label="Block diagram"
  bind:clientWidth={width}
  style:height="{height}px"
>
  <svg {width} {height} aria-hidden="true">
    {#each summary.blocks as { id, from } (id)}
      {#each from as source (source)}
        <path d={wire(source, id)} class:isDisturbed={disturbed.includes(source) && disturbed.includes(id)} />
      {/each}
    {/each}
  </svg>
  {#each width > 0 ? columns.flat() : [] as block (block.id)}
    {@const { x = 0, y = 0 } = places.get(block.id) ?? {}}
    <button
      aria-pressed={chosen === block.id}
      title="{block.title}: {plural(block.transistors, 'transistor')}{block.escapes
        ? `; escapes ${inline(escapesOf(block))}`
        : ''}"
      style:left="{x}px"
      style:top="{y - box.height / 2}px"
      style:width="{box.width}px"
      style:height="{box.height}px"
      style:background={shadeOf(block)}
      onclick={() => (chosen = chosen === block.id ? '' : block.id)}
    >
      <span>{block.title}</span>
      <strong>
        {#if disturbed.includes(block.id)}<Zap aria-label="has wrong nets" />{/if}
        {isMeasured ? escapesOf(block).text : block.transistors > 0 ? `${compact(block.transistors)} T` : ''}
      </strong>
    </button>
  {/each}
</div>
<p class="row help key">
  {#if isMeasured}
    Escapes:
    {#each SHADES as { label, colour } (label)}<span class="row">
        <i style:background={colour}></i>{label}
      </span>{/each}
    <span class="row"><i></i>{summary.measure === 'results' ? 'no wrong results' : 'no faults'}</span>
  {:else}T is transistors.{/if}
  <span class="grow"></span>
  <span class="row"><Zap />wrong nets, under the fault being tried</span>
</p>

<style>
  .diagram {
    position: relative;
    flex: none;
  }
  svg {
    position: absolute;
  }
  path {
    fill: none;
    stroke: var(--line-strong);
  }
  .isDisturbed {
    stroke: var(--ink);
    stroke-width: 1.5;
  }
  button {
    position: absolute;
    display: grid;
    align-content: center;
    padding: 0 3px;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--sunken);
    font-size: var(--text-xs);
    line-height: 1.15;
    overflow: hidden;
  }
  button:hover,
  [aria-pressed='true'] {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
  strong {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 2px;
    font-variant-numeric: tabular-nums;
  }
  .diagram :global(.lucide),
  .key :global(.lucide) {
    width: 12px;
    height: 12px;
  }
  .key span {
    gap: var(--space-1);
  }
  i {
    width: 12px;
    height: 12px;
    border: 1px solid var(--line-strong);
    border-radius: 3px;
    background: var(--sunken);
  }
</style>
