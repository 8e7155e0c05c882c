import { Op } from './operations.ts';

/** The M extension's operations that JavaScript lacks. Operands and results are signed 32-bit values. */

function mulhu(a: number, b: number): number {
  // Split in halves, so that no partial product passes 32 bits.
  const aLow = a & 0xffff;
  const bLow = b & 0xffff;
  const first = Math.imul(a >>> 16, bLow) + (Math.imul(aLow, bLow) >>> 16);
  const second = Math.imul(aLow, b >>> 16) + (first & 0xffff);
  return (Math.imul(a >>> 16, b >>> 16) + (first >>> 16) + (second >>> 16)) | 0;
}

const mulhsu = (a: number, b: number): number => (mulhu(a, b) - ((a >> 31) & b)) | 0;
const mulh = (a: number, b: number): number => (mulhsu(a, b) - ((b >> 31) & a)) | 0;

const div = (a: number, b: number): number => (b === 0 ? -1 : (a / b) | 0);
const divu = (a: number, b: number): number => (b === 0 ? -1 : ((a >>> 0) / (b >>> 0)) | 0);
const rem = (a: number, b: number): number => (b === 0 ? a : (a % b) | 0);
const remu = (a: number, b: number): number => (b === 0 ? a : ((a >>> 0) % (b >>> 0)) | 0);

/** The M extension. */
export function multiplyOrDivide(op: Op, a: number, b: number): number {
  if (op === Op.Mul) return Math.imul(a, b);
  if (op <= Op.Mulhu) return op === Op.Mulhu ? mulhu(a, b) : op === Op.Mulh ? mulh(a, b) : mulhsu(a, b);
  if (op <= Op.Divu) return op === Op.Div ? div(a, b) : divu(a, b);
  return op === Op.Rem ? rem(a, b) : remu(a, b);
}
