<!-- @component What a live run has been through: as lanes, as a list, or, where they have no row of their own, as charts. -->
<script lang="ts">
  import { Maximize2, Minimize2 } from '@lucide/svelte';
  import type { Progress } from '../../src-main/lab/api.ts';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import { lab } from '../lab.svelte.ts';
  import RateCharts from './RateCharts.svelte';
  import EventList from './timeline/EventList.svelte';
  import Timeline from './timeline/Timeline.svelte';
  import { TimelineView } from './timeline/view.svelte.ts';
  import type { Watch } from './watch.svelte.ts';

  interface Props {
    watch: Watch;
    progress: Progress;
    hasCharts: boolean;
    isLarge: boolean;
  }
  let { watch, progress, hasCharts, isLarge = $bindable() }: Props = $props();

  const view = new TimelineView(() => ({
    events: progress.events,
    end: progress.cycles,
    samples: progress.samples,
  }));
  const forms = $derived([
    { value: 'lanes', label: 'Lanes' },
    { value: 'list', label: 'List' },
    ...(hasCharts ? [{ value: 'charts', label: 'Charts' }] : []),
  ]);
  let wanted = $state('lanes');
  const form = $derived(wanted === 'charts' && !hasCharts ? 'lanes' : wanted);

  const rewinds = $derived(progress.rewinds);
  $effect(() => {
    void rewinds;
    view.chosen = view.cursor = undefined;
  });
</script>

<Panel title="Timeline" isCompact>
  {#snippet actions()}
    <label class="row help">
      <input
        type="checkbox"
        checked={progress.pausesOnAlarm}
        onchange={({ currentTarget: { checked } }) => watch.control((id) => lab.setPauseOnAlarm(id, checked))}
      />Pause on alarm
    </label>
    <Segments label="Form" options={forms} value={form} onchange={(chosen) => (wanted = chosen)} />
    <button
      class="button quiet"
      aria-label="Enlarge the timeline"
      title="Enlarge the timeline"
      aria-pressed={isLarge}
      onclick={() => (isLarge = !isLarge)}
    >
      {#if isLarge}<Minimize2 />{:else}<Maximize2 />{/if}
    </button>
  {/snippet}
  {#if form === 'lanes'}
    <Timeline
      {view}
      cores={progress.cores.length}
      end={progress.cycles}
      region={progress.region}
      samples={progress.samples}
      isLive
      ongo={(cycle) => watch.goBack(cycle)}
    />
  {:else if form === 'list'}
    <EventList {view} isBare />
  {:else}
    <RateCharts samples={progress.samples} events={progress.events} region={progress.region} isBare />
  {/if}
</Panel>
