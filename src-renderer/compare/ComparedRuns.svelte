<script lang="ts">
  import { X } from '@lucide/svelte';
  import type { Compared } from '../../src-main/lab/api.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { change } from '../format.ts';
  import { routeOf } from '../library/routes.ts';
  import { goTo, linkTo } from '../shell/router.svelte.ts';
  import { COSTS } from './costs.ts';
  import { letterOf } from './letters.ts';
  import { trialsText } from './tables.ts';

  let { compared }: { compared: Compared } = $props();

  const hasRuns = $derived(compared.runs.some(({ kind }) => kind === 'run'));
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
        {#each ['Cycles', ...COSTS.map(({ label }) => label), ...(hasRuns ? ['Alarms', 'Recoveries'] : [])] as heading (heading)}
          <th class="number">{heading}</th>
        {/each}
        <th><span class="unseen">Actions</span></th>
      </tr>
    </thead>
    <tbody>
      {#each compared.runs as run, index (run.id)}
        <tr>
          <th scope="row">
            <strong>{letterOf(index)}</strong><a href={linkTo(...routeOf(run))}>{run.name}</a>
          </th>
          <td>
            <RunBadge
              {run}
              label={run.kind === 'campaign'
                ? trialsText(run.finished, compared.summaries[index])
                : undefined}
            />
          </td>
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
          {#each hasRuns ? [run.result.alarms, run.result.recoveries] : [] as count, column (column)}
            <td class="number">{run.kind === 'run' ? grouped(count) : '–'}</td>
          {/each}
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
