/** The cycles that a timeline shows. */
export interface Span {
  from: number;
  to: number;
}

const SHORTEST = 20;
const TICK_STEPS = [1, 2, 5, 10];

/** Moved, and if need be cut, to lie within `whole`. */
export function within({ from, to }: Span, whole: Span): Span {
  const length = Math.min(Math.max(to - from, SHORTEST), whole.to - whole.from);
  const start = Math.max(whole.from, Math.min((from + to - length) / 2, whole.to - length));
  return { from: start, to: start + length };
}

/** A `factor` above 1 zooms in. The cycle `about` keeps its place. */
export function zoomed({ from, to }: Span, factor: number, about: number): Span {
  const allowed = Math.min(factor, Math.max(1, (to - from) / SHORTEST));
  return { from: about - (about - from) / allowed, to: about + (to - about) / allowed };
}

export const moved = ({ from, to }: Span, cycles: number): Span => ({ from: from + cycles, to: to + cycles });

/** At most about `count` round cycles. */
export function ticksOf({ from, to }: Span, count: number): number[] {
  const least = Math.max(1, (to - from) / Math.max(1, count));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * (TICK_STEPS.find((digit) => digit * power >= least) ?? 10);
  const first = Math.max(0, Math.ceil(from / step));
  return Array.from(
    { length: Math.max(0, Math.floor(to / step) - first + 1) },
    (_, index) => (first + index) * step,
  );
}
