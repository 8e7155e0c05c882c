<script lang="ts" module>
  import type { LabApi } from '../../src-main/lab/api.ts';

  export type Compared = Awaited<ReturnType<LabApi['compare']>>;
</script>

<script lang="ts">
  import { TriangleAlert } from '@lucide/svelte';
  import Chart from '../charts/Chart.svelte';
  import { bars } from '../charts/configs.ts';
  import CyclesByCause from '../charts/CyclesByCause.svelte';
  import Panel from '../components/Panel.svelte';
  import StatisticsTable from '../components/StatisticsTable.svelte';
  import ComparedRuns from './ComparedRuns.svelte';
  import { COSTS } from './costs.ts';
  import Differences from './Differences.svelte';
  import { letterOf } from './letters.ts';

  let { compared }: { compared: Compared } = $props();
  const { runs, overheads, warnings } = $derived(compared);

  const labels = $derived(
    runs.map(
      ({ schemes, result }, i) =>
        `${letterOf(i)}: ${schemes.join(' + ') || 'unprotected'}, ${result.outcome}`,
    ),
  );
  const costs = $derived(
    COSTS.map(({ key, label }) => ({
      label,
      data: overheads.map(({ [key]: excess }) => (excess === null ? null : 100 * (1 + excess))),
    })),
  );
  const causes = $derived(
    runs.map(({ result, cores }, i) => ({
      label: labels[i],
      cyclesOf: (name: string): number => (result.stats[name] ?? 0) / cores,
    })),
  );
</script>

{#each warnings as warning, index (index)}
  <p class="callout warning" role="status"><TriangleAlert />{warning}</p>
{/each}
<ComparedRuns {compared} />
<div class="halves">
  <Panel title="Cost" note="Whatever passes 100% is overhead">
    <Chart
      label="Cost against the baseline for {labels.join('; ')}"
      height={140 + 44 * runs.length}
      config={bars('% of the baseline', labels, costs, false)}
    />
  </Panel>
  <Panel title="Cycles by cause" note="The mean over the cores, so each bar is a run's length">
    <CyclesByCause unit="cycles" rows={causes} />
  </Panel>
</div>
<Differences {compared} />
<Panel title="Statistics" note="Summed over the cores, with each change from the baseline" isFlush>
  <StatisticsTable columns={runs.map(({ result }, i) => ({ title: letterOf(i), stats: result.stats }))} />
</Panel>
