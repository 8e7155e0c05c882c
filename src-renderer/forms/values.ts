/** Lists of values as people type them. The lab reads each value, and refuses one that is ambiguous. */

const LONGEST_RANGE = 10_000;
/** Such as `2,500` or `1,048,576 B`; or, with a group that no number starts with, `500,1,000`. */
const GROUPED = /^[1-9]\d{0,2}(,\d{3})+(?![\d,])|,0\d\d/;
const DECIMAL_COMMA = /^\d+,\d+(?![\d,])/;

function expand(value: string): string[] {
  const [, first, last] = /^(\d+)(?:\.\.\.?|…|[-–]| to )(\d+)$/.exec(value) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (!(length > 0 && length <= LONGEST_RANGE)) return [value];
  return Array.from({ length }, (_, index) => String(Number(first) + index));
}

/**
 * `2, 4, 8`, `2,4,8`, `2 4 8`, `16 KiB; 32 KiB` or `1..10`. A comma that may be part of a number is left in its value,
 * for the lab to refuse rather than misread: one that may group digits, and with `hasDecimals` one such as in `1,5`.
 */
export function readValues(text: string, hasDecimals = false): string[] {
  const tidy = text.replace(/\s*(\.\.\.?|…|–)\s*/g, '$1').replace(/(?<=\d)\s+(-|to)\s+(?=\d)/g, '..');
  // With semicolons or tabs between values, a comma is within one.
  const isParted = /[;\t]/.test(tidy);
  const mayBeOne = (word: string): boolean =>
    isParted ||
    word.split('..').some((end) => GROUPED.test(end)) ||
    (hasDecimals && DECIMAL_COMMA.test(word));
  return tidy
    .split(isParted ? /[;\t]/ : /,\s+|,$|\s+(?=\d)(?!0\d\d)/)
    .flatMap((word) => (mayBeOne(word.trim()) ? word : word.split(',')))
    .map((value) => value.trim())
    .filter(Boolean)
    .flatMap(expand);
}

/** Text that `readValues` reads as these values. */
export const writeValues = (values: unknown[]): string =>
  values.join(values.some((value) => String(value).includes(',')) ? '; ' : ', ');
