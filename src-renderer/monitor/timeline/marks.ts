/** Where events fall on a timeline of a given size. Lane 0 is the whole machine's, and lane n + 1 is core n's. */
import type { TimelineEvent } from '../../../src-sim/machine/timeline.ts';
import { Scale } from './scale.ts';
import { coresOf, extentOf, isIncident, type Sort } from './sorts.ts';
import type { Span } from './span.ts';

export const GUTTER = 54;
export const AXIS = 18;
const MACHINE_LANE = { least: 16, most: 34 };
const RIGHT_MARGIN = 8;
/** Activities that start closer together than this could not be told apart, so they merge into a band. */
const CROWDED = 5;
const REACH = 7;

export class Frame {
  readonly right: number;
  readonly bottom: number;
  readonly coreHeight: number;
  private readonly machineHeight: number;
  private readonly places: Span;

  constructor(
    readonly span: Span,
    readonly cores: number,
    width: number,
    height: number,
    readonly scale = new Scale(),
  ) {
    this.places = scale.placesOf(span);
    this.right = Math.max(GUTTER + 1, width - RIGHT_MARGIN);
    this.bottom = height - AXIS;
    const even = this.bottom / (cores + 1);
    this.machineHeight = Math.max(MACHINE_LANE.least, Math.min(even, MACHINE_LANE.most));
    this.coreHeight = (this.bottom - this.machineHeight) / cores;
  }

  get placesPerPixel(): number {
    return (this.places.to - this.places.from) / (this.right - GUTTER);
  }

  x(cycle: number): number {
    return GUTTER + (this.scale.placeOf(cycle) - this.places.from) / this.placesPerPixel;
  }

  cycleAt(x: number): number {
    const pixels = Math.min(Math.max(x, GUTTER), this.right) - GUTTER;
    return this.scale.cycleAt(this.places.from + pixels * this.placesPerPixel);
  }

  top(lane: number): number {
    return lane === 0 ? 0 : this.machineHeight + (lane - 1) * this.coreHeight;
  }

  height(lane: number): number {
    return lane === 0 ? this.machineHeight : this.coreHeight;
  }
}

export interface Mark {
  sort: Sort;
  lane: number;
  /** Pixels: of the restored state, the event's cycle and its end. */
  back: number;
  start: number;
  end: number;
  /** More than one for a band. */
  events: TimelineEvent[];
}

/** When the whole machine goes back, so does every core. */
export function lanesOf(event: TimelineEvent, cores: number): number[] {
  const named = coresOf(event).filter((core) => core < cores);
  if (named.length > 0) return named.map((core) => core + 1);
  return event.backTo === undefined ? [0] : Array.from({ length: cores + 1 }, (_, lane) => lane);
}

/** In the order of drawing. */
export function marksOf(sorts: readonly Sort[], frame: Frame): Mark[] {
  const marks: Mark[] = [];
  for (const sort of sorts) {
    const latest: ({ mark: Mark; start: number } | undefined)[] = [];
    for (const event of sort.events) {
      const [earliest, end] = extentOf(event).map((cycle) => frame.x(cycle));
      const start = frame.x(event.cycle);
      if (end < GUTTER - CROWDED || earliest > frame.right + CROWDED) continue;
      for (const lane of lanesOf(event, frame.cores)) {
        const own = event.eachBackTo?.[coresOf(event).indexOf(lane - 1)];
        const back = own === undefined ? earliest : frame.x(Math.min(own, event.cycle));
        const last = latest[lane];
        // Of incidents, only those that would be drawn on the very same pixels are merged.
        const isSame = last && start - last.mark.start < 1 && Math.abs(back - last.mark.back) < 1;
        if (last && (isIncident(sort) ? isSame : start - last.start < CROWDED)) {
          last.mark.events.push(event);
          last.mark.end = Math.max(last.mark.end, end);
          last.start = start;
        } else {
          const mark = { sort, lane, back, start, end, events: [event] };
          latest[lane] = { mark, start };
          marks.push(mark);
        }
      }
    }
  }
  return marks;
}

/** The event under a point. A fault or an alarm wins over what lasts, and what is short over what is long. */
export function eventAt(
  marks: readonly Mark[],
  frame: Frame,
  x: number,
  y: number,
): TimelineEvent | undefined {
  const away = (low: number, high: number, at: number): number => Math.max(low - at, at - high, 0);
  let best: { mark: Mark; score: number } | undefined;
  for (const mark of marks) {
    const top = frame.top(mark.lane);
    const down = away(top, top + frame.height(mark.lane), y);
    const across = away(mark.back, mark.end, x);
    if (across > REACH || down > (frame.coreHeight < REACH ? REACH : 0)) continue;
    const isPoint = isIncident(mark.sort) && mark.end - mark.back < 1;
    const score = down + across + (isPoint ? -REACH : (mark.end - mark.back) / frame.right);
    if (!best || score <= best.score) best = { mark, score };
  }
  const distance = ({ cycle }: TimelineEvent): number => Math.abs(frame.x(cycle) - x);
  return best?.mark.events.reduce((nearest, event) =>
    distance(event) < distance(nearest) ? event : nearest,
  );
}
