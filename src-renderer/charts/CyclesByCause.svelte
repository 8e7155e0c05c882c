<script lang="ts">
  import { catalogue } from '../shell/catalogue.ts';
  import Chart from './Chart.svelte';
  import { bars } from './configs.ts';

  interface Props {
    unit: string;
    /** `cyclesOf` takes the name of a statistic. */
    rows: { label: string; cyclesOf(name: string): number }[];
  }
  let { unit, rows }: Props = $props();

  const series = $derived(
    catalogue.statistics
      .filter(({ name }) => name.startsWith('cycles.'))
      .map(({ name, label }, colour) => ({ label, colour, data: rows.map((row) => row.cyclesOf(name)) }))
      .filter(({ data }) => data.some((cycles) => cycles > 0)),
  );
  const labels = $derived(rows.map(({ label }) => label));
</script>

<Chart
  label="Cycles by cause for {labels.join(', ')}"
  height={Math.min(340, 130 + 26 * rows.length)}
  config={bars(unit, labels, series, true)}
/>
