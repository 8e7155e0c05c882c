<script lang="ts">
  import { Dices } from '@lucide/svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { moment } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { routeOf } from '../library/routes.ts';
  import VersionMark from '../library/VersionMark.svelte';
  import { linkTo } from '../shell/router.svelte.ts';
  import { isGoing, live } from './live.svelte.ts';
  import { progressOf } from './progress.ts';
  import Queue from './Queue.svelte';
  import StoppedActions from './StoppedActions.svelte';

  const RECENT = 30;

  const recent = live(
    () => lab.listRuns({ kinds: ['campaign', 'sweep'], limit: RECENT }),
    ({ runs }) => runs.some(isGoing),
  );
</script>

<Page title="Campaigns and sweeps">
  <Queue />
  <Loaded resource={recent} failure="The library cannot be read">
    {#snippet children({ runs, total })}
      {#if runs.length > 0}
        <Panel title="Recent" note={total > RECENT ? 'Older ones are in the library' : ''} isFlush>
          <table>
            <thead>
              <tr>
                <th>Name</th><th>Kind</th><th>Status</th><th class="number">Progress</th><th>Started</th>
                <th><span class="unseen">Actions</span></th>
              </tr>
            </thead>
            <tbody>
              {#each runs as run (run.id)}
                <tr>
                  <th scope="row" class="truncate">
                    <a href={linkTo(...routeOf(run))} title={run.name}>{run.name}</a>
                  </th>
                  <td>{run.kind} <VersionMark {run} /></td>
                  <td><RunBadge {run} /></td>
                  <td class="number">{progressOf(run)}</td>
                  <td class="help">{moment(run.createdAt)}</td>
                  <td><div class="row"><StoppedActions {run} /></div></td>
                </tr>
              {/each}
            </tbody>
          </table>
        </Panel>
      {:else}
        <Notice
          icon={Dices}
          title="No campaigns yet"
          text="A campaign strikes a program with many random faults, one a trial, and counts how they end. A sweep repeats an experiment over several settings."
          next={{ screen: 'new', label: 'Set up an experiment' }}
        />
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
  td {
    height: 40px;
    padding-block: 0;
    white-space: nowrap;
  }
</style>
