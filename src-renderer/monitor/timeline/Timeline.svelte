<!-- @component A lane for each core and one for the whole machine, with a legend above and the picked event below. -->
<script lang="ts">
  import { History, Scan, ZoomIn, ZoomOut } from '@lucide/svelte';
  import { numberOf } from '../../../src-sim/declarations/labels.ts';
  import { grouped } from '../../../src-sim/text.ts';
  import { sentence } from '../../format.ts';
  import Lanes from './Lanes.svelte';
  import { type Scene, SHAPES } from './paint.ts';
  import { circumstancesOf, isIncident, titleOf } from './sorts.ts';
  import type { TimelineView } from './view.svelte.ts';

  interface Props extends Pick<Scene, 'end' | 'region' | 'samples'> {
    view: TimelineView;
    cores: number;
    isLive?: boolean;
    /** Takes the run to a cycle. */
    ongo(cycle: number): void;
  }
  let { view, cores, end, region, samples, isLive = false, ongo }: Props = $props();

  /** A run records this many of each kind. */
  const MOST_EVENTS = 2000;

  const told = $derived(
    view.pointed ?? view.chosen ?? (view.cursor === undefined ? view.shown.findLast(isIncident) : undefined),
  );
  const fullAt = $derived.by(() => {
    const kinds = [
      ...Map.groupBy(
        view.sorts.flatMap(({ events }) => events),
        ({ kind }) => kind,
      ).values(),
    ];
    const full = kinds.filter(({ length }) => length >= MOST_EVENTS);
    return Math.min(...full.map((events) => Math.max(...events.map(({ cycle }) => cycle))));
  });
  let typed = $derived(view.cursor === undefined ? '' : grouped(view.cursor));
  /** The field shows a cycle with its digits grouped, so here it takes one too. */
  const digits = $derived(typed.trim().replace(/_|[, ](?=\d{3}\b)/g, ''));
  const wanted = $derived(/^\d/.test(digits) ? (numberOf('integer', digits) ?? NaN) : NaN);

  function toggle(key: string): void {
    if (!view.hidden.delete(key)) view.hidden.add(key);
  }
</script>

<div class="timeline">
  <div class="row">
    <div class="legend row grow" role="group" aria-label="Sorts of event">
      {#each view.sorts as { key, title, kind, tone, events } (key)}
        <button
          class="row"
          aria-pressed={!view.hidden.has(key)}
          title="Show or hide"
          onclick={() => toggle(key)}
        >
          <svg viewBox="-1.2 -1.2 2.4 2.4" aria-hidden="true">
            <path
              d={events[0].backTo === undefined ? SHAPES[kind] : 'M-1.2 0L0-.9V-.2H1.2V.2H0V.9Z'}
              fill="var(--{tone})"
            />
          </svg>
          {title} <span class="muted">{grouped(events.length)}</span>
        </button>
      {/each}
      {#if samples.at(0)?.cores}<span class="row muted"><i class="work"></i>IPC</span>{/if}
      {#if region}<span class="row muted"><i></i>region of interest</span>{/if}
      {#if view.folds.length > 0}
        <label class="row" title="A wait that dwarfs the program is drawn short, with a break in the axis">
          <input type="checkbox" bind:checked={view.isFolding} />Shorten long waits
        </label>
      {/if}
      {#if fullAt < Infinity}
        <span class="problem">Some events after cycle {grouped(fullAt)} were not recorded.</span>
      {/if}
    </div>
    <div class="zoom row">
      <button
        class="button quiet"
        aria-label="Zoom in"
        title="Zoom in (+)"
        data-repeatable
        onclick={() => view.zoom(2)}
      >
        <ZoomIn />
      </button>
      <button
        class="button quiet"
        aria-label="Zoom out"
        title="Zoom out (−)"
        disabled={!view.isZoomed}
        data-repeatable
        onclick={() => view.zoom(0.5)}
      >
        <ZoomOut />
      </button>
      <button
        class="button quiet"
        aria-label="Show the whole run"
        title="Show the whole run (0)"
        disabled={!view.isZoomed}
        onclick={() => view.show(undefined)}
      >
        <Scan />
      </button>
    </div>
  </div>
  <Lanes {view} {cores} {end} {region} {samples} takesWheel={isLive} />
  <form class="row" onsubmit={(event) => (event.preventDefault(), ongo(wanted))}>
    <p class="told grow truncate" role="status" title={told && sentence(told.text)}>
      {#if told}
        <strong>{titleOf(told)}:</strong>
        {told.text} <span class="muted">· {circumstancesOf(told)}</span>
      {:else}
        <span class="muted">
          Click to pick a cycle or an event. {isLive ? 'Scroll' : 'Then scroll'} to zoom, and drag to move.
        </span>
      {/if}
    </p>
    <input
      aria-label="Cycle to go to"
      placeholder="cycle"
      inputmode="numeric"
      autocomplete="off"
      bind:value={typed}
    />
    <button
      class="button"
      title={isLive
        ? 'Go back to this cycle, undoing the faults made by hand from then on'
        : 'Run it again as far as this cycle, and pause there'}
      disabled={!(wanted <= end)}
    >
      <History />{isLive ? 'Go back' : 'Inspect there'}
    </button>
  </form>
</div>

<style>
  .timeline {
    --control: 24px;
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-1);
    min-height: 0;
    font-size: var(--text-s);
  }
  .legend {
    flex-wrap: wrap;
    gap: 0 var(--space-3);
  }
  .legend .row {
    gap: var(--space-1);
    min-height: 24px;
  }
  .legend [aria-pressed='false'] {
    color: var(--muted);
    text-decoration: line-through;
  }
  svg,
  i {
    width: 11px;
    height: 11px;
  }
  i {
    background: var(--region);
    outline: var(--rule);
  }
  .work {
    background: color-mix(in srgb, var(--muted) 26%, transparent);
  }
  .zoom {
    gap: 0;
  }
  .told::first-letter {
    text-transform: uppercase;
  }
  form input {
    width: 96px;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
