import { grouped, percent } from '../src-sim/text.ts';

export { percent };

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Such as `1.25M`. */
export const compact = (value: number): string => COMPACT.format(value).replace('K', 'k').replace('B', 'G');

export const moment = (iso: string): string => MOMENT.format(new Date(iso));

/** 0 where nothing has been counted yet. */
export const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

/** A change as a signed percentage. One too small to show is not passed off as none. */
export function change(fraction: number | null): string {
  if (fraction === null) return 'n/a';
  if (fraction === 0) return '0%';
  const size = Math.abs(fraction);
  return size < 5e-5 ? '≈0%' : `${fraction > 0 ? '+' : '−'}${percent(size, 2)}`;
}

export const quantity = (value: number, unit: string): string => `${grouped(value)} ${unit}`.trim();

/** The lab's messages are clauses, made to follow a setting's name. */
export function sentence(clause: string): string {
  const isName = /^(\w+[./[_]\w|[\w-]+: )/.test(clause);
  return (isName ? clause : clause.charAt(0).toUpperCase() + clause.slice(1)).replace(/(?<![.!?])$/, '.');
}

/** Such as `core 3` or `cores 0–5, 9`. */
export function coresText(cores: readonly number[]): string {
  const sorted = cores.toSorted((a, b) => a - b);
  const starts = sorted.filter((core) => !sorted.includes(core - 1));
  const ends = sorted.filter((core) => !sorted.includes(core + 1));
  const ranges = starts.map((start, i) =>
    start === ends[i] ? start : `${start}${ends[i] === start + 1 ? ', ' : '–'}${ends[i]}`,
  );
  return `core${cores.length === 1 ? '' : 's'} ${ranges.join(', ')}`;
}

/** A program's output with its control characters, such as a terminal's escapes, shown by their symbols. */
export const visible = (text: string): string =>
  text
    .replaceAll('\r\n', '\n')
    .replace(/(?![\t\n])\p{Cc}/gu, (control) =>
      control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '\ufffd',
    );
