/**
 * The window counts cycles from an epoch of its own, so that they fit 32-bit integers, which are several times
 * faster to work with. Now and then it moves the epoch on.
 */
export const enum Epoch {
  /**
   * Nothing in flight is older than this, and the epoch is at most three times as old. It moves by multiples of this,
   * so windows that share their units come to the same one.
   */
  Span = 1 << 27,
}

/** Moves the epoch on for every `stride`-th time from `from` up to `to`. What falls before it is simply long ago. */
export function shiftTimes(times: Int32Array, by: number, from = 0, to = times.length, stride = 1): void {
  for (let at = from; at < to; at += stride) times[at] = Math.max(0, times[at] - by);
}

/** Brings forward to `latest` each such time that is later. */
export function capTimes(times: Int32Array, latest: number, from: number, to: number, stride = 1): void {
  for (let at = from; at < to; at += stride) if (times[at] > latest) times[at] = latest;
}
