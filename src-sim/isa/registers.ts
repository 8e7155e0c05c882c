const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, i) => prefix + (first + i));

/** The names of the standard calling convention. */
export const INTEGER_NAMES: readonly string[] = [
  ...['zero', 'ra', 'sp', 'gp', 'tp'],
  ...numbered('t', 0, 2),
  ...numbered('s', 0, 1),
  ...numbered('a', 0, 7),
  ...numbered('s', 2, 11),
  ...numbered('t', 3, 6),
];

export const FLOAT_NAMES: readonly string[] = [
  ...numbered('ft', 0, 7),
  ...numbered('fs', 0, 1),
  ...numbered('fa', 0, 7),
  ...numbered('fs', 2, 11),
  ...numbered('ft', 8, 11),
];

export const enum Register {
  Sp = 2,
  Gp = 3,
  A0 = 10,
  A1 = 11,
  A7 = 17,
}
