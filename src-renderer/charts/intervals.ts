/** Charts of estimates with their intervals. */
import type { ChartConfiguration } from 'chart.js';
import type { Estimate, Figure } from '../../src-sim/experiments/campaign/intervals.ts';
import { theme } from '../shell/theme.svelte.ts';
import { categoryAxis, legend, logAxis, seriesColour, valueAxis } from './configs.ts';
import type { AnyChart } from './engine.ts';
import { inline, short, shortPercentage, shown } from './estimates.ts';

export interface EstimateSeries {
  label: string;
  data: (Estimate | null)[];
  /** The name of a colour token, in place of the palette. */
  tone?: string;
}

const POINT_STYLES = ['circle', 'rect', 'triangle', 'rectRot'];

/** In letters. A longer name under a chart would be turned, and then cut off. */
const LONGEST_LABEL = 36;

/** A long label as lines of up to 24 letters, broken at spaces. */
const wrapped = (label: string): string | string[] =>
  label.length > LONGEST_LABEL ? (label.match(/\S.{0,23}(?=\s|$)|\S+/g) ?? label) : label;

export const whiskers = (colour: string): object => ({
  errorBarColor: colour,
  errorBarWhiskerColor: colour,
  errorBarWhiskerSize: 8,
  errorBarWhiskerRatio: 0.3,
});

/** Upright bars, or with `isJoined` lines, for each label along an axis. */
export function estimates(
  unit: string,
  along: string,
  labels: string[],
  series: EstimateSeries[],
  isJoined = false,
): AnyChart {
  const datasets = series.map(({ label, data, tone }, place) => {
    const colour = tone ? theme.token(tone) : seriesColour(place);
    const pointOf = (one: Estimate | null): object =>
      one && one.low < one.high ? { y: one.value, yMin: one.low, yMax: one.high } : { y: one?.value ?? NaN };
    return {
      label,
      data: data.map(pointOf),
      backgroundColor: colour,
      ...whiskers(isJoined ? colour : theme.token('ink')),
      ...(isJoined
        ? { borderColor: colour, borderWidth: 2, pointRadius: 4, pointStyle: POINT_STYLES[place % 4] }
        : { maxBarThickness: 48 }),
    };
  });
  const write = unit.startsWith('%') ? shortPercentage : short;
  const describe = ({ datasetIndex, dataIndex }: { datasetIndex: number; dataIndex: number }): string => {
    const { label, data } = series[datasetIndex];
    return data[dataIndex] ? `${label}: ${inline(shown(data[dataIndex], '', write))}` : '';
  };
  return {
    type: isJoined ? 'lineWithErrorBars' : 'barWithErrorBars',
    data: { labels: labels.map(wrapped), datasets },
    options: {
      interaction: { mode: 'index', intersect: false },
      scales: { x: { ...categoryAxis(along, labels.length > 40), offset: true }, y: valueAxis(unit, 6) },
      plugins: { legend: legend(series.length > 1), tooltip: { callbacks: { label: describe } } },
    },
  } as AnyChart;
}

/** An estimate inside the band of its interval, along a logarithmic axis. */
export function band(
  unit: string,
  along: string,
  steps: (Estimate & { x: number })[],
): ChartConfiguration<'line'> {
  const colour = theme.token('accent');
  const line = (key: Figure, label: string, more: object): object => ({
    label,
    data: steps.map((step) => ({ x: step.x, y: step[key] })),
    pointRadius: 0,
    borderWidth: 0,
    borderColor: colour,
    backgroundColor: `${colour}30`,
    ...more,
  });
  return {
    type: 'line',
    data: {
      datasets: [
        line('high', 'At most', { fill: 2 }),
        line('value', 'Estimate', { borderWidth: 2 }),
        line('low', 'At least', {}),
      ] as ChartConfiguration<'line'>['data']['datasets'],
    },
    options: {
      interaction: { mode: 'index', intersect: false },
      scales: { x: { ...logAxis(along), min: steps.at(0)?.x, max: steps.at(-1)?.x }, y: valueAxis(unit, 6) },
      plugins: { legend: legend(false) },
    },
  };
}
