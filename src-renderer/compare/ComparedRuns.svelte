<script lang="ts">
  import { X } from '@lucide/svelte';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { change } from '../format.ts';
  import { goTo, linkTo } from '../shell/router.svelte.ts';
  import type { Compared } from './Comparison.svelte';
  import { COSTS } from './costs.ts';
  import { letterOf } from './letters.ts';

  let { compared }: { compared: Compared } = $props();

  const without = (id: string): string[] =>
    compared.runs.map((run) => run.id).filter((other) => other !== id);
</script>

<Panel
  title="Runs"
  note="Overheads are against the baseline. A stall can reorder the threads, which alone can move a run time slightly either way."
  isFlush
>
  <table>
    <thead>
      <tr>
        <th>Run</th><th>Outcome</th>
        {#each ['Cycles', ...COSTS.map(({ label }) => label), 'Alarms', 'Recoveries'] as heading (heading)}
          <th class="number">{heading}</th>
        {/each}
        <th><span class="unseen">Actions</span></th>
      </tr>
    </thead>
    <tbody>
      {#each compared.runs as run, index (run.id)}
        <tr>
          <th scope="row">
            <strong>{letterOf(index)}</strong><a href={linkTo('monitor', run.id)}>{run.name}</a>
          </th>
          <td><RunBadge {run} /></td>
          <td class="number">
            {grouped(run.result.cycles)}{#if run.experiment.measure === 'region' && run.result.region}<span
                class="help"
              >
                &nbsp;in region
              </span>{/if}
          </td>
          {#each COSTS as { key } (key)}
            <td class="number">{index === 0 ? '–' : change(compared.overheads[index][key])}</td>
          {/each}
          <td class="number">{grouped(run.result.alarms)}</td>
          <td class="number">{grouped(run.result.recoveries)}</td>
          <td class="number actions">
            {#if index === 0}<strong>Baseline</strong>{:else}
              <button class="button quiet" onclick={() => goTo('compare', run.id, ...without(run.id))}>
                Make baseline
              </button>
            {/if}
            <button
              class="button quiet"
              aria-label="Remove {run.name}"
              onclick={() => goTo('compare', ...without(run.id))}
            >
              <X />
            </button>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  strong {
    margin-right: var(--space-2);
  }
  a {
    overflow-wrap: anywhere;
  }
  .actions {
    padding-block: 2px;
  }
  .actions > * {
    vertical-align: middle;
  }
</style>
