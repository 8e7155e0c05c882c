<!-- @component `#/library/deleted`: what has been deleted and can still be restored. -->
<script lang="ts">
  import { ArrowLeft, Trash2, Undo2 } from '@lucide/svelte';
  import type { DeletedRun } from '../../src-main/lab/api.ts';
  import { grouped } from '../../src-sim/text.ts';
  import { live } from '../campaign/live.svelte.ts';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { moment } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { goTo, linkTo } from '../shell/router.svelte.ts';
  import { attempt, toasts } from '../shell/toasts.svelte.ts';
  import { titleOfRuns } from './actions.ts';
  import { routeOf } from './routes.ts';

  const PAGE = 100;

  let most = $state(PAGE);
  const deleted = live(
    () => lab.deletedRuns(most),
    () => false,
  );

  async function restore(runs: DeletedRun[]): Promise<void> {
    await lab.restoreRuns(runs.map(({ id }) => id));
    const open = { label: 'Open', run: async () => goTo(...routeOf(runs[0])) };
    toasts.show({ text: `Restored ${titleOfRuns(runs)}.`, action: runs.length === 1 ? open : undefined });
  }

  const restoreAll = async (): Promise<void> => restore((await lab.deletedRuns()).runs);
</script>

<Page title="Recently deleted">
  {#snippet actions()}
    {#if deleted.value && deleted.value.total > 1}
      <button class="button" onclick={() => attempt(restoreAll)}>
        <Undo2 />Restore all {grouped(deleted.value.total)}
      </button>
    {/if}
    <a class="button" href={linkTo('library')}><ArrowLeft />Back to the library</a>
  {/snippet}
  <Loaded resource={deleted} failure="The library cannot be read">
    {#snippet children({ runs, total, daysKept })}
      {@const rule = `Deleted work is kept for ${daysKept} days, with its inputs and results, and then erased.`}
      {#if total > 0}
        <Panel title="Can be restored" note={rule} isFlush>
          <table aria-label="Deleted runs">
            <thead>
              <tr>
                <th>Name</th><th>Kind</th><th>Outcome</th><th>Started</th><th>Deleted</th><th>Kept until</th>
                <th><span class="unseen">Actions</span></th>
              </tr>
            </thead>
            <tbody>
              {#each runs as run (run.id)}
                <tr>
                  <th scope="row" class="truncate" title={run.name}>{run.name}</th>
                  <td>{run.kind}</td>
                  <td><RunBadge {run} isBare /></td>
                  {#each [run.createdAt, run.deletedAt, run.keptUntil] as time, column (column)}
                    <td class="help">{moment(time)}</td>
                  {/each}
                  <td>
                    <button class="button" onclick={() => attempt(() => restore([run]))}>
                      <Undo2 />Restore
                    </button>
                  </td>
                </tr>
              {/each}
            </tbody>
          </table>
          {#if total > runs.length}
            <button class="button quiet" data-repeatable onclick={() => (most += 5 * PAGE)}>
              Show more of the {grouped(total - runs.length)} left
            </button>
          {/if}
        </Panel>
      {:else}
        <Notice icon={Trash2} title="Nothing was deleted recently" text={rule} />
      {/if}
    {/snippet}
  </Loaded>
</Page>

<style>
  tbody th {
    width: 100%;
    max-width: 0;
    font-weight: 500;
  }
  thead th,
  td {
    white-space: nowrap;
  }
  td {
    padding-block: var(--space-1);
  }
</style>
