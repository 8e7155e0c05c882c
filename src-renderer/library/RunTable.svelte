<!-- @component A long list of which only the rows near the view are fetched and drawn. -->
<script lang="ts" module>
  export interface Stretch {
    offset: number;
    runs: RunSummary[];
    total: number;
  }
</script>

<script lang="ts">
  import { ArrowDown, ArrowUp } from '@lucide/svelte';
  import type { RunSummary, SortKey } from '../../src-main/lab/api.ts';
  import { lab } from '../lab.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import RowIcons from './RowIcons.svelte';
  import RunRow from './RunRow.svelte';
  import type { Ticks } from './ticks.svelte.ts';
  import { queryOf, sortBy, view } from './view.svelte.ts';

  interface Props {
    stretch: Stretch;
    ticks: Ticks;
    /** The place of the first row in view. */
    top: number;
    onannotate(run: RunSummary): void;
    ondelete(run: RunSummary): Promise<void>;
  }
  let { stretch, ticks, top = $bindable(), onannotate, ondelete }: Props = $props();

  const ROW_PIXELS = 38;
  const SPARE_ROWS = 6;
  const COLUMNS: { key: SortKey; title: string; width?: number; isNumber?: boolean }[] = [
    { key: 'name', title: 'Name' },
    { key: 'state', title: 'Outcome', width: 176 },
    { key: 'workload', title: 'Program', width: 100 },
    { key: 'cores', title: 'Cores', width: 64, isNumber: true },
    { key: 'schemes', title: 'Protection', width: 104 },
    { key: 'cycles', title: 'Cycles', width: 104, isNumber: true },
    { key: 'createdAt', title: 'Started', width: 156 },
  ];

  let frame: HTMLElement;
  let height = $state(0);
  /** Where a click with Shift selects from. */
  let anchor: number | undefined;

  const selected = $derived(ticks.all);
  const { offset, runs, total } = $derived(stretch);
  const first = $derived(Math.min(total, Math.max(offset, top - SPARE_ROWS)));
  const rows = $derived(
    runs.slice(first - offset, Math.max(0, top + Math.ceil(height / ROW_PIXELS) + SPARE_ROWS - offset)),
  );

  $effect(() => {
    queryOf();
    anchor = undefined;
    frame.scrollTop = top = 0;
  });

  function mark(some: RunSummary[], isOn: boolean): void {
    for (const run of some) {
      if (isOn) selected.set(run.id, run);
      else selected.delete(run.id);
    }
  }

  const markRange = (from: number, limit: number, isOn: boolean): Promise<void> =>
    attempt(async () => mark((await lab.listRuns({ ...queryOf(), offset: from, limit })).runs, isOn));

  function tick(run: RunSummary, place: number, isRange: boolean): void {
    const isOn = !selected.has(run.id);
    mark([run], isOn);
    if (isRange && anchor !== undefined)
      void markRange(Math.min(anchor, place), Math.abs(anchor - place) + 1, isOn);
    anchor = place;
  }
</script>

<RowIcons />
<div
  class="frame"
  bind:this={frame}
  bind:clientHeight={height}
  onscroll={() => (top = Math.floor(frame.scrollTop / ROW_PIXELS))}
>
  <table aria-label="Runs" aria-rowcount={total + 1}>
    <thead>
      <tr>
        <th class="tick">
          <input
            type="checkbox"
            aria-label="Select all"
            checked={ticks.listed.length >= total && runs.every(({ id }) => selected.has(id))}
            onchange={({ currentTarget: { checked } }) =>
              checked ? markRange(0, total, true) : selected.clear()}
          />
        </th>
        {#each COLUMNS as { key, title, width, isNumber } (key)}
          {@const isSorted = view.sort === key}
          <th
            class:number={isNumber}
            style:width={width && `max(${width}px, ${width / 14}vw)`}
            aria-sort={isSorted ? (view.isAscending ? 'ascending' : 'descending') : undefined}
          >
            <button data-repeatable onclick={() => sortBy(key)}>
              {title}{#if isSorted}{#if view.isAscending}<ArrowUp />{:else}<ArrowDown />{/if}{/if}
            </button>
          </th>
        {/each}
        <th class="actions"><span class="unseen">Actions</span></th>
      </tr>
    </thead>
    <tbody>
      <tr class="gap" aria-hidden="true" style:height="{first * ROW_PIXELS}px"></tr>
      {#each rows as run, index (run.id)}
        <tr
          class:isSelected={selected.has(run.id)}
          aria-rowindex={first + index + 2}
          style:height="{ROW_PIXELS}px"
        >
          <td class="tick">
            <input
              type="checkbox"
              aria-label="Select {run.name}"
              checked={selected.has(run.id)}
              onclick={(event) => tick(run, first + index, event.shiftKey)}
            />
          </td>
          <RunRow {run} onannotate={() => onannotate(run)} ondelete={() => ondelete(run)} />
        </tr>
      {/each}
      <tr class="gap" aria-hidden="true" style:height="{(total - first - rows.length) * ROW_PIXELS}px"></tr>
    </tbody>
  </table>
</div>

<style>
  .frame {
    flex: 1;
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
    overflow: auto;
    overflow-anchor: none;
    scroll-padding-top: 40px;
  }
  table {
    min-width: 1060px;
    table-layout: fixed;
  }
  th {
    padding-inline: var(--space-2);
  }
  th button {
    display: inline-flex;
    align-items: center;
    gap: 2px;
    vertical-align: middle;
  }
  th[aria-sort] {
    color: var(--ink);
  }
  tbody tr {
    border-top: 0;
    border-bottom: var(--rule);
  }
  tbody .gap {
    border: 0;
  }
  .tick {
    width: 32px;
    padding: 0 0 0 var(--space-3);
  }
  .actions {
    width: 142px;
  }
  .isSelected {
    background: var(--accent-soft);
  }
</style>
