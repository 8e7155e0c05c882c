/** Estimates as text. With nothing seen there is only a bound, which is never passed off as zero. */
import type { Estimate, Figure } from '../../src-sim/experiments/campaign/intervals.ts';
import type { Distribution } from '../../src-sim/experiments/campaign/summary.ts';
import { grouped, percentage } from '../../src-sim/text.ts';

export interface Shown {
  text: string;
  /** Its interval. */
  range?: string;
}

/** Three significant digits, such as `0.383`, `1,250` or `2.66e10`. */
export function short(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const size = Math.abs(rounded);
  if (size >= 1e6 || (size > 0 && size < 1e-3)) return rounded.toExponential(2).replace('e+', 'e');
  return size >= 1000 ? grouped(rounded) : String(rounded);
}

export const scaled = ({ value, low, high }: Estimate, factor: number): Estimate => ({
  value: factor * value,
  low: factor * low,
  high: factor * high,
});

export const exactly = (value: number): Estimate => ({ value, low: value, high: value });

export function shown({ value, low, high }: Estimate, unit = '', write = short): Shown {
  if (value === 0 && low === 0 && high > 0) return { text: `< ${write(high)}${unit}` };
  return { text: write(value) + unit, range: low === high ? undefined : `${write(low)} to ${write(high)}` };
}

/** A percentage to three significant digits, or as many more as keep it from reading as 100. */
export const shortPercentage = (value: number): string => percentage(value, short);

export const shownShare = (share: Estimate): Shown => shown(scaled(share, 100), '%', shortPercentage);

/** A time to failure, which has no upper end where no failure was seen, and no end at all where none is possible. */
export function shownHours({ value, low, high }: Record<Figure, number | null>): Shown {
  if (low === null) return { text: 'No failure' };
  return value && high ? shown({ value, low, high }, ' h') : { text: `> ${short(low)} h` };
}

export const inline = ({ text, range }: Shown): string => (range ? `${text} (${range})` : text);

export const binText = ({ from, to }: Distribution['bins'][number]): string =>
  to - from > 1 ? `${grouped(from)} to ${grouped(to - 1)}` : grouped(from);
