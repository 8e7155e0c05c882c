/**
 * Round-to-nearest-even arithmetic on the host's doubles, for operands far from overflow and underflow. Error-free
 * transformations give each operation's exact residue, and so its inexact flag.
 */
import { Flag } from './float-exact.ts';
import { Op } from './operations.ts';

/** Places in the array that carries operands and result. Doubles passed as arguments would be allocated. */
export const enum Value {
  A,
  B,
  C,
  Result,
  Count,
}

export const enum Fast {
  Declined = -1,
}

const isOrdinary = (value: number): boolean => {
  const magnitude = Math.abs(value);
  return magnitude < 1e90 && (magnitude > 1e-90 || value === 0);
};

/** Knuth's two-sum: a + b - `sum`, exactly. */
function sumResidue(a: number, b: number, sum: number): number {
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

/** Dekker's two-product: a × b - `product`, exactly. */
function productResidue(a: number, b: number, product: number): number {
  const aScaled = 134217729 * a;
  const bScaled = 134217729 * b;
  const aHigh = aScaled - (aScaled - a);
  const bHigh = bScaled - (bScaled - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

export class FastArithmetic {
  readonly values = new Float64Array(Value.Count);
  private readonly words = new Int32Array(this.values.buffer);

  /** `op` is Fadd, Fmul, Fmadd, Fdiv, Fsqrt or FcvtFloat. Returns the flags, or `Fast.Declined`. */
  compute(op: Op, isDouble: boolean): number {
    const { values } = this;
    const a = values[Value.A];
    const b = values[Value.B];
    if (!isOrdinary(a) || !isOrdinary(b)) return Fast.Declined;
    let result = a;
    let isExact = true;
    if (op === Op.Fadd) {
      result = a + b;
      isExact = sumResidue(a, b, result) === 0;
    } else if (op === Op.Fmul) {
      result = a * b;
      isExact = productResidue(a, b, result) === 0;
    } else if (op === Op.Fmadd) {
      if (!isOrdinary(values[Value.C])) return Fast.Declined;
      isExact = this.multiplyAdd(isDouble);
      result = values[Value.Result];
    } else if (op !== Op.FcvtFloat) {
      if (op === Op.Fdiv ? b === 0 : a < 0) return Fast.Declined;
      result = op === Op.Fdiv ? a / b : Math.sqrt(a);
      const factor = op === Op.Fdiv ? b : result;
      isExact = result * factor === a && productResidue(result, factor, a) === 0;
    }
    if (!isDouble) {
      // A double has over twice a single's digits, so rounding twice gives what rounding once would.
      const magnitude = Math.abs(result);
      if (magnitude > 1e38 || (magnitude < 1e-37 && result !== 0)) return Fast.Declined;
      isExact &&= Math.fround(result) === result;
      result = Math.fround(result);
    }
    values[Value.Result] = result;
    return isExact ? 0 : Flag.Inexact;
  }

  /** Boldo and Melquiond's fused multiply-add, in which rounding to odd makes the second rounding harmless. */
  private multiplyAdd(isDouble: boolean): boolean {
    const { values } = this;
    const a = values[Value.A];
    const b = values[Value.B];
    const c = values[Value.C];
    const product = a * b;
    const high = c + product;
    const low = sumResidue(c, product, high);
    // The product of two singles is exact.
    const residue = isDouble ? productResidue(a, b, product) : 0;
    if (residue === 0) {
      values[Value.Result] = high;
      if (low !== 0 && !isDouble) this.makeOdd(low > 0 === high > 0);
      return low === 0;
    }
    const tail = low + residue;
    const lost = sumResidue(low, residue, tail);
    values[Value.Result] = tail;
    if (lost !== 0) this.makeOdd(lost > 0 === tail > 0);
    values[Value.Result] += high;
    return lost === 0 && sumResidue(high, tail, values[Value.Result]) === 0;
  }

  /** Moves an even result to its odd neighbour on the side of the exact value. */
  private makeOdd(isExactLarger: boolean): void {
    const { words } = this;
    const low = 2 * Value.Result;
    if (words[low] & 1) return;
    if (!isExactLarger && words[low] === 0) words[low + 1]--;
    words[low] += isExactLarger ? 1 : -1;
  }
}
