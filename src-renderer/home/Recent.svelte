<script lang="ts">
  import { History } from '@lucide/svelte';
  import { isGoing, isWaiting } from '../campaign/live.svelte.ts';
  import { progressOf } from '../campaign/progress.ts';
  import StoppedActions from '../campaign/StoppedActions.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { moment, quantity } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { routeOf } from '../library/routes.ts';
  import VersionMark from '../library/VersionMark.svelte';
  import { protectionTitle } from '../shell/catalogue.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';

  const MOST = 12;

  const recent = new Resource(() => lab.listRuns({ limit: MOST })).followingRuns();
</script>

<Panel title="Recent" isFlush>
  {#snippet actions()}
    {#if recent.value?.total}<a href={linkTo('library')}>Open the library</a>{/if}
  {/snippet}
  <Loaded resource={recent} failure="The library cannot be read">
    {#snippet children({ runs })}
      {@const over = runs.filter((run) => !isGoing(run))}
      {#if over.length > 0}
        <table>
          <thead>
            <tr>
              <th class="name">Name</th><th>Outcome</th><th>Program</th><th>Protection</th>
              <th class="number">Size</th><th class="number">Started</th>
            </tr>
          </thead>
          <tbody>
            {#each over as run (run.id)}
              <tr>
                <th scope="row" class="name truncate"><a href={linkTo(...routeOf(run))}>{run.name}</a></th>
                <td>
                  <div class="row">
                    <RunBadge {run} />
                    <VersionMark {run} />
                    {#if isWaiting(run)}<StoppedActions {run} />{/if}
                  </div>
                </td>
                <td class="truncate short">{run.workload}</td>
                <td class="truncate short">
                  {run.kind === 'bench' || run.kind === 'sweep' ? '–' : protectionTitle(run.schemes)}
                </td>
                <td class="number">
                  {run.kind !== 'run'
                    ? progressOf(run)
                    : run.cycles === null
                      ? ''
                      : quantity(run.cycles, 'cycles')}
                </td>
                <td class="number muted">{moment(run.createdAt)}</td>
              </tr>
            {/each}
          </tbody>
        </table>
      {:else}
        <Notice
          icon={History}
          title="Nothing has finished yet"
          text="Begin with a worked example. Whatever you run is saved, and the latest is listed here."
        />
      {/if}
    {/snippet}
  </Loaded>
</Panel>

<style>
  table {
    --control: 24px;
  }
  .name {
    width: 36%;
    max-width: 0;
    font-weight: 500;
  }
  .short {
    max-width: 170px;
  }
</style>
