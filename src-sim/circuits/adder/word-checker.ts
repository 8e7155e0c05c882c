import type { AdderDesign } from './checked-adder.ts';
import { FORMATS } from './float-adder.ts';

/** Guard, round and sticky. */
const EXTRA = 3;

/** The narrow adder and the comparison, on words. Each number is given as the 32 bits that start with its sign. */
export class WordChecker {
  private readonly m: number;
  private readonly dropped: number;
  private readonly special: number;

  constructor(private readonly design: AdderDesign) {
    const { exponent } = FORMATS[design.format];
    this.m = design.mantissaBits;
    this.dropped = 31 - exponent - this.m;
    this.special = (1 << exponent) - 1;
  }

  /** The exponent and leading mantissa bits, as one number. */
  top(word: number): number {
    return (word & 0x7fff_ffff) >> this.dropped;
  }

  /** For a subtraction, `b` has its sign inverted already. */
  isValid(a: number, b: number): boolean {
    const first = this.top(a) >> this.m;
    const second = this.top(b) >> this.m;
    return (
      first !== this.special && second !== this.special && ((a ^ b) >= 0 || Math.abs(first - second) > 1)
    );
  }

  /** The narrow adder's result. */
  sum(a: number, b: number): number {
    const { m } = this;
    const large = Math.max(this.top(a), this.top(b));
    const small = Math.min(this.top(a), this.top(b));
    const exponent = large >> m || 1;
    const gap = Math.min(31, exponent - (small >> m || 1));
    const addend = this.significand(small);
    const aligned = (addend >> gap) | ((addend >> gap) << gap === addend ? 0 : 1);
    const total = this.significand(large) + ((a ^ b) < 0 ? -aligned : aligned);
    if (total === 0) return a & b & (1 << 31);
    const shift = Math.min(exponent, Math.clz32(total) - (30 - m - EXTRA));
    const shifted = total << shift;
    const chopped = ((exponent - shift) << m) + (shifted >> (EXTRA + 1));
    const roundsUp = this.design.checkerRounds === 'on' && (shifted & 15) + (chopped & 1) > 8;
    const size = Math.min(chopped + (roundsUp ? 1 : 0), (this.special << m) - 1);
    return ((large === this.top(a) ? a : b) & (1 << 31)) | (size << this.dropped);
  }

  objects(a: number, b: number, result: number): boolean {
    const { adjust, compareExponent } = this.design;
    const narrow = this.sum(a, b);
    const apart = this.top(result) - this.top(narrow);
    const left = apart - (adjust === 'on' ? ((apart + 1) & 3) - 1 : 0);
    return (result ^ narrow) < 0 || (compareExponent === 'on' ? left : left & ((1 << this.m) - 1)) !== 0;
  }

  private significand(top: number): number {
    const { m } = this;
    return (top >> m === 0 ? top : (top & ((1 << m) - 1)) | (1 << m)) << EXTRA;
  }
}
