<script lang="ts">
  import type { Compared } from '../../src-main/lab/api.ts';
  import Figures from '../charts/Figures.svelte';
  import TablePanel from '../charts/TablePanel.svelte';
  import Warnings from '../components/Warnings.svelte';
  import ComparedRuns from './ComparedRuns.svelte';
  import { figuresOf } from './figures.ts';
  import { differenceTable, outcomeTables, responseTables, statisticTable } from './tables.ts';

  let { compared }: { compared: Compared } = $props();

  const tables = $derived([
    ...outcomeTables(compared),
    ...responseTables(compared),
    differenceTable(compared),
    statisticTable(compared),
  ]);
</script>

<Warnings warnings={compared.warnings} />
<ComparedRuns {compared} />
<Figures figures={figuresOf(compared)} />
{#each tables as table (table.title)}<TablePanel {table} />{/each}
