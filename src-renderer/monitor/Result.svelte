<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { RunResult } from '../../src-sim/experiments/result.ts';
  import CyclesByCause from '../charts/CyclesByCause.svelte';
  import Panel from '../components/Panel.svelte';
  import SettingsTable from '../components/SettingsTable.svelte';
  import StatisticsTable from '../components/StatisticsTable.svelte';
  import { quantity } from '../format.ts';
  import Console from './Console.svelte';
  import FaultFates from './FaultFates.svelte';
  import Figures from './Figures.svelte';
  import OutputDifference from './OutputDifference.svelte';
  import RateCharts from './RateCharts.svelte';
  import Timeline from './Timeline.svelte';
  import Verdict from './Verdict.svelte';

  let { run, result }: { run: SavedRun; result: RunResult } = $props();

  const MOST_FILE_CHARACTERS = 20_000;

  const cores = $derived(
    Array.from({ length: run.cores }, (_, core) => ({
      label: `Core ${core}`,
      cyclesOf: (name: string): number => result.coreStats[name]?.[core] ?? 0,
    })),
  );
  const more = $derived({
    'Network traffic': quantity(result.stats['traffic.bytes'], 'B'),
    'Exit code': String(result.exitCode ?? 'none'),
    'Host time': `${(run.hostSeconds ?? 0).toFixed(2)} s`,
  });
</script>

<Verdict {run} {result} />
<div class="halves">
  {#if result.reference && result.reference.output !== result.output}
    <OutputDifference
      expected={result.reference.output}
      actual={result.output}
      corruption={result.corruption}
    />
  {:else}
    <Console output={result.output} />
  {/if}
  <Timeline events={result.events} />
</div>
{#if result.faults.length > 0}<FaultFates faults={result.faults} />{/if}
<Figures counts={result} {more} />
<RateCharts samples={result.samples} events={result.events} />
<Panel title="Cycles by cause"><CyclesByCause unit="cycles" rows={cores} /></Panel>
{#if result.files.length > 0}
  <Panel title="Written files">
    {#each result.files as { name, size, encoding, content } (name)}
      <details>
        <summary>
          {name} ({quantity(size, 'bytes')}{encoding === 'hex' ? ', shown in hexadecimal' : ''})
        </summary>
        <pre>{content.slice(0, MOST_FILE_CHARACTERS)}{content.length > MOST_FILE_CHARACTERS ? '…' : ''}</pre>
      </details>
    {/each}
  </Panel>
{/if}
<Panel title="Statistics" note="Summed over the cores" isFlush>
  <StatisticsTable columns={[{ title: 'Count', stats: result.stats }]} />
</Panel>
<SettingsTable settings={run.experiment} />

<style>
  pre {
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
