/** The look that all charts share. */
import type { ChartConfiguration, ChartOptions } from 'chart.js';
import { compact } from '../format.ts';
import { theme } from '../shell/theme.svelte.ts';

const SERIES_COLOURS = 9;

type Axis = NonNullable<NonNullable<ChartOptions<'bar' | 'line'>['scales']>[string]>;

function valueAxis(title: string, mostTicks: number): Axis {
  const color = theme.token('muted');
  return {
    type: 'linear',
    beginAtZero: true,
    title: { display: true, text: title, color, padding: 0 },
    ticks: { color, maxTicksLimit: mostTicks, maxRotation: 0, callback: (value) => compact(Number(value)) },
    grid: { color: theme.token('line'), tickLength: 4 },
    border: { display: false },
  };
}

export interface Mark {
  cycle: number;
  /** The name of a colour token. */
  tone: string;
}

/** A rate over the cycles of a run, with a dashed line at each mark and the region of interest shaded. */
export function timeSeries(
  unit: string,
  points: { x: number; y: number }[],
  marks: Mark[],
  region?: { start: number; end: number },
): ChartConfiguration<'line'> {
  const colour = theme.token('accent');
  const line = { borderColor: colour, backgroundColor: `${colour}22`, borderWidth: 1.5, pointRadius: 0 };
  const annotations = marks.map(({ cycle, tone }) => ({
    type: 'line' as const,
    scaleID: 'x',
    value: cycle,
    borderColor: theme.token(tone),
    borderWidth: 1.5,
    borderDash: [4, 3],
  }));
  const shades = (region ? [region] : []).map(({ start, end }) => ({
    type: 'box' as const,
    drawTime: 'beforeDatasetsDraw' as const,
    xMin: start,
    xMax: end,
    backgroundColor: theme.token('region'),
    borderWidth: 0,
  }));
  return {
    type: 'line',
    data: { datasets: [{ label: unit, data: points, fill: true, ...line }] },
    options: {
      interaction: { mode: 'index', intersect: false },
      scales: { x: { ...valueAxis('cycles', 4), max: points.at(-1)?.x }, y: valueAxis(unit, 4) },
      plugins: { legend: { display: false }, annotation: { annotations: [...shades, ...annotations] } },
    },
  };
}

export interface Series {
  label: string;
  data: (number | null)[];
  /** Its place in the palette, where that must not depend on which series are shown. */
  colour?: number;
}

/** Horizontal bars, with a row for each label. */
export function bars(
  unit: string,
  labels: string[],
  series: Series[],
  stacked: boolean,
): ChartConfiguration<'bar'> {
  const color = theme.token('ink');
  const datasets = series.map(({ label, data, colour }, index) => ({
    label,
    data,
    backgroundColor: theme.token(`series-${(colour ?? index) % SERIES_COLOURS}`),
    maxBarThickness: 30,
  }));
  return {
    type: 'bar',
    data: { labels, datasets },
    options: {
      indexAxis: 'y',
      interaction: { mode: 'index', axis: 'y', intersect: false },
      scales: {
        x: { ...valueAxis(unit, 7), stacked },
        y: {
          stacked,
          ticks: { color },
          grid: { display: false },
          border: { color: theme.token('line-strong') },
        },
      },
      plugins: { legend: { position: 'bottom', labels: { color, boxWidth: 10, boxHeight: 10 } } },
    },
  };
}
