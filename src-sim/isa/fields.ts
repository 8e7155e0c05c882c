/** The fields of a 32-bit instruction word. Immediates come sign-extended. */

export const bits = (word: number, high: number, low: number): number =>
  (word >>> low) & ((1 << (high - low + 1)) - 1);

export const rdOf = (word: number): number => (word >>> 7) & 31;
export const rs1Of = (word: number): number => (word >>> 15) & 31;
export const rs2Of = (word: number): number => (word >>> 20) & 31;
export const rs3Of = (word: number): number => word >>> 27;
export const funct3Of = (word: number): number => (word >>> 12) & 7;
export const csrOf = (word: number): number => word >>> 20;
export const isDouble = (word: number): boolean => (word & (1 << 25)) !== 0;
export const isCompressed = (word: number): boolean => (word & 3) !== 3;

export const immediateI = (word: number): number => word >> 20;
export const immediateS = (word: number): number => ((word >> 25) << 5) | bits(word, 11, 7);
export const immediateU = (word: number): number => word & ~0xfff;
export const immediateB = (word: number): number =>
  ((word >> 31) << 12) | (bits(word, 7, 7) << 11) | (bits(word, 30, 25) << 5) | (bits(word, 11, 8) << 1);
export const immediateJ = (word: number): number =>
  ((word >> 31) << 20) | (bits(word, 19, 12) << 12) | (bits(word, 20, 20) << 11) | (bits(word, 30, 21) << 1);
