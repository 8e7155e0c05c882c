export function hex(value: number, digits = 8): string {
  return `0x${(value >>> 0).toString(16).padStart(digits, '0')}`;
}

/** Digits in groups of three, the same in every locale. */
export function grouped(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A byte count in the largest binary unit that divides it, so that the text reads back as the same number. */
export function formatSize(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB'];
  let unit = 0;
  while (unit < 3 && bytes !== 0 && bytes % 1024 ** (unit + 1) === 0) unit++;
  return `${bytes / 1024 ** unit} ${units[unit]}`;
}

/** "a, b or c" */
export function listed(items: readonly string[], conjunction = 'or'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** Keeps names and program output from acting on a terminal. */
export const plain = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

/** At the start of a CSV file, it tells Excel that the text is UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);
export const decodeText = (bytes: Uint8Array): string =>
  new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

/** Sums of shares are off by up to this many percentage points, through floating point alone. */
const SUMMING_ERROR = 1e-11;

/**
 * A percentage, without its sign, as `write` rounds it. One that is not exactly 0 or 100 never reads as either:
 * it gets as many more decimals as tell it apart.
 */
export function percentage(value: number, write: (value: number) => string): string {
  const text = write(value);
  const gap = Number(text) === 0 ? value : Number(text) === 100 ? 100 - value : 0;
  if (gap < SUMMING_ERROR) return text;
  const places = Math.max(0, Math.ceil(-Math.log10(gap) - 1e-3));
  const units = value * 10 ** places;
  return ((value > 50 ? Math.floor(units + 1e-3) : Math.round(units)) / 10 ** places).toFixed(places);
}

/** A share, to at least this many decimals. */
export const percent = (fraction: number, decimals = 1): string =>
  `${percentage(100 * fraction, (value) => value.toFixed(decimals))}%`;

/** A relative error for a person, with what it is relative to. */
export function relativeErrorText(error: number, basis: 'fault-free' | 'larger' | undefined): string {
  if (error === Infinity) return 'infinite (a number is not finite, or its fault-free value is 0)';
  const size = error.toPrecision(3).replace('e+', 'e');
  return basis === 'fault-free'
    ? `${size} times the fault-free value`
    : `${size} times the larger of the two values, as Faultline 0.1.0 measured it`;
}

/** Such as `10 of 24 trials failed`. */
export const failedText = ({ failed, judged }: { failed: number; judged: number }): string =>
  `${failed === 0 ? 'none' : grouped(failed)} of ${plural(judged, 'trial')} failed`;

/** Names a few things, and counts many. */
export const fewListed = (items: readonly string[], noun: string): string =>
  items.length > 3 ? plural(items.length, noun) : listed(items, 'and');
