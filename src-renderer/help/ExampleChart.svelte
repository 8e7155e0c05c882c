<!-- @component The picture that an example is about, once its runs are done. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import Chart from '../charts/Chart.svelte';
  import { bars, endingAt100 } from '../charts/configs.ts';
  import { JUDGED } from '../components/outcomes.ts';
  import Panel from '../components/Panel.svelte';
  import { lab } from '../lab.svelte.ts';
  import SavedTimeline from '../monitor/SavedTimeline.svelte';
  import { TimelineView } from '../monitor/timeline/view.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import type { Example } from './examples.ts';

  let { example, runs }: { example: Example; runs: SavedRun[] } = $props();

  const HEIGHT = 230;
  const BITS_A_MEBIBYTE = 8 << 20;

  const labels = $derived(example.runs.map(({ label }) => label));
  /** Timelines side by side share a scale. */
  const longest = $derived(Math.max(...runs.map(({ result }) => result?.whole.cycles ?? 0)));
  const campaigns = new Resource(async () =>
    example.view === 'shares' ? Promise.all(runs.map(({ id }) => lab.campaign(id))) : [],
  );
  const shares = $derived(
    JUDGED.map((outcome) => ({
      label: outcome,
      tone: `outcome-${outcome}`,
      data: (campaigns.value ?? []).map(
        ({ summary }) => 100 * (summary?.storage?.shares[outcome].value ?? 0),
      ),
    })),
  );
  const times = $derived(
    [...new Set(runs.map(({ outcome }) => outcome))].map((outcome) => ({
      label: `ends as ${outcome}`,
      tone: `outcome-${outcome}`,
      data: runs.map((run) => (run.outcome === outcome ? run.cycles : null)),
    })),
  );
  const storage = $derived.by(() => {
    const sizes = runs.map(
      ({ result }) => Object.values(result?.storage ?? {}).reduce((a, b) => a + b, 0) / BITS_A_MEBIBYTE,
    );
    return [
      { label: 'the machine', colour: 8, data: sizes.map(() => sizes[0]) },
      { label: 'protection', colour: 0, data: sizes.map((size) => size - sizes[0]) },
    ];
  });
</script>

{#if example.view === 'shares'}
  <Panel title="Outcomes">
    <Chart
      label="The share of each outcome"
      height={HEIGHT}
      config={endingAt100(bars('% of flips', labels, shares, true))}
    />
  </Panel>
{:else if example.view === 'cost'}
  <div class="halves">
    <Panel title="Run time and outcome">
      <Chart label="The cycles of each run" height={HEIGHT} config={bars('cycles', labels, times, true)} />
    </Panel>
    <Panel title="Storage" note="Registers, caches and memory">
      <Chart
        label="The storage of each machine"
        height={HEIGHT}
        config={bars('MiB', labels, storage, true)}
      />
    </Panel>
  </div>
{:else}
  <div class="halves">
    {#each runs as run, index (run.id)}
      {#if run.result}
        {@const { events } = run.result}
        <Panel title="Timeline: {labels[index]}" isCompact>
          <SavedTimeline
            {run}
            result={run.result}
            view={new TimelineView(() => ({ events, end: longest }))}
          />
        </Panel>
      {/if}
    {/each}
  </div>
{/if}
