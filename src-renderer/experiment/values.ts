/** Lists of values as people type them. */

const LONGEST_RANGE = 10_000;

function expand(value: string): string[] {
  const [, first, last] = /^(\d+)(?:\.\.\.?|…|[-–]| to )(\d+)$/.exec(value) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (!(length > 0 && length <= LONGEST_RANGE)) return [value];
  return Array.from({ length }, (_, index) => String(Number(first) + index));
}

/**
 * `2, 4, 8`, `2,4,8`, `2 4 8`, `16 KiB; 32 KiB` or `1..10`. A comma that may group digits, as in `10,000`, is left in
 * its value, for the lab to refuse rather than misread.
 */
export function readValues(text: string): string[] {
  const tidy = text.replace(/\s*(\.\.\.?|…|–)\s*/g, '$1').replace(/(?<=\d)\s+(-|to)\s+(?=\d)/g, '..');
  // With semicolons or tabs between values, a comma is within one. With spaces after commas, so is one that groups digits.
  const separator = /[;\t]/.test(tidy)
    ? /[;\t]/
    : /,\s+\S/.test(tidy)
      ? /,(?!\d{3}\b)/
      : /,(?!0\d\d)|\s+(?=\d)(?!0\d\d)/;
  return tidy
    .split(separator)
    .map((value) => value.trim())
    .filter(Boolean)
    .flatMap(expand);
}
