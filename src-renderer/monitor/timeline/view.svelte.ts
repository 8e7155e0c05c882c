import { SvelteSet } from 'svelte/reactivity';
import type { TimelineEvent } from '../../../src-sim/machine/timeline.ts';
import { type Course, foldsOf, Scale } from './scale.ts';
import { extentOf, keyOf, sortsOf } from './sorts.ts';
import { moved, type Span, within, zoomed } from './span.ts';

/** Cycles shown on each side of an event that has no length. */
const SURROUNDINGS = 500;

/** What part of a run a person is looking at, and what they have picked in it. */
export class TimelineView {
  readonly hidden = new SvelteSet<string>();
  /** Off, even the longest wait is drawn to scale. */
  isFolding = $state(true);
  cursor = $state<number>();
  chosen = $state.raw<TimelineEvent>();
  pointed = $state.raw<TimelineEvent>();
  /** Undefined while it shows the whole run, however long that grows. */
  private wanted = $state.raw<Span>();

  private readonly events = $derived.by(() => this.course().events);
  readonly sorts = $derived(sortsOf(this.events));
  readonly shownSorts = $derived(this.sorts.filter(({ key }) => !this.hidden.has(key)));
  /** In order of their cycles. */
  readonly shown = $derived(
    this.events.filter((event) => !this.hidden.has(keyOf(event))).sort((a, b) => a.cycle - b.cycle),
  );
  readonly whole = $derived.by((): Span => {
    const ends = this.events.map((event) => extentOf(event)[1]);
    return { from: 0, to: Math.max(100, this.course().end, ...ends) };
  });
  readonly span = $derived(this.wanted ? within(this.wanted, this.whole) : this.whole);
  readonly folds = $derived.by(() => foldsOf({ ...this.course(), end: this.whole.to }));
  readonly scale = $derived(new Scale(this.isFolding ? this.folds : [], this.whole.to));
  /** The span, on the folded axis. */
  readonly places = $derived(this.scale.placesOf(this.span));

  constructor(private readonly course: () => Course) {}

  get isZoomed(): boolean {
    return this.wanted !== undefined;
  }

  /** Shows some places of the folded axis, or else the whole run. */
  show(places: Span | undefined): void {
    const whole = this.scale.placesOf(this.whole);
    const isPart = places && places.to - places.from < whole.to;
    this.wanted = isPart ? this.scale.cyclesOf(within(places, whole)) : undefined;
  }

  /** About the cursor if that is in view, and otherwise the middle. */
  zoom(factor: number, about = this.cursor): void {
    const { from, to } = this.span;
    const isInView = about !== undefined && about >= from && about <= to;
    this.show(zoomed(this.places, factor, isInView ? this.scale.placeOf(about) : this.middle));
  }

  pan(places: number): void {
    if (this.wanted) this.show(moved(this.places, places));
  }

  choose(event: TimelineEvent | undefined, cycle = event?.cycle): void {
    [this.chosen, this.cursor] = [event, cycle];
    const { from, to } = this.span;
    if (cycle !== undefined && (cycle < from || cycle > to))
      this.pan(this.scale.placeOf(cycle) - this.middle);
  }

  /** Goes from one event to the next, among those that pass the test. */
  chooseNext(direction: 1 | -1, isWanted: (event: TimelineEvent) => boolean = () => true): void {
    const events = direction > 0 ? this.shown : this.shown.toReversed();
    const place = this.chosen ? events.indexOf(this.chosen) : -1;
    const isBeyond = ({ cycle }: TimelineEvent, index: number): boolean =>
      place >= 0 ? index > place : this.cursor === undefined || direction * (cycle - this.cursor) >= 0;
    const next = events.find((event, index) => isBeyond(event, index) && isWanted(event));
    if (next) this.choose(next);
  }

  zoomTo(event: TimelineEvent): void {
    const [from, to] = extentOf(event).map((cycle) => this.scale.placeOf(cycle));
    const margin = Math.max(SURROUNDINGS, (to - from) / 2);
    this.show({ from: from - margin, to: to + margin });
    this.choose(event);
  }

  private get middle(): number {
    return (this.places.from + this.places.to) / 2;
  }
}
