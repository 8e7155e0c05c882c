/**
 * The time axis. A wait that dwarfs the program, such as ReVive's assumed diagnosis, is folded: drawn short, and marked.
 * A cycle's *place* is where it lies on the folded axis, in units of one unfolded cycle.
 */
import type { Sample } from '../../../src-sim/experiments/simulation.ts';
import type { TimelineEvent } from '../../../src-sim/machine/timeline.ts';
import { extentOf } from './sorts.ts';
import type { Span } from './span.ts';

export interface Course {
  events: readonly TimelineEvent[];
  /** The cycle that the run has reached. */
  end: number;
  samples?: readonly Sample[];
}

/** A wait is folded if it is this many times as long as all the program's work. */
const DWARFS = 2;
/** Less work than this is the very start of a run, where any miss would dwarf it. */
const LEAST_WORK = 1000;
/** Of the rest of the axis: the width of one fold, and the most for all together. */
const FOLD_SHARE = 0.15;
const ALL_FOLDS_SHARE = 0.6;

const lengthOf = ({ from, to }: Span): number => to - from;
const totalOf = (spans: readonly Span[]): number => spans.reduce((sum, span) => sum + lengthOf(span), 0);

/** Where the program gets no further: no core retires anything, or an error waits for its rollback to end. */
function waitsOf({ events, samples = [] }: Course): Span[] {
  const standstills = samples.flatMap(({ cycle, instructions }, index) =>
    samples[index - 1]?.instructions === instructions ? { from: samples[index - 1].cycle, to: cycle } : [],
  );
  const strikes = events.filter(({ kind }) => kind === 'fault');
  const rollbacks = events.flatMap(({ kind, cycle, backTo, until = cycle }) => {
    if (kind !== 'recovery' || backTo === undefined) return [];
    const cause = strikes.findLast((strike) => strike.cycle <= cycle);
    return { from: cause && cause.cycle >= backTo ? cause.cycle : cycle, to: until };
  });
  const merged: Span[] = [];
  for (const { from, to } of [...standstills, ...rollbacks].sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else merged.push({ from, to });
  }
  return merged;
}

/** In order. No event starts or ends inside one, so folding hides none. */
export function foldsOf(course: Course): Span[] {
  const waits = waitsOf(course);
  const shortest = DWARFS * Math.max(LEAST_WORK, course.end - totalOf(waits));
  const edges = course.events.flatMap((event) => [event.cycle, ...extentOf(event)]);
  return waits
    .filter((wait) => lengthOf(wait) > shortest)
    .flatMap(({ from, to }) => {
      const cuts = [from, ...edges.filter((edge) => edge > from && edge < to).sort((a, b) => a - b), to];
      return cuts.slice(1).map((cut, index) => ({ from: cuts[index], to: cut }));
    })
    .filter((piece) => lengthOf(piece) > shortest);
}

export class Scale {
  /** Of each fold, in places. */
  private readonly width: number;

  constructor(
    readonly folds: readonly Span[] = [],
    end = 0,
  ) {
    const rest = Math.max(LEAST_WORK, end - totalOf(folds));
    this.width = Math.min(
      rest * Math.min(FOLD_SHARE, ALL_FOLDS_SHARE / folds.length),
      ...folds.map(lengthOf),
    );
  }

  placeOf(cycle: number): number {
    let place = cycle;
    for (const fold of this.folds) {
      const share = Math.min(1, Math.max(0, (cycle - fold.from) / lengthOf(fold)));
      place -= share * (lengthOf(fold) - this.width);
    }
    return place;
  }

  cycleAt(place: number): number {
    let saved = 0;
    for (const fold of this.folds) {
      const into = place - (fold.from - saved);
      if (into <= 0) break;
      if (into < this.width) return fold.from + (into / this.width) * lengthOf(fold);
      saved += lengthOf(fold) - this.width;
    }
    return place + saved;
  }

  placesOf({ from, to }: Span): Span {
    return { from: this.placeOf(from), to: this.placeOf(to) };
  }

  cyclesOf({ from, to }: Span): Span {
    return { from: this.cycleAt(from), to: this.cycleAt(to) };
  }

  /** The parts of a span, along each of which time runs evenly. */
  stretchesOf(span: Span): (Span & { fold?: Span })[] {
    const edges = [-Infinity, ...this.folds.flatMap(({ from, to }) => [from, to]), Infinity];
    return edges
      .slice(1)
      .map((edge, index) => ({
        from: Math.max(span.from, edges[index]),
        to: Math.min(span.to, edge),
        fold: index % 2 === 1 ? this.folds[index >> 1] : undefined,
      }))
      .filter((stretch) => lengthOf(stretch) > 0);
  }
}
