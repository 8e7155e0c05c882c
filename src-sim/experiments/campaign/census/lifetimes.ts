import type { Tracer } from '../../../state/tracer.ts';
import type { Survey } from '../survey.ts';
import type { StrikeClock } from './strike-clock.ts';

/** Takes stretches of live flips: those of `bits` bits of an entry from `bit` on, at cycles `from` up to `to`. */
export interface LiveSink {
  add(core: number, entry: number, bit: number, bits: number, from: number, to: number): void;
}

/** The part of one array that a campaign strikes. */
export interface Scope {
  /** The core that its faults name, or -1. */
  core: number;
  width: number;
  /** A power of two. */
  pageEntries: number;
  /** The first entry of each page that can be struck. */
  pages: readonly number[];
  /** No entry from this one on is struck. */
  end: number;
}

/** An entry of up to this many bits is followed bit by bit, and a wider one byte by byte. Either unit is a "cell". */
const WIDEST_BY_BIT = 64;
/** In place of an entry's cycle: its cells have cycles of their own. */
const SPLIT = -1;

/** For each entry, the first cycle whose flips are still unread and not overwritten. */
interface Page {
  since: Float64Array;
  cells: (Float64Array | undefined)[];
}

/**
 * Finds the live flips of one array: those that would be read before they are overwritten. A read makes live every flip
 * since the bit's last access, and a write makes those flips dead. So do the end of the run, and a bit never read.
 */
export class Lifetimes implements Tracer {
  /** Takes the flips that are only copied elsewhere. */
  copies: LiveSink;
  private readonly core: number;
  private readonly width: number;
  private readonly end: number;
  private readonly pageBits: number;
  private readonly placeMask: number;
  private readonly lastCycle: number;
  /** By page number; null for a page that has not been accessed. */
  private readonly pages: Map<number, Page | null>;
  private readonly cellShift: number;
  private readonly cellCount: number;
  private readonly spareCells: Float64Array[] = [];
  private lastNumber = -1;
  private lastPage: Page | undefined = undefined;
  /** What `since` starts as in a page that has not been accessed. */
  private untouchedSince: number;

  constructor(
    { core, width, end, pages, pageEntries }: Scope,
    window: Survey['window'],
    private readonly clock: StrikeClock,
    private readonly sink: LiveSink,
  ) {
    this.copies = sink;
    // The host's compiler is much faster with fields that it knows to be small integers.
    this.core = core | 0;
    this.width = width | 0;
    this.end = end | 0;
    this.pageBits = Math.log2(pageEntries) | 0;
    this.placeMask = (pageEntries - 1) | 0;
    this.lastCycle = window.to;
    this.pages = new Map(pages.map((first) => [first >> this.pageBits, null]));
    this.cellShift = width > WIDEST_BY_BIT ? 3 : 0;
    this.cellCount = Math.ceil(width / (1 << this.cellShift)) | 0;
    this.untouchedSince = window.from;
  }

  used(entry: number, from: number, to: number): void {
    this.read(entry, from, to, this.clock.atMostBelow(this.core), this.sink);
  }

  copiedOut(entry: number, from: number, to: number): void {
    const made = this.clock.surelyBelow(this.core);
    this.read(entry, from, to, made, this.copies);
    // A flip that may come after the copy could strike whatever the entry holds next, so it is not left to the copy.
    if (this.clock.atMostBelow(this.core) > made) this.used(entry, from, to);
  }

  copiedIn(entry: number, from: number, to: number): void {
    this.replaced(entry, from, to);
  }

  replaced(entry: number, from: number, to: number): void {
    const page = this.pageOf(entry);
    if (page === undefined) return;
    const { width, cellShift } = this;
    const place = entry & this.placeMask;
    const now = this.clock.surelyBelow(this.core);
    const since = page.since[place];
    if (since >= now) return;
    if (since !== SPLIT && from === 0 && to >= width) return void (page.since[place] = now);
    const cells = this.split(page, place);
    // A cell that is only partly replaced may still hold a flip.
    const end = to >= width ? this.cellCount : to >> cellShift;
    for (let cell = (from + (1 << cellShift) - 1) >> cellShift; cell < end; cell++)
      if (cells[cell] < now) cells[cell] = now;
    if (to >= width) this.join(page, place, cells);
  }

  usedEntries(first: number, end: number): void {
    for (const number of this.pages.keys()) {
      const last = Math.min((number + 1) << this.pageBits, end, this.end);
      for (let entry = Math.max(number << this.pageBits, first); entry < last; entry++)
        this.used(entry, 0, this.width);
    }
  }

  replacedAll(): void {
    this.untouchedSince = Math.max(this.untouchedSince, this.clock.surelyBelow(this.core));
    for (const [number, page] of this.pages)
      for (let place = 0; page && place <= this.placeMask; place++)
        this.replaced((number << this.pageBits) + place, 0, this.width);
  }

  /** Gives `sink` the open flips in these bits whose cycles are below `until`. */
  private read(entry: number, from: number, to: number, until: number, sink: LiveSink): void {
    const page = this.pageOf(entry);
    if (page === undefined) return;
    const { core, width, cellShift } = this;
    const place = entry & this.placeMask;
    const now = Math.min(until, this.lastCycle);
    const since = page.since[place];
    if (since >= now) return;
    if (since !== SPLIT && from === 0 && to >= width) {
      page.since[place] = now;
      return sink.add(core, entry, 0, width, since, now);
    }
    const cells = this.split(page, place);
    const end = Math.min(((to - 1) >> cellShift) + 1, this.cellCount);
    for (let cell = from >> cellShift; cell < end;) {
      const bit = cell << cellShift;
      const start = cells[cell];
      for (; cell < end && cells[cell] === start; cell++) if (start < now) cells[cell] = now;
      if (start < now) sink.add(core, entry, bit, Math.min(cell << cellShift, width) - bit, start, now);
    }
    if (to >= width) this.join(page, place, cells);
  }

  private pageOf(entry: number): Page | undefined {
    const number = entry >> this.pageBits;
    if (number !== this.lastNumber) this.turnTo(number);
    return entry < this.end ? this.lastPage : undefined;
  }

  private turnTo(number: number): void {
    let page = this.pages.get(number);
    if (page === null) {
      page = { since: new Float64Array(this.placeMask + 1).fill(this.untouchedSince), cells: [] };
      this.pages.set(number, page);
    }
    this.lastNumber = number;
    this.lastPage = page;
  }

  private split(page: Page, place: number): Float64Array {
    const { since } = page;
    if (since[place] === SPLIT) return page.cells[place] as Float64Array;
    const cells = (this.spareCells.pop() ?? new Float64Array(this.cellCount)).fill(since[place]);
    since[place] = SPLIT;
    if (page.cells.length === 0) page.cells = new Array<undefined>(since.length).fill(undefined);
    return (page.cells[place] = cells);
  }

  /** Main memory is accessed a block at a time, so this keeps its cost at one number for each block. */
  private join(page: Page, place: number, cells: Float64Array): void {
    for (let cell = cells.length - 1; cell > 0; cell--) if (cells[cell] !== cells[0]) return;
    page.since[place] = cells[0];
    page.cells[place] = undefined;
    this.spareCells.push(cells);
  }
}
