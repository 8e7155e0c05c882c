/** Charts as files. They are always dark on white, as a page is. */
import { BasicPlatform, type ChartConfiguration } from 'chart.js';
import { Context } from 'svgcanvas';
import { plain } from '../../src-sim/text.ts';
import { type AnyChart, Chart } from './engine.ts';

const SVG = 'http://www.w3.org/2000/svg';
const WIDTH = 680;
const MARGIN = 10;
/** Enough for print. */
const PIXEL_RATIO = 3;
const ANCHORS: Record<string, string> = { center: 'middle', right: 'end', end: 'end' };
/** From each of a canvas's baselines down to the alphabetic one, in ems. Not every editor knows `dominant-baseline`. */
const DROPS: Record<string, number> = { top: 0.8, middle: 0.35, bottom: -0.2 };

/** Nothing is painted meanwhile, so the screen does not flash. */
function inLightTheme(make: () => AnyChart): ChartConfiguration {
  const { dataset } = document.documentElement;
  const shown = dataset.theme;
  dataset.theme = 'light';
  try {
    return make() as ChartConfiguration;
  } finally {
    dataset.theme = shown;
  }
}

function draw(canvas: HTMLCanvasElement, make: () => AnyChart, devicePixelRatio: number): Chart {
  const config = inLightTheme(make);
  const padding = config.options?.layout?.padding as object | undefined;
  const options = {
    ...config.options,
    responsive: false,
    events: [],
    // With this, lines are drawn point by point, and not from a Path2D that an SVG cannot be made of.
    segment: {},
    devicePixelRatio,
    layout: { padding: { top: MARGIN, bottom: MARGIN, left: MARGIN, right: MARGIN, ...padding } },
  };
  return new Chart(canvas, { ...config, options, platform: BasicPlatform });
}

function element(name: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  return made;
}

export function svgOf(make: () => AnyChart, height: number, title: string): string {
  const context = new Context({ width: WIDTH, height });
  const texts: SVGElement[] = [];
  // The library's own way of setting text writes a style attribute, which our content security policy forbids.
  context.fillText = (text, x, y): void => {
    const { a, b, c, d, e, f } = context.getTransform();
    const size = Number(/([\d.]+)px/.exec(context.font)?.[1]);
    const label = element('text', {
      x,
      y: y + size * (DROPS[context.textBaseline] ?? 0),
      fill: String(context.fillStyle),
      'font-size': size,
      'text-anchor': ANCHORS[context.textAlign] ?? 'start',
      transform: `matrix(${[a, b, c, d, e, f].join(' ')})`,
    });
    texts.push(Object.assign(label, { textContent: plain(text) }));
  };
  const canvas = Object.assign(context, { getContext: () => context });
  const chart = draw(canvas as unknown as HTMLCanvasElement, make, 1);
  const svg = context.getSvg().cloneNode(true) as SVGElement;
  chart.destroy();
  svg.setAttribute('viewBox', `0 0 ${WIDTH} ${height}`);
  svg.setAttribute('font-family', Chart.defaults.font.family ?? '');
  svg.prepend(
    Object.assign(element('title', {}), { textContent: plain(title) }),
    element('rect', { width: WIDTH, height, fill: '#fff' }),
  );
  svg.append(...texts);
  return new XMLSerializer().serializeToString(svg);
}

export async function pngOf(make: () => AnyChart, height: number): Promise<Blob> {
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height });
  const chart = draw(canvas, make, PIXEL_RATIO);
  Object.assign(chart.ctx, { globalCompositeOperation: 'destination-over', fillStyle: '#fff' });
  chart.ctx.fillRect(0, 0, WIDTH, height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  chart.destroy();
  if (!blob) throw new Error('the picture is too large to make; save it as SVG');
  return blob;
}
