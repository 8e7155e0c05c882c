<!-- @component Events in words. Of very many, it keeps the incidents before the activities, and the latest. -->
<script lang="ts">
  import type { TimelineEvent } from '../../../src-sim/machine/timeline.ts';
  import { plural } from '../../../src-sim/text.ts';
  import { sentence } from '../../format.ts';
  import Log from '../Log.svelte';
  import { circumstancesOf, isIncident, titleOf, toneOf } from './sorts.ts';
  import type { TimelineView } from './view.svelte.ts';

  let { view, isBare = false }: { view: TimelineView; isBare?: boolean } = $props();

  const MOST_INCIDENTS = 200;
  const MOST_ACTIVITIES = 12;

  const isInView = ({ cycle }: TimelineEvent): boolean => cycle >= view.span.from && cycle <= view.span.to;
  const events = $derived(view.isZoomed ? view.shown.filter(isInView) : view.shown);
  const listed = $derived.by(() => {
    const activities = events.filter((event) => !isIncident(event));
    const kept = new Set([
      ...events.filter(isIncident).slice(-MOST_INCIDENTS),
      ...(activities.length > MOST_ACTIVITIES ? [] : activities),
    ]);
    return events.filter((event) => kept.has(event));
  });
</script>

<Log title="Events" note={view.isZoomed ? 'In the part of the timeline that is in view' : ''} {isBare}>
  {#each listed as event (event)}
    <button
      style:border-color="var(--{toneOf(event)})"
      aria-pressed={event === view.chosen}
      onclick={() => view.choose(event)}
    >
      <strong>{titleOf(event)}</strong>
      <span class="muted">{circumstancesOf(event)}</span><br />
      {sentence(event.text)}
    </button>
  {/each}
  {#if listed.length < events.length}
    <p class="help">
      {plural(events.length - listed.length, 'more event')}; zoom in on the timeline to list them.
    </p>
  {:else if events.length === 0}
    <p class="help">No faults, alarms or recoveries.</p>
  {/if}
</Log>

<style>
  button {
    display: block;
    width: 100%;
    margin-bottom: var(--space-1);
    padding: 2px var(--space-2);
    border-left: 3px solid;
    font-size: var(--text-s);
    outline-offset: -2px;
    text-align: left;
  }
  button:hover,
  [aria-pressed='true'] {
    background: var(--accent-soft);
  }
  strong {
    display: inline-block;
  }
  strong::first-letter {
    text-transform: uppercase;
  }
</style>
