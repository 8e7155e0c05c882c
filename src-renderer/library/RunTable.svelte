<script lang="ts">
  import { Copy, Pencil, RotateCw, Trash2 } from '@lucide/svelte';
  import type { Component } from 'svelte';
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { grouped } from '../../src-sim/text.ts';
  import RunBadge from '../components/RunBadge.svelte';
  import { cloneIntoWizard } from '../experiment/draft.svelte.ts';
  import { moment } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { runAgain } from '../monitor/repeat.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import Rename from './Rename.svelte';
  import { routeOf } from './routes.ts';

  interface Props {
    runs: RunSummary[];
    selected: RunSummary[];
    ondelete(run: RunSummary): Promise<void>;
  }
  let { runs, selected = $bindable(), ondelete }: Props = $props();

  let renaming = $state<string>();

  const ACTIONS: { label: string; icon: Component; act(run: RunSummary): Promise<unknown> }[] = [
    { label: 'Rename', icon: Pencil, act: async ({ id }) => (renaming = id) },
    { label: 'Run again', icon: RotateCw, act: ({ id }) => lab.getRun(id).then(runAgain) },
    { label: 'Clone', icon: Copy, act: ({ id }) => lab.getRun(id).then(cloneIntoWizard) },
    { label: 'Delete', icon: Trash2, act: (run) => ondelete(run) },
  ];

  const isSelected = (run: RunSummary): boolean => selected.some(({ id }) => id === run.id);

  function select(some: RunSummary[], isOn: boolean): void {
    selected = [...selected.filter(({ id }) => !some.some((run) => run.id === id)), ...(isOn ? some : [])];
  }
</script>

{#snippet tick(label: string, some: RunSummary[])}
  <input
    type="checkbox"
    aria-label={label}
    checked={some.every(isSelected)}
    onchange={(event) => select(some, event.currentTarget.checked)}
  />
{/snippet}

<div class="frame">
  <table aria-label="Runs">
    <thead>
      <tr>
        <th>{@render tick('Select all', runs)}</th>
        <th>Name</th><th>Outcome</th><th>Program</th><th class="number">Cores</th><th>Protection</th>
        <th class="number">Faults</th><th class="number">Cycles</th><th>Started</th>
        <th><span class="unseen">Actions</span></th>
      </tr>
    </thead>
    <tbody>
      {#each runs as run (run.id)}
        <tr class:isSelected={isSelected(run)}>
          <td>{@render tick(`Select ${run.name}`, [run])}</td>
          <td class="name truncate">
            {#if renaming === run.id}
              <Rename {run} onclose={() => (renaming = undefined)} />
            {:else}
              <a href={linkTo(...routeOf(run))} title={run.name}>{run.name}</a>
            {/if}
          </td>
          <td><RunBadge {run} /></td>
          <td class="brief truncate" title={run.workload}>{run.workload}</td>
          <td class="number">{run.cores}</td>
          <td class="brief truncate">{run.schemes.join(' + ') || 'none'}</td>
          <td class="number">{run.faults}</td>
          <td class="number">{run.cycles === null ? '–' : grouped(run.cycles)}</td>
          <td class="help">{moment(run.createdAt)}</td>
          <td class="actions">
            {#each ACTIONS as { label, icon: Icon, act } (label)}
              <button
                class="button quiet"
                title={label}
                aria-label={label}
                onclick={() => attempt(() => act(run))}
              >
                <Icon />
              </button>
            {/each}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .frame {
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
    overflow: auto;
  }
  td {
    padding-block: var(--space-1);
    white-space: nowrap;
  }
  .isSelected {
    background: var(--accent-soft);
  }
  .name {
    width: 100%;
    min-width: 180px;
    max-width: 0;
    font-weight: 500;
  }
  .brief {
    max-width: 140px;
  }
  .actions {
    padding-inline: 0 var(--space-1);
  }
  .actions button {
    vertical-align: middle;
  }
</style>
