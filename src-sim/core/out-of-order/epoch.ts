/**
 * The window counts cycles from an epoch of its own, so that they fit 32-bit integers, which are several times
 * faster to work with. Now and then it moves the epoch on.
 */
export const enum Epoch {
  /** The epoch moves by multiples of this, which no ring over the cycles exceeds. */
  Step = 1 << 12,
  /** Nothing in flight is older than this, and the epoch is at most three times as old. */
  Span = 1 << 27,
}

/** Moves the epoch on for every `stride`-th time from `from` up to `to`. What falls before it is simply long ago. */
export function shiftTimes(times: Int32Array, by: number, from = 0, to = times.length, stride = 1): void {
  for (let at = from; at < to; at += stride) times[at] = Math.max(0, times[at] - by);
}
