import type { StateRegistry } from '../state/registry.ts';

/** The ordering clock: nothing is ever sent before `now` again. */
export interface OrderingClock {
  readonly now: number;
}

/**
 * Links that each carry one message at a time. A reply is booked when its transaction is ordered, well before it
 * travels, so each link keeps a calendar in which later requests can use the gaps.
 */
export class Links {
  /** The cycles booked on each link. */
  readonly busy: Float64Array;
  /** For each link, the start and end of every booking, in order. */
  private readonly calendar: { bookings: number[][] };

  constructor(
    state: StateRegistry,
    private readonly clock: OrderingClock,
    name: string,
    count: number,
  ) {
    this.busy = state.numbers(`${name} use`, new Float64Array(count));
    this.calendar = state.data(`${name} calendar`, {
      bookings: Array.from({ length: count }, (): number[] => []),
    });
  }

  /** Books the first gap of `duration` cycles from `earliest` on, and returns its start. */
  book(link: number, earliest: number, duration: number): number {
    const bookings = this.calendar.bookings[link];
    let at = 0;
    while (at < bookings.length && bookings[at + 1] <= this.clock.now) at += 2;
    if (at > 0) {
      bookings.copyWithin(0, at);
      bookings.length -= at;
    }
    let start = earliest;
    for (at = 0; at < bookings.length && bookings[at] < start + duration; at += 2) {
      start = Math.max(start, bookings[at + 1]);
    }
    if (at > 0 && bookings[at - 1] === start) bookings[at - 1] += duration;
    else if (at === bookings.length) bookings.push(start, start + duration);
    else bookings.splice(at, 0, start, start + duration);
    this.busy[link] += duration;
    return start;
  }
}
