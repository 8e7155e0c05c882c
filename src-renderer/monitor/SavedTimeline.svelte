<!-- @component The timeline of a finished run. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { RunResult } from '../../src-sim/experiments/result.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { inspectAt } from './repeat.ts';
  import Timeline from './timeline/Timeline.svelte';
  import type { TimelineView } from './timeline/view.svelte.ts';

  let { run, result, view }: { run: SavedRun; result: RunResult; view: TimelineView } = $props();

  const cores = $derived(result.coreStats.instructions.length);
  const height = $derived(74 + Math.min(24 * (cores + 1), 180 + 3 * cores, 420));
</script>

<div class="stack" style:flex="none" style:height="max({height}px, min({1.4 * height}px, 36vh))">
  <Timeline
    {view}
    {cores}
    end={result.whole.cycles}
    region={result.region}
    samples={result.samples}
    ongo={(cycle) => attempt(() => inspectAt(run, cycle))}
  />
</div>
