/** How many pairs a chip can still form with some of its cores broken. Static pairs are cores 2k and 2k + 1. */
export function pairsLeft(cores: number, broken: number[], coupling: 'dynamic' | 'static'): number {
  if (coupling === 'dynamic') return Math.floor((cores - broken.length) / 2);
  return cores / 2 - new Set(broken.map((core) => core >> 1)).size;
}

/** Every way to choose two of the cores. */
export const placementsOfTwo = (cores: number): number[][] =>
  Array.from({ length: cores }, (_, one) => Array.from({ length: one }, (_, other) => [other, one])).flat();
