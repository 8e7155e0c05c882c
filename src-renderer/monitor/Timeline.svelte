<script lang="ts">
  import type { TimelineEvent } from '../../src-sim/machine/timeline.ts';
  import { grouped } from '../../src-sim/text.ts';
  import { sentence } from '../format.ts';
  import { toneOf } from './events.ts';
  import Log from './Log.svelte';

  let { events }: { events: TimelineEvent[] } = $props();
</script>

<Log title="Timeline">
  {#each events as event, index (index)}
    <p class="event" style:border-color="var(--{toneOf(event)})">
      <strong>{event.kind}</strong>
      <span class="muted">
        cycle {grouped(event.cycle)} · {event.source}{event.core === undefined ? '' : ` · core ${event.core}`}
      </span><br />
      {sentence(event.text)}
    </p>
  {:else}
    <p class="help">No faults, alarms or recoveries.</p>
  {/each}
</Log>

<style>
  .event {
    padding-left: var(--space-2);
    border-left: 3px solid;
    font-size: var(--text-s);
  }
  .event + .event {
    margin-top: var(--space-2);
  }
  strong {
    text-transform: capitalize;
  }
</style>
