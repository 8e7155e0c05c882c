<script lang="ts">
  import { ChartBarStacked, ChartColumn, ChartGantt, MousePointerClick, Play } from '@lucide/svelte';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { type Example, EXAMPLES } from './examples.ts';
  import { runExample } from './run-example.ts';

  const ICONS = {
    cost: ChartColumn,
    shares: ChartBarStacked,
    timelines: ChartGantt,
    monitor: MousePointerClick,
  };

  let isStarting = $state(false);

  async function start(example: Example): Promise<void> {
    if (isStarting) return;
    isStarting = true;
    await attempt(() => runExample(example));
    isStarting = false;
  }
</script>

<div class="cards">
  {#each EXAMPLES as example (example.id)}
    {@const Icon = ICONS[example.view]}
    <button onclick={() => start(example)}>
      <span class="icon"><Icon /></span>
      <strong>{example.title}</strong>
      <span class="run row"><Play />Run</span>
      <span class="help summary">{example.summary}</span>
    </button>
  {/each}
</div>

<style>
  .cards {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: var(--space-2);
  }
  button {
    display: grid;
    grid-template: auto 1fr / auto 1fr auto;
    gap: 2px var(--space-3);
    padding: var(--space-3);
    border: var(--rule);
    border-radius: var(--radius);
    text-align: left;
  }
  button:hover {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  .icon {
    display: flex;
    grid-row: span 2;
    align-self: start;
    padding: 10px;
    border-radius: var(--radius);
    background: var(--accent-soft);
    color: var(--accent);
  }
  .icon :global(.lucide) {
    width: 20px;
    height: 20px;
  }
  .run {
    gap: var(--space-1);
    color: var(--accent);
    font-size: var(--text-s);
    font-weight: 500;
  }
  .run :global(.lucide) {
    width: 12px;
    height: 12px;
  }
  .summary {
    grid-column: span 2;
  }
</style>
