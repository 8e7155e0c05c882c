/** Transistors in a cache's tags and their protection, by Luo's formulas (Tables 3.2 and 5.1). */

export const TAG_PORTS = { single: 'Single', dual: 'Dual', duplicate: 'Two copies' };
export type TagPorts = keyof typeof TAG_PORTS;
type Formulas = Record<TagPorts, (bits: number) => number>;

/** For one tag of so many address bits. */
export const CAM_TRANSISTORS: Formulas = {
  single: (bits) => 9 * bits + 28,
  dual: (bits) => 12 * bits + 42,
  duplicate: (bits) => 18 * bits + 46,
};
export const SRAM_TRANSISTORS: Formulas = {
  single: (bits) => 6 * bits + 14,
  dual: (bits) => 8 * bits + 18,
  duplicate: (bits) => 12 * bits + 18,
};

/** What the thesis charges for a 3-out-of-4 cell. Ours has 26. */
const CHECKER_CELL = 24;
const DIRECT_MAPPED = 15;

/** Purging, the comparator checker and the victim checker. The error flag is left out. */
export function protectionTransistors(tags: number, ways: number): number {
  if (ways === 1) return DIRECT_MAPPED;
  return 9 * tags + 14 * ways + (6 * ways + 4) + CHECKER_CELL * Math.ceil(ways / 2 - 1);
}
