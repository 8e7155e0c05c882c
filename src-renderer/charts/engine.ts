/** Chart.js, with the parts that we use. */
import * as charts from 'chart.js';
import * as errorBars from 'chartjs-chart-error-bars';
import annotation from 'chartjs-plugin-annotation';
import { endLabels } from './end-labels.ts';

export { Chart } from 'chart.js';

type Kind = 'bar' | 'line' | 'barWithErrorBars' | 'lineWithErrorBars' | 'scatterWithErrorBars';
export type AnyChart = { [K in Kind]: charts.ChartConfiguration<K> }[Kind];

charts.Chart.register(charts.BarController, charts.BarElement, charts.LineController, charts.LineElement);
charts.Chart.register(charts.PointElement, charts.CategoryScale, charts.LinearScale, charts.LogarithmicScale);
charts.Chart.register(charts.Filler, charts.Legend, charts.SubTitle, charts.Tooltip, annotation, endLabels);
charts.Chart.register(errorBars.BarWithErrorBarsController, errorBars.BarWithErrorBar);
charts.Chart.register(errorBars.LineWithErrorBarsController, errorBars.ScatterWithErrorBarsController);
charts.Chart.register(errorBars.PointWithErrorBar);
Object.assign(charts.Chart.defaults, { animation: false, maintainAspectRatio: false, locale: 'en' });
Object.assign(charts.Chart.defaults.font, {
  family: 'Inter Variable, Helvetica, Arial, sans-serif',
  size: 11,
});
