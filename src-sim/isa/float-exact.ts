/**
 * IEEE 754 arithmetic by its definition: compute the exact value in big integers, then round it once. It is slow,
 * and serves the cases that `float-fast.ts` declines. Values of both formats are held in JavaScript doubles.
 */

export const enum Rounding {
  NearestEven,
  TowardZero,
  Down,
  Up,
  NearestAway,
  Dynamic = 7,
}

/** Bits of fflags. */
export const enum Flag {
  Inexact = 1,
  Underflow = 2,
  Overflow = 4,
  DivideByZero = 8,
  Invalid = 16,
}

interface Format {
  precision: number;
  /** Of the smallest normal number. */
  minExponent: number;
  largest: number;
}
const SINGLE: Format = { precision: 24, minExponent: -126, largest: 3.4028234663852886e38 };
const DOUBLE: Format = { precision: 53, minExponent: -1022, largest: Number.MAX_VALUE };

/** The value `digits` × 2^`exponent`. */
interface Exact {
  digits: bigint;
  exponent: number;
}

/** Extra bits for quotients and roots, enough that a sticky last bit lies below every rounding position. */
const GUARD_BITS = 128;

export const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);
const bitLength = (digits: bigint): number => digits.toString(2).length;

function exactOf(value: number): Exact {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, Math.abs(value));
  const biased = view.getUint16(0) >> 4;
  const digits = BigInt.asUintN(52, view.getBigUint64(0)) | (biased ? 1n << 52n : 0n);
  return { digits: value < 0 ? -digits : digits, exponent: Math.max(biased, 1) - 1075 };
}

function powerOfTwo(exponent: number): number {
  return exponent >= 0 ? Number(1n << BigInt(exponent)) : 1 / Number(1n << BigInt(-exponent));
}

function integerRoot(square: bigint): bigint {
  let root = 1n << BigInt((bitLength(square) >> 1) + 1);
  for (let next = (root + square / root) >> 1n; next < root; next = (root + square / root) >> 1n) root = next;
  return root;
}

/** One operation's rounding mode, format and flags. A NaN operand gives NaN; the caller judges if it signals. */
export class ExactOperation {
  flags = 0;
  private readonly format: Format;

  constructor(
    isDouble: boolean,
    private readonly mode: Rounding,
  ) {
    this.format = isDouble ? DOUBLE : SINGLE;
  }

  convert(a: number): number {
    return Number.isFinite(a) && a !== 0 ? this.round(exactOf(a)) : a;
  }

  multiply(a: number, b: number): number {
    // Adding the zero of the product's own sign changes nothing in any mode.
    return this.multiplyAdd(a, b, isNegative(a) === isNegative(b) ? 0 : -0);
  }

  /** a × b + c */
  multiplyAdd(a: number, b: number, c: number): number {
    // RISC-V makes 0 × ∞ invalid even when the addend is a quiet NaN.
    if (!Number.isFinite(a) || !Number.isFinite(b))
      return this.special(this.special(a * b, a, b) + c, a * b, c);
    if (!Number.isFinite(c)) return c;
    const [left, right, addend] = [exactOf(a), exactOf(b), exactOf(c)];
    const product = { digits: left.digits * right.digits, exponent: left.exponent + right.exponent };
    const exponent = Math.min(product.exponent, addend.exponent);
    const aligned = (term: Exact): bigint => term.digits << BigInt(term.exponent - exponent);
    const digits = aligned(product) + aligned(addend);
    if (digits !== 0n) return this.round({ digits, exponent });
    const signsAgree = (isNegative(a) !== isNegative(b)) === isNegative(c);
    if (signsAgree) return c;
    return this.mode === Rounding.Down ? -0 : 0;
  }

  divide(a: number, b: number): number {
    if (b === 0 && a !== 0 && Number.isFinite(a)) this.flags |= Flag.DivideByZero;
    if (a === 0 || b === 0 || !Number.isFinite(a) || !Number.isFinite(b)) return this.special(a / b, a, b);
    const [top, bottom] = [exactOf(Math.abs(a)), exactOf(Math.abs(b))];
    const scaled = top.digits << BigInt(GUARD_BITS);
    const digits = (scaled / bottom.digits) | (scaled % bottom.digits ? 1n : 0n);
    return this.round({
      digits: a < 0 === b < 0 ? digits : -digits,
      exponent: top.exponent - bottom.exponent - GUARD_BITS,
    });
  }

  squareRoot(a: number): number {
    if (!(a > 0 && a < Infinity)) return this.special(Math.sqrt(a), a, a);
    const { digits, exponent } = exactOf(a);
    const shift = 2 * GUARD_BITS + (exponent & 1);
    const square = digits << BigInt(shift);
    const root = integerRoot(square);
    return this.round({
      digits: root | (root * root === square ? 0n : 1n),
      exponent: (exponent - shift) / 2,
    });
  }

  /** A result that JavaScript gets right. A NaN made from two numbers is an invalid operation. */
  private special(result: number, a: number, b: number): number {
    if (Number.isNaN(result) && !Number.isNaN(a) && !Number.isNaN(b)) this.flags |= Flag.Invalid;
    return result;
  }

  private round({ digits, exponent }: Exact): number {
    const { precision, minExponent, largest } = this.format;
    const negative = digits < 0n;
    const magnitude = negative ? -digits : digits;
    const unbounded = exponent + bitLength(magnitude) - precision;
    const last = Math.max(unbounded, minExponent - precision + 1);
    const kept = this.dropBits(magnitude, last - exponent, negative);
    // Scaled in two steps, as one power of two may be out of range.
    let result = Number(kept) * powerOfTwo(last >> 1) * powerOfTwo(last - (last >> 1));
    if (last > exponent && kept << BigInt(last - exponent) !== magnitude) {
      // Tininess is judged after rounding, as if the exponent had no bound.
      const rounded = this.dropBits(magnitude, unbounded - exponent, negative);
      const isTiny = unbounded + bitLength(rounded) - 1 < minExponent;
      this.flags |= Flag.Inexact | (isTiny ? Flag.Underflow : 0);
    }
    if (result > largest) {
      this.flags |= Flag.Overflow | Flag.Inexact;
      result = roundsAway(this.mode, negative, true, 1) ? Infinity : largest;
    }
    return negative ? -result : result;
  }

  private dropBits(magnitude: bigint, count: number, negative: boolean): bigint {
    const kept = magnitude >> BigInt(count);
    const rest = count > 0 ? BigInt.asUintN(count, magnitude) : 0n;
    if (rest === 0n) return kept;
    const pastHalf = Math.sign(Number(rest - (1n << BigInt(count - 1))));
    return roundsAway(this.mode, negative, (kept & 1n) === 1n, pastHalf) ? kept + 1n : kept;
  }
}

/** Whether an inexact magnitude goes up. `pastHalf` is the sign of what was dropped less one half. */
export function roundsAway(mode: Rounding, negative: boolean, isOdd: boolean, pastHalf: number): boolean {
  switch (mode) {
    case Rounding.NearestEven:
      return pastHalf > 0 || (pastHalf === 0 && isOdd);
    case Rounding.NearestAway:
      return pastHalf >= 0;
    default:
      return mode === (negative ? Rounding.Down : Rounding.Up);
  }
}
