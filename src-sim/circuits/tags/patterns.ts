/** The test patterns for a tag of 8 to 32 bits (Luo, Table 7.1). */

const U = '1100010110100011';
const V = '00111010';
const Z = '0011101000110101';

const rotated = (part: string, by: number): string =>
  part.slice(by % part.length) + part.slice(0, by % part.length);

/** In their cyclic order. */
export function tagPatterns(bits: number): number[] {
  const parts =
    bits <= 16 ? [U.slice(0, bits)] : bits <= 24 ? [V, U.slice(0, bits - 8)] : [U, Z.slice(0, bits - 16)];
  const turns = Array.from({ length: Math.max(...parts.map(({ length }) => length)) }, (_, by) =>
    parseInt(parts.map((part) => rotated(part, by)).join(''), 2),
  );
  const zeros = [17, 19].includes(bits) ? [0] : [];
  const ones = bits > 16 || [10, 12, 13, 14].includes(bits) ? [2 ** bits - 1] : [];
  return [...zeros, ...turns, ...ones];
}
