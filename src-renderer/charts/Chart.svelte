<!-- @component A Chart.js canvas that fills its place, and follows its data and the theme. -->
<script lang="ts" module>
  import * as charts from 'chart.js';
  import annotation from 'chartjs-plugin-annotation';

  charts.Chart.register(charts.BarController, charts.BarElement, charts.LineController, charts.LineElement);
  charts.Chart.register(charts.PointElement, charts.CategoryScale, charts.LinearScale, charts.Filler);
  charts.Chart.register(charts.Legend, charts.Tooltip, annotation);
  Object.assign(charts.Chart.defaults, { animation: false, maintainAspectRatio: false, locale: 'en' });
  Object.assign(charts.Chart.defaults.font, { family: 'Inter Variable', size: 11 });
</script>

<script lang="ts">
  interface Props {
    /** Says what the chart shows, for those who cannot see it. */
    label: string;
    config: charts.ChartConfiguration<'bar'> | charts.ChartConfiguration<'line'>;
    height?: number;
  }
  let { label, config, height }: Props = $props();

  let canvas: HTMLCanvasElement;
  let chart: charts.Chart | undefined;

  $effect(() => {
    const { type, data, options = {} } = config as charts.ChartConfiguration;
    if (chart) Object.assign(chart, { data, options }).update();
    else chart = new charts.Chart(canvas, { type, data, options });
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
