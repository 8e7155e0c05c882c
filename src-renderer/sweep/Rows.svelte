<script lang="ts">
  import type { SvelteSet } from 'svelte/reactivity';
  import type { SweepRow } from '../../src-main/lab/api.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import OutcomeBar from '../campaign/OutcomeBar.svelte';
  import OutcomeKey from '../campaign/OutcomeKey.svelte';
  import { shownPrecision } from '../campaign/precision.ts';
  import { progressOf } from '../campaign/progress.ts';
  import { storageOf } from '../campaign/scopes.ts';
  import Amount from '../charts/Amount.svelte';
  import { shown, shownShare } from '../charts/estimates.ts';
  import Assumed from '../components/Assumed.svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { change } from '../format.ts';
  import { routeOf } from '../library/routes.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { goesBeyondStorage, isWeighted } from './measures.ts';
  import { settingOf, sweptPaths } from './series.ts';
  import { titleOf } from './titles.ts';

  let { rows, ticked }: { rows: SweepRow[]; ticked: SvelteSet<string> } = $props();

  const PAGE = 100;

  let most = $state(PAGE);
  const paths = $derived(sweptPaths(rows));
  const hasStorage = $derived(rows.some(({ storage }) => storage));
  const isPooled = $derived(goesBeyondStorage(rows));
  const hasPrecision = $derived(isWeighted(rows));
  /** A campaign by precision estimates storage and the other sites apart. */
  const isSplit = $derived(hasPrecision && hasStorage);
  const failureTitle = $derived(isSplit ? 'Other faults that fail' : 'Any failure');
  const shares = $derived(rows.flatMap(({ pooled }) => pooled?.shares ?? []));
</script>

<Panel
  title="Experiments"
  note="{plural(rows.length, rows[0].run.kind)}. Overhead is against the same experiment unprotected.{isPooled
    ? hasPrecision
      ? ` Outcome and ${failureTitle} count each site equally.`
      : ' Any failure is unweighted.'
    : ''}"
  isFlush
>
  {#snippet actions()}{#if shares.length > 0}<OutcomeKey of={shares} />{/if}{/snippet}
  <table>
    <thead>
      <tr>
        <th class="tick"><span class="unseen">To compare</span></th>
        <th>{rows[0].run.kind === 'run' ? 'Run' : 'Campaign'}</th>
        {#each paths as path (path)}<th>{titleOf(path)}</th>{/each}
        <th>Outcome</th><th class="number">Cycles</th><th class="number">Overhead</th>
        {#if hasPrecision}<th class="number">Trials</th><th class="number">Precision</th>{/if}
        {#if isPooled && !hasPrecision}<th class="number">Failed trials</th>{/if}
        {#if isPooled}<th class="number">{failureTitle}</th>{/if}
        {#if hasStorage}
          <th class="number">{isPooled ? 'Storage faults that fail' : 'Any failure'}</th>
          <th class="number">Expected failures{isPooled ? ' in storage' : ''}</th>
        {/if}
      </tr>
    </thead>
    <tbody>
      {#each rows.slice(0, most) as row, index (row.run.id)}
        {@const { run, overhead } = row}
        {@const storage = storageOf(row)}
        {@const pooled = row.pooled?.judged ? row.pooled : undefined}
        {@const whole = isPooled ? pooled : storage}
        <tr>
          <td class="tick">
            <input
              type="checkbox"
              aria-label="Select {run.name}"
              disabled={run.cycles === null}
              checked={ticked.has(run.id)}
              onchange={() => ticked.delete(run.id) || ticked.add(run.id)}
            />
          </td>
          <th scope="row"><a href={linkTo(...routeOf(run))} title={run.name}>No. {index + 1}</a></th>
          {#each paths as path (path)}<td>{settingOf(row, path) ?? '–'}</td>{/each}
          <td>
            {#if whole && run.status === 'done'}<OutcomeBar shares={whole.shares} />{:else}
              <RunBadge {run} isBare />
              {#if run.kind === 'campaign'}<span class="help">{progressOf(run)}</span>{/if}
            {/if}
            <Assumed latency={run.assumedLatency} />
          </td>
          <td class="number">{run.cycles === null ? '–' : grouped(run.cycles)}</td>
          <td class="number">{overhead === null ? '–' : change(overhead)}</td>
          {#if hasPrecision}
            <td class="number">{grouped(run.finished)}</td>
            <td class="number"><Amount of={row.precision && shownPrecision(row.precision)} /></td>
          {:else if isPooled}
            <td class="number">{pooled ? `${grouped(pooled.failed)} of ${grouped(pooled.judged)}` : '–'}</td>
          {/if}
          {#if isPooled}
            {@const some = isSplit && row.storage ? row.outsideStorage : pooled}
            <td class="number"><Amount of={some?.judged ? shownShare(some.shares.failure) : undefined} /></td>
          {/if}
          {#if hasStorage}
            <td class="number"><Amount of={storage && shownShare(storage.shares.failure)} /></td>
            <td class="number"><Amount of={storage && shown(storage.expectedFailures)} /></td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if rows.length > most}
    <button class="button quiet" data-repeatable onclick={() => (most += 5 * PAGE)}>
      Show more of the {grouped(rows.length - most)} left
    </button>
  {/if}
</Panel>

<style>
  .tick {
    width: 0;
    padding-right: 0;
  }
  td {
    padding-block: var(--space-1);
    line-height: 1.25;
  }
  a {
    white-space: nowrap;
  }
</style>
