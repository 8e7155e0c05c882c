<script lang="ts">
  import { type CauseRow, cyclesByCause } from './causes.ts';
  import Chart from './Chart.svelte';

  let { unit, rows }: { unit: string; rows: CauseRow[] } = $props();
</script>

<Chart
  label="Cycles by cause for {rows.map(({ label }) => label).join(', ')}"
  height={Math.min(340, 130 + 26 * rows.length)}
  config={cyclesByCause(unit, rows)}
/>
