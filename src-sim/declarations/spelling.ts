/** Reads numbers and names as people write them. Each reader throws an InputError that says what would work. */
import { distance } from 'fastest-levenshtein';
import { InputError } from '../errors.ts';
import { listed } from '../text.ts';

export function quoted(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'object') return 'a mapping';
  return `"${String(value).slice(0, 60)}"`;
}

function readDecimal(text: string, written: unknown): number {
  if (/^[-+]?\d+(,\d+)+(\.\d+)?$/.test(text)) {
    throw new InputError(
      `${quoted(written)} is ambiguous, because a comma can be a decimal mark or group digits; write the number without it, with a point for any decimals`,
    );
  }
  const digits = text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, '');
  return /^([-+]?\d+(\.\d+)?(e[-+]?\d+)?|0x[\da-f]+|0b[01]+)$/i.test(digits) ? Number(digits) : NaN;
}

/** A number that may have decimals, such as `.5` or `1e-3`. NaN if it is none. */
export const readReal = (text: string): number =>
  readDecimal(
    text
      .trim()
      .replace(/(?<=^[-+]?)\.(?=\d)/, '0.')
      .replace(/(?<=\d)\.(?=e|$)/i, ''),
    text,
  );

/** Nobody writes a whole number with three decimals, unless the point groups its digits. */
function refuseGroupingPoint(written: unknown): void {
  if (typeof written === 'string' && /^\s*[1-9]\d{0,2}(\.\d{3})+\s*(b|bytes?)?\s*$/i.test(written))
    throw new InputError(
      `${quoted(written)} is ambiguous, because a point can group digits; write the number without it`,
    );
}

/** 1000, "1000", 1e3, 1_000 or 0x3e8. */
export function readInteger(written: unknown): number {
  refuseGroupingPoint(written);
  const value = typeof written === 'string' ? readDecimal(written.trim(), written) : written;
  if (typeof value === 'number' && Number.isInteger(value)) return value;
  throw new InputError(`expected a whole number, found ${quoted(written)}`);
}

/** A byte count, bare or with a unit. As is usual for caches and memories, KB and KiB both mean 1,024 bytes. */
export function readSize(written: unknown): number {
  refuseGroupingPoint(written);
  let bytes = written;
  if (typeof written === 'string') {
    const [, amount, prefix] =
      /^([\d.,_]+(?:e\d+)?)\s*(?:([kmg])(?:i?b)?|b|bytes?)$/i.exec(written.trim()) ?? [];
    const power = prefix ? 1 + 'kmg'.indexOf(prefix.toLowerCase()) : 0;
    bytes = readDecimal(amount ?? written.trim(), written) * 1024 ** power;
  }
  if (typeof bytes === 'number' && Number.isInteger(bytes)) return bytes;
  throw new InputError(`expected a size such as 32 KiB, found ${quoted(written)}`);
}

const folded = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');

/** The known name that differs from `written` in letter case and word separators at most. */
export function matchName<T extends string>(written: string, known: readonly T[]): T | undefined {
  return known.find((name) => folded(name) === folded(written));
}

export function nearestName(written: string, known: readonly string[]): string {
  const away = (name: string): number => distance(folded(written.slice(0, 100)), folded(name));
  return known.reduce((best, name) => (away(name) < away(best) ? name : best));
}

export function readName<T extends string>(written: unknown, known: readonly T[], noun: string): T {
  const text = typeof written === 'string' || typeof written === 'number' ? String(written) : undefined;
  const name = text === undefined ? undefined : matchName(text, known);
  if (name !== undefined) return name;
  if (text === undefined) throw new InputError(`expected ${listed(known)}, found ${quoted(written)}`);
  const begun = known.filter((one) => folded(one).startsWith(folded(text)));
  const nearest = (): string => nearestName(text, begun.length > 0 ? begun : known);
  const advice = known.length <= 12 ? `use ${listed(known)}` : `the nearest is "${nearest()}"`;
  throw new InputError(`unknown ${noun} ${quoted(written)}; ${advice}`);
}
