/** A Chart.js plug-in that names each line beside its right end, in place of a legend, so that it reads in grey too. */
import type { Chart, ChartType, Plugin } from 'chart.js';

declare module 'chart.js' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it must repeat the declaration that it adds to
  interface PluginOptionsByType<TType extends ChartType> {
    /** A chart has the names only if it gives their colour. */
    endLabels: { color?: string };
  }
}

/** In pixels. */
const NAME_HEIGHT = 13;
const LEADER_WIDTH = 16;

/** Moves heights apart, keeping their order, until they are `gap` from one another and none is past `bottom`. */
export function spreadOut(heights: number[], gap: number, bottom: number): number[] {
  const order = [...heights.keys()].sort((a, b) => heights[a] - heights[b]);
  const spread = [...heights];
  let last = -Infinity;
  order.forEach((place, rank) => {
    const lowest = bottom - (order.length - 1 - rank) * gap;
    last = spread[place] = Math.min(lowest, Math.max(heights[place], last + gap));
  });
  return spread;
}

const fontOf = ({ options: { font } }: Chart): string => `${font?.size}px ${font?.family}`;

export const endLabels: Plugin<'line', { color?: string }> = {
  id: 'endLabels',
  afterDatasetsDraw(chart, _, { color }) {
    if (!color) return;
    const { ctx, chartArea, data } = chart;
    const { top, right, bottom } = chartArea;
    const ends = data.datasets.map((_, place) =>
      Math.max(top, Math.min(bottom, chart.getDatasetMeta(place).data.at(-1)?.y ?? bottom)),
    );
    const heights = spreadOut(ends, NAME_HEIGHT, bottom);
    ctx.save();
    Object.assign(ctx, { font: fontOf(chart), textAlign: 'left', textBaseline: 'middle', lineWidth: 1.5 });
    data.datasets.forEach(({ label = '', borderColor }, place) => {
      Object.assign(ctx, { strokeStyle: borderColor, fillStyle: color });
      ctx.beginPath();
      ctx.moveTo(right + 2, ends[place]);
      ctx.lineTo(right + LEADER_WIDTH - 7, heights[place]);
      ctx.lineTo(right + LEADER_WIDTH - 2, heights[place]);
      ctx.stroke();
      ctx.fillText(label, right + LEADER_WIDTH + 2, heights[place]);
    });
    ctx.restore();
  },
};

/** The room that these names need to the right of a chart, at a generous width for each letter. */
export const roomFor = (names: string[]): number =>
  LEADER_WIDTH + 6 + 6.2 * Math.max(0, ...names.map(({ length }) => length));
