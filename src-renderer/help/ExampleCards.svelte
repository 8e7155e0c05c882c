<script lang="ts">
  import {
    Binary,
    ChartGantt,
    Dices,
    GitFork,
    MailX,
    MousePointerClick,
    ServerCrash,
    Timer,
    Rows3,
  } from '@lucide/svelte';
  import type { Component } from 'svelte';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { type Example, EXAMPLES } from './examples.ts';
  import { runExample } from './run-example.ts';

  const ICONS: Record<string, Component | undefined> = {
    'one-bit': Binary,
    masking: Dices,
    interleaving: Rows3,
    'by-hand': MousePointerClick,
    'lost-message': MailX,
    interval: Timer,
    'dead-node': ServerCrash,
    'local-rollback': GitFork,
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
    {@const Icon = ICONS[example.id] ?? ChartGantt}
    <button onclick={() => start(example)}>
      <span class="icon"><Icon /></span>
      <strong>{example.title}</strong>
      <span class="help">{example.summary}</span>
    </button>
  {/each}
</div>

<style>
  .cards {
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    gap: var(--space-2);
  }
  button {
    display: grid;
    grid-template: auto 1fr / auto 1fr;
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
</style>
