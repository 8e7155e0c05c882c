<!-- @component A Chart.js canvas that fills its place, and follows its data and the theme. -->
<script lang="ts">
  import type { ChartConfiguration } from 'chart.js';
  import { type AnyChart, Chart } from './engine.ts';

  interface Props {
    /** Says what the chart shows, for those who cannot see it. */
    label: string;
    config: AnyChart;
    height?: number;
  }
  let { label, config, height }: Props = $props();

  let canvas: HTMLCanvasElement;
  let chart: Chart | undefined;

  $effect(() => {
    const { type, data, options = {} } = config as ChartConfiguration;
    if (chart && (chart.config as ChartConfiguration).type === type)
      Object.assign(chart, { data, options }).update();
    else {
      chart?.destroy();
      chart = new Chart(canvas, { type, data, options });
    }
  });
  $effect(() => () => chart?.destroy());
</script>

<div role="img" aria-label={label} style:min-height="{height ?? 0}px">
  <div class="frame"><canvas bind:this={canvas}></canvas></div>
</div>

<style>
  div {
    position: relative;
    flex: 1;
    min-width: 0;
  }
  .frame {
    position: absolute;
    inset: 0;
  }
</style>
