/** The look that all charts share. */
import type { ChartConfiguration, ChartOptions, Scale } from 'chart.js';
import { compact } from '../format.ts';
import { theme } from '../shell/theme.svelte.ts';
import type { AnyChart } from './engine.ts';

const SERIES_COLOURS = 9;

type Axis = NonNullable<NonNullable<ChartOptions<'bar' | 'line'>['scales']>[string]>;

/** Prefixes end at tera, and small numbers have none. */
const tickText = (value: number): string =>
  value !== 0 && (Math.abs(value) >= 1e15 || Math.abs(value) < 1e-3)
    ? value.toExponential(1)
    : compact(value);

export const seriesColour = (index: number): string => theme.token(`series-${index % SERIES_COLOURS}`);

export const legend = (display = true): object => ({
  display,
  position: 'bottom',
  labels: { color: theme.token('ink'), boxWidth: 10, boxHeight: 10 },
});

/** Unless `maySkip`, labels that do not fit are turned, and none is left out. */
export function categoryAxis(title = '', maySkip = true): Axis {
  return {
    type: 'category',
    title: { display: title !== '', text: title, color: theme.token('muted'), padding: 0 },
    ticks: {
      color: theme.token('ink'),
      maxRotation: maySkip ? 0 : 50,
      autoSkip: maySkip,
      autoSkipPadding: 12,
    },
    grid: { display: false },
    border: { color: theme.token('line-strong') },
  };
}

export function valueAxis(title: string, mostTicks: number): Axis {
  const color = theme.token('muted');
  return {
    type: 'linear',
    beginAtZero: true,
    title: { display: true, text: title, color, padding: 2 },
    ticks: {
      color,
      maxTicksLimit: mostTicks,
      precision: title === 'trials' ? 0 : undefined,
      maxRotation: 0,
      callback: (value) => tickText(Number(value)),
    },
    grid: { color: theme.token('line'), tickLength: 4 },
    border: { display: false },
  };
}

/** Ticks stand at the powers of ten, and between them at 2 and 5 while there is room. */
export function logAxis(title: string): Axis {
  const afterBuildTicks = (scale: Scale): void => {
    const [first, last] = [Math.floor(Math.log10(scale.min)), Math.ceil(Math.log10(scale.max))];
    const ticks = Array.from({ length: last - first + 1 }, (_, i) => first + i)
      .flatMap((power) => (last - first > 4 ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= scale.min && value <= scale.max)
      .map((value) => ({ value }));
    scale.ticks = ticks.length > 1 ? ticks : [{ value: scale.min }, { value: scale.max }];
  };
  return { ...valueAxis(title, 12), type: 'logarithmic', beginAtZero: false, afterBuildTicks } as object;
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
  /** The name of a colour token, in place of the palette. */
  tone?: string;
}

/** Horizontal bars, with a row for each label; or upright ones along an axis with the title `along`. */
export function bars(
  unit: string,
  labels: string[],
  series: Series[],
  stacked: boolean,
  along?: string,
): ChartConfiguration<'bar'> {
  const [index, value] = along === undefined ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const datasets = series.map(({ label, data, colour, tone }, place) => ({
    label,
    data,
    backgroundColor: tone ? theme.token(tone) : seriesColour(colour ?? place),
    maxBarThickness: 30,
  }));
  return {
    type: 'bar',
    data: { labels, datasets },
    options: {
      indexAxis: index,
      interaction: { mode: 'index', axis: index, intersect: false },
      scales: {
        [value]: { ...valueAxis(unit, 7), stacked },
        [index]: { ...categoryAxis(along, along !== undefined || labels.length > 16), stacked },
      },
      plugins: { legend: legend(series.some(({ label }) => label !== unit)) },
    },
  };
}

/** For stacked percentages, whose sum may round to just over 100. */
export function endingAt100(chart: ChartConfiguration<'bar'>): ChartConfiguration<'bar'> {
  const { indexAxis, scales } = chart.options ?? {};
  Object.assign(scales?.[indexAxis === 'y' ? 'x' : 'y'] ?? {}, { max: 100 });
  return chart;
}

/** It is drawn in the chart, so a saved picture keeps it. */
export function withFootnote(chart: AnyChart, ...lines: (string | false | undefined)[]): AnyChart {
  const text = lines.filter(Boolean);
  const subtitle = {
    display: text.length > 0,
    text,
    position: 'bottom',
    align: 'start',
    color: theme.token('muted'),
  };
  Object.assign(chart.options?.plugins ?? {}, { subtitle });
  return chart;
}
