/** Charts with a quantity on both axes. */
import type { ChartConfiguration } from 'chart.js';
import type { Estimate } from '../../src-sim/experiments/campaign/intervals.ts';
import type { Plot, PlotAxis } from '../../src-sim/models/calculator.ts';
import { theme } from '../shell/theme.svelte.ts';
import { legend, logAxis, seriesColour, valueAxis } from './configs.ts';
import { roomFor } from './end-labels.ts';
import type { AnyChart } from './engine.ts';
import { inline, short, shown } from './estimates.ts';
import { whiskers } from './intervals.ts';

const axisOf = ({ label, isLog }: PlotAxis): object => (isLog ? logAxis(label) : valueAxis(label, 7));

/** A series keeps its `colour`, its place in the palette, whichever others are shown. */
export function curves(
  { x, y, series, mark }: Omit<Plot, 'title'>,
  colours?: number[],
): ChartConfiguration<'line'> {
  const datasets = series.map(({ label, points }, place) => ({
    label,
    data: points,
    borderColor: seriesColour(colours?.[place] ?? place),
    backgroundColor: seriesColour(colours?.[place] ?? place),
    borderWidth: 2,
    pointRadius: 0,
  }));
  const annotations = (mark === undefined ? [] : [mark]).map((value) => ({
    type: 'line' as const,
    scaleID: 'x',
    value,
    borderColor: theme.token('muted'),
    borderWidth: 1,
    borderDash: [4, 3],
  }));
  return {
    type: 'line',
    data: { datasets },
    options: {
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      scales: { x: { ...axisOf(x), bounds: 'data', beginAtZero: false }, y: axisOf(y) },
      plugins: { legend: legend(), annotation: { annotations } },
    },
  };
}

export interface LabelledLine {
  label: string;
  points: { x: number; y: number }[];
  /** Its place in the palette, if that is not its place among the lines. */
  colour?: number;
  isDashed?: boolean;
}

type BoundedAxis = PlotAxis & { min?: number; max?: number };

/** Lines that are named at their right ends. */
export function labelledLines(
  x: BoundedAxis,
  y: BoundedAxis,
  lines: LabelledLine[],
): ChartConfiguration<'line'> {
  const datasets = lines.map(({ label, points, colour, isDashed }, place) => ({
    label,
    data: points,
    borderColor: seriesColour(colour ?? place),
    backgroundColor: seriesColour(colour ?? place),
    borderWidth: isDashed ? 1.5 : 2,
    borderDash: isDashed ? [5, 4] : [],
    pointRadius: points.length === 1 ? 4 : 0,
    clip: points.length === 1 ? 6 : undefined,
  }));
  const bounded = (axis: BoundedAxis): object => ({ ...axisOf(axis), min: axis.min, max: axis.max });
  return {
    type: 'line',
    data: { datasets },
    options: {
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      layout: { padding: { right: roomFor(lines.map(({ label }) => label)) } },
      scales: { x: bounded(x), y: bounded(y) },
      plugins: { legend: legend(false), endLabels: { color: theme.token('ink') } },
    },
  };
}

export interface TradeOff {
  label: string;
  /** Its place in the palette. */
  colour: number;
  cost: number;
  failures: Estimate;
}

/** Points with intervals, and a staircase through those of the front. The others are hollow. */
export function tradeOff(
  costUnit: string,
  failureUnit: string,
  points: TradeOff[],
  front: TradeOff[],
): AnyChart {
  const datasets = points.map((point) => {
    const { label, cost, failures } = point;
    const colour = seriesColour(point.colour);
    return {
      label,
      data: [{ x: cost, y: failures.value, yMin: failures.low, yMax: failures.high }],
      borderColor: colour,
      borderWidth: 2,
      backgroundColor: front.includes(point) ? colour : theme.token('surface'),
      pointRadius: 5,
      pointHoverRadius: 7,
      clip: false,
      ...whiskers(colour),
    };
  });
  const staircase = {
    type: 'line',
    label: 'Front',
    data: front.map(({ cost, failures }) => ({ x: cost, y: failures.value })),
    stepped: 'before',
    borderColor: theme.token('muted'),
    backgroundColor: theme.token('muted'),
    borderWidth: 1,
    borderDash: [4, 3],
    pointRadius: 0,
    pointHitRadius: 0,
  };
  const label = ({ datasetIndex }: { datasetIndex: number }): string => {
    const point = points.at(datasetIndex);
    return point ? `${point.label}: ${short(point.cost)}%, ${inline(shown(point.failures))}` : '';
  };
  return {
    type: 'scatterWithErrorBars',
    data: { datasets: [...datasets, ...(front.length > 1 ? [staircase] : [])] },
    options: {
      scales: { x: { ...valueAxis(costUnit, 8), offset: true }, y: valueAxis(failureUnit, 6) },
      plugins: { legend: legend(), tooltip: { callbacks: { title: () => '', label } } },
    },
  } as unknown as AnyChart;
}
