import type { StateRegistry } from './registry.ts';

/** The ordering clock: nothing is ever booked before `now` again. */
export interface OrderingClock {
  readonly now: number;
}

/**
 * Resources that each serve one use at a time, such as links and banks. A reply is booked when its transaction is
 * ordered, well before it travels, so each resource keeps a calendar in which later requests can use the gaps.
 */
export class Calendar {
  /** For each resource, the start and end of every booking, in order. */
  private readonly state: { bookings: number[][] };

  constructor(
    state: StateRegistry,
    private readonly clock: OrderingClock,
    name: string,
    count: number,
  ) {
    this.state = state.data(`${name} calendar`, {
      bookings: Array.from({ length: count }, (): number[] => []),
    });
  }

  /** Books the first gap of `duration` cycles from `earliest` on, and returns its start. */
  book(resource: number, earliest: number, duration: number): number {
    if (duration === 0) return earliest;
    const bookings = this.state.bookings[resource];
    const { now } = this.clock;
    let past = 0;
    while (past < bookings.length && bookings[past + 1] <= now) past += 2;
    if (past > 0) {
      for (let at = past; at < bookings.length; at++) bookings[at - past] = bookings[at];
      while (past-- > 0) bookings.pop();
    }
    let start = earliest;
    let at = 0;
    for (; at < bookings.length && bookings[at] < start + duration; at += 2)
      start = Math.max(start, bookings[at + 1]);
    if (at > 0 && bookings[at - 1] === start) bookings[at - 1] += duration;
    else {
      let end = bookings.push(0, 0) - 1;
      for (; end > at + 1; end--) bookings[end] = bookings[end - 2];
      bookings[at] = start;
      bookings[at + 1] = start + duration;
    }
    return start;
  }
}
