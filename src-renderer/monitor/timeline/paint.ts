import type { Sample } from '../../../src-sim/experiments/simulation.ts';
import type { TimelineEvent } from '../../../src-sim/machine/timeline.ts';
import { grouped } from '../../../src-sim/text.ts';
import { compact } from '../../format.ts';
import { theme } from '../../shell/theme.svelte.ts';
import { type Frame, GUTTER, lanesOf, type Mark } from './marks.ts';
import { extentOf, isIncident, type Sort } from './sorts.ts';
import { ticksOf } from './span.ts';

export interface Scene {
  frame: Frame;
  marks: Mark[];
  /** The cycle that the run has reached. */
  end: number;
  samples: Sample[];
  region?: { start: number; end: number };
  cursor?: number;
  chosen?: TimelineEvent;
}

/** Kinds differ in shape as well as colour. Each path fits a square from -1 to 1. */
export const SHAPES: Record<Sort['kind'], string> = {
  fault: 'M0-1.1L1.1 0 0 1.1-1.1 0Z',
  alarm: 'M0-1L1.1 .9H-1.1Z',
  recovery: 'M-.9 0a.9 .9 0 1 0 1.8 0a.9 .9 0 1 0-1.8 0',
  activity: 'M-.3-1H.3V1H-.3Z',
};

const LABEL_HEIGHT = 11;
const LABEL_GAP = 6;
const TICK_SPACING = 90;
const SHORTEST_ARROW = 7;
const WIDEST_SAMPLE = 60;
const TALL_LANE = 12;
const OFFSETS: Partial<Record<Sort['kind'], number>> = { fault: -2, alarm: 3 };

type Pen = CanvasRenderingContext2D;

function box(pen: Pen, colour: string, alpha: number, ...rectangle: [number, number, number, number]): void {
  Object.assign(pen, { fillStyle: colour, globalAlpha: alpha }).fillRect(...rectangle);
  pen.globalAlpha = 1;
}

interface Label {
  x: number;
  text: string;
  isTick: boolean;
}

/** Along the axis, from left to right: round cycles, and under a fold its length. */
function labelsOf(frame: Frame): Label[] {
  const stretches = frame.scale.stretchesOf(frame.span);
  return stretches.flatMap<Label>(({ fold, ...stretch }, index) => {
    const [left, right] = [frame.x(stretch.from), frame.x(stretch.to)];
    if (fold && stretches.length > 1)
      return { x: (left + right) / 2, text: `${compact(fold.to - fold.from)} cycles`, isTick: false };
    const isClear = (tick: number): boolean =>
      index === stretches.length - 1 || frame.x(tick) < right - TICK_SPACING / 3;
    const ticks = ticksOf(stretch, (right - left) / TICK_SPACING).filter(isClear);
    const isShort = ticks.every((tick) => Number(tick.toPrecision(3)) === tick);
    return ticks.map((tick) => ({
      x: frame.x(tick),
      text: isShort ? compact(tick) : grouped(tick),
      isTick: true,
    }));
  });
}

function paintAxes(pen: Pen, frame: Frame): void {
  Object.assign(pen, { font: '11px "Inter Variable"', textBaseline: 'middle', textAlign: 'right' });
  pen.fillStyle = theme.token('muted');
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(LABEL_HEIGHT / frame.coreHeight)));
  const label = (text: string, lane: number): void =>
    pen.fillText(
      text,
      GUTTER - 7,
      frame.top(lane) + Math.max(frame.height(lane), LABEL_HEIGHT / 2) / 2 + 0.5,
    );
  label('Machine', 0);
  for (let core = 0; core < frame.cores; core += every) label(`Core ${core}`, core + 1);
  pen.fillText('cycle', GUTTER - 20, frame.bottom + 11);
  let taken = -Infinity;
  for (const { x, text, isTick } of labelsOf(frame)) {
    const half = pen.measureText(text).width / 2;
    const middle = Math.max(GUTTER - 12 + half, Math.min(x, frame.right + 7 - half));
    if (isTick) box(pen, theme.token('line'), 1, Math.round(x), 0, 1, frame.bottom + 3);
    if (middle - half < taken + LABEL_GAP) continue;
    Object.assign(pen, { fillStyle: theme.token(isTick ? 'muted' : 'ink'), textAlign: 'center' });
    pen.fillText(text, middle, frame.bottom + 11);
    taken = middle + half;
  }
}

/** A paler band with a jagged break down its middle, as on a broken axis. */
function paintFolds(pen: Pen, frame: Frame): void {
  for (const fold of frame.scale.folds) {
    const [left, right] = [Math.max(GUTTER, frame.x(fold.from)), Math.min(frame.right, frame.x(fold.to))];
    if (right <= left) continue;
    box(pen, theme.token('surface'), 0.45, left, 0, right - left, frame.bottom);
    const teeth = 'l4 4l-4 4'.repeat(Math.floor(frame.bottom / 8));
    const middle = (left + right) / 2 - 2;
    Object.assign(pen, { strokeStyle: theme.token('surface'), lineWidth: 5 });
    pen.stroke(new Path2D(`M${middle} 0${teeth}`));
    Object.assign(pen, { strokeStyle: theme.token('muted'), lineWidth: 1 });
    pen.stroke(new Path2D(`M${middle - 3} 0${teeth}M${middle + 3} 0${teeth}`));
  }
}

function paintTracks(pen: Pen, { frame, end, region }: Scene): void {
  const [ink, length] = [theme.token('ink'), Math.min(frame.x(end), frame.right) - GUTTER];
  const gap = frame.coreHeight >= 6 ? 1 : 0;
  for (let lane = 0; lane <= frame.cores; lane++) {
    const alpha = lane === 0 ? 0.06 : 0.03;
    box(pen, ink, alpha, GUTTER, frame.top(lane) + gap, length, frame.height(lane) - 2 * gap);
  }
  if (!region) return;
  const [left, right] = [frame.x(region.start), frame.x(region.end)];
  box(pen, theme.token('region'), 1, left, 0, right - left, frame.height(0));
}

/** Each core's instructions a cycle, against the highest of any: as a height, or in a thin lane as a shade. */
function paintWork(pen: Pen, { frame, samples }: Scene): void {
  const steps = samples.slice(1).map(({ cycle, cores = [] }, index) => {
    const before = samples[index];
    const rates = cores.map(
      (count, core) => Math.max(0, count - (before.cores?.[core] ?? 0)) / (cycle - before.cycle),
    );
    return { left: Math.round(frame.x(before.cycle)), right: Math.round(frame.x(cycle)), rates };
  });
  // The last step may be very short, and so unlike the others.
  const highest = Math.max(
    1e-9,
    ...steps.slice(0, Math.max(1, steps.length - 1)).map(({ rates }) => Math.max(...rates)),
  );
  const [colour, height] = [theme.token('muted'), frame.coreHeight];
  for (const { left, right, rates } of steps) {
    // Stretched far, a sample's mean would claim work where there was none.
    if (right < GUTTER || left > frame.right || right - left > WIDEST_SAMPLE) continue;
    const [x, width] = [Math.max(left, GUTTER), Math.min(right, frame.right) - Math.max(left, GUTTER)];
    rates.forEach((rate, core) => {
      const [share, top] = [Math.min(1, rate / highest), frame.top(core + 1)];
      if (height < TALL_LANE) box(pen, colour, 0.3 * share, x, top, width, height - Number(height >= 4));
      else box(pen, colour, 0.22, x, top + height - 1, width, -share * (height - 3));
    });
  }
}

function paintActivity(pen: Pen, frame: Frame, mark: Mark, colour: string, row: number): void {
  const [top, height] = [frame.top(mark.lane), frame.height(mark.lane)];
  const width = Math.max(1.5, mark.end - mark.start);
  const thickness = Math.min(height, Math.max(2, 0.56 * height), 20);
  const y = top + (height - thickness) / 2;
  if (mark.events.length < 3) return box(pen, colour, 1, mark.start, y, width, thickness);
  // Each sort's band takes a third of the lane, so that several can be seen.
  const slim = Math.max(1, thickness / 3);
  box(pen, colour, 0.5, mark.start, y + ((row + 1) % 3) * (thickness / 3), width, slim);
}

/** The undone stretch of the lane is tinted, under an arrow back to the state that was restored. */
function paintRollback(pen: Pen, frame: Frame, { lane, back, start }: Mark, colour: string): void {
  const [top, height] = [frame.top(lane), frame.height(lane)];
  const tip = Math.min(back, start - SHORTEST_ARROW);
  const isThin = height < 6;
  box(
    pen,
    colour,
    isThin ? 0.6 : 0.22,
    tip,
    top + Number(!isThin),
    start - tip,
    height - 2 * Number(!isThin),
  );
  if (isThin) return;
  const [middle, head] = [top + height / 2, Math.min(5, height / 2 - 0.5)];
  box(pen, colour, 1, tip + 2, middle - 0.75, start - tip - 2, 1.5);
  pen.fill(new Path2D(`M${tip} ${middle}l${1.4 * head} ${-head}v${2 * head}Z`));
}

function paintDuration(pen: Pen, frame: Frame, { lane, back, start, end }: Mark, colour: string): void {
  const height = frame.height(lane);
  const thickness = Math.min(height, Math.max(2, 0.56 * height), 20);
  if (end - start > 1 || back < start)
    box(
      pen,
      colour,
      0.6,
      start,
      frame.top(lane) + (height - thickness) / 2,
      Math.max(2, end - start),
      thickness,
    );
}

function paintIncident(pen: Pen, frame: Frame, { lane, start, sort }: Mark, colour: string): void {
  const height = frame.height(lane);
  // An alarm follows its fault so closely that at one height it would be hidden.
  const middle = frame.top(lane) + height / 2 + (OFFSETS[sort.kind] ?? 0);
  const radius = Math.max(4, Math.min(6, 0.34 * height));
  const shape = new Path2D();
  shape.addPath(new Path2D(SHAPES[sort.kind]), new DOMMatrix([radius, 0, 0, radius, start, middle]));
  Object.assign(pen, { fillStyle: colour, strokeStyle: theme.token('surface'), lineWidth: 2 });
  pen.stroke(shape);
  pen.fill(shape);
}

function paintChoice(pen: Pen, { frame, cursor, chosen }: Scene): void {
  const accent = theme.token('accent');
  if (cursor !== undefined) box(pen, accent, 1, frame.x(cursor) - 0.5, 0, 1, frame.bottom);
  if (!chosen || frame.coreHeight < 6) return;
  const [left, right] = extentOf(chosen).map((cycle) => frame.x(cycle));
  Object.assign(pen, { strokeStyle: accent, lineWidth: 1 });
  for (const lane of lanesOf(chosen, frame.cores))
    pen.strokeRect(left - 9, frame.top(lane) + 1, right - left + 18, frame.height(lane) - 2);
}

export function paint(pen: Pen, scene: Scene): void {
  const { frame, marks } = scene;
  paintAxes(pen, frame);
  pen.save();
  pen.clip(new Path2D(`M${GUTTER - 5} 0H${frame.right + 8}V${frame.bottom + 3}H${GUTTER - 5}Z`));
  paintTracks(pen, scene);
  paintWork(pen, scene);
  const sorts = [...new Set(marks.map(({ sort }) => sort))];
  const colours = new Map(sorts.map((sort) => [sort, theme.token(sort.tone)]));
  const each = (isWanted: (mark: Mark) => boolean, draw: typeof paintIncident): void =>
    marks.filter(isWanted).forEach((mark) => draw(pen, frame, mark, colours.get(mark.sort) ?? ''));
  const isRollback = ({ events }: Mark): boolean => events[0].backTo !== undefined;
  each(isRollback, paintRollback);
  each(({ sort }) => isIncident(sort), paintDuration);
  each(
    ({ sort }) => !isIncident(sort),
    (_, __, mark, colour) => paintActivity(pen, frame, mark, colour, sorts.indexOf(mark.sort)),
  );
  paintFolds(pen, frame);
  for (const kind of ['recovery', 'alarm', 'fault'])
    each((mark) => mark.sort.kind === kind && !isRollback(mark), paintIncident);
  paintChoice(pen, scene);
  pen.restore();
}
