/**
 * Round-to-nearest-even arithmetic for a hart whose inexact flag is already up, as it is for nearly all of a program's
 * life. An ordinary result then raises nothing new, so the host's own operations will do. All else is declined.
 */
import { isDouble, rdOf, rs1Of, rs2Of, rs3Of } from './fields.ts';
import { Csr, type Hart, Mstatus } from './hart.ts';
import { Op } from './operations.ts';

/** The bits of fcsr that matter here, and what they must be. */
export const enum Quiet {
  Mask = 0xe1,
  Value = 0x01,
}

const enum Bits {
  /** Of the instruction: 0 is nearest-even, and all ones means the mode in fcsr. */
  Mode = 7 << 12,
  /** The upper word of a register that holds a single. */
  Box = -1,
}

/** Veltkamp's factor, which splits a double into halves of 26 bits. */
export const SPLIT = 134217729;

/** For `Op.Fadd` to `Op.Fsqrt`. Returns false, having changed nothing, if the full unit must execute the instruction. */
export function executeInexactly({ csr, doubles, singles, floatWords }: Hart, op: Op, word: number): boolean {
  const mode = word & Bits.Mode;
  if ((csr[Csr.Fcsr] & Quiet.Mask) !== Quiet.Value) return false;
  if ((csr[Csr.Mstatus] & Mstatus.Float) !== Mstatus.Float || (mode !== Bits.Mode && mode !== 0))
    return false;
  const isFused = op >= Op.Fmadd && op <= Op.Fnmadd;
  const first = rs1Of(word);
  const second = op === Op.Fsqrt ? first : rs2Of(word);
  const third = isFused ? rs3Of(word) : first;
  const double = isDouble(word);
  if (
    !double &&
    (floatWords[2 * first + 1] & floatWords[2 * second + 1] & floatWords[2 * third + 1]) !== Bits.Box
  )
    return false;
  let a = double ? doubles[first] : singles[2 * first];
  const b = double ? doubles[second] : singles[2 * second];
  let result: number;
  if (isFused) {
    let c = double ? doubles[third] : singles[2 * third];
    if (op >= Op.Fnmsub) a = -a;
    if (op === Op.Fmsub || op === Op.Fnmadd) c = -c;
    const product = a * b;
    const high = c + product;
    const share = high - c;
    const low = c - (high - share) + (product - share);
    const aHigh = SPLIT * a - (SPLIT * a - a);
    const bHigh = SPLIT * b - (SPLIT * b - b);
    const residue =
      aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
    const tail = low + residue;
    result = high + tail;
    // Rounding twice misleads only at a tie, and the value rounded first has few digits then.
    const rounded = double ? tail : result;
    if (low !== 0 && (residue !== 0 || !double) && SPLIT * rounded - (SPLIT * rounded - rounded) === rounded)
      return false;
    if (Math.abs(product) < 1e-280 && a !== 0 && b !== 0) return false;
  } else if (op <= Op.Fsub) result = op === Op.Fadd ? a + b : a - b;
  else result = op === Op.Fmul ? a * b : op === Op.Fdiv ? a / b : Math.sqrt(a);

  // A sum that is tiny is also exact, and so is a product with zero.
  const magnitude = Math.abs(result);
  const mayBeTiny = op <= Op.Fsub || (op === Op.Fmul && (a === 0 || b === 0));
  if (!(magnitude < (double ? 1e308 : 1e38) && (magnitude > (double ? 1e-280 : 1e-37) || mayBeTiny)))
    return false;
  if (double) doubles[rdOf(word)] = result;
  else {
    singles[2 * rdOf(word)] = result;
    floatWords[2 * rdOf(word) + 1] = Bits.Box;
  }
  return true;
}
