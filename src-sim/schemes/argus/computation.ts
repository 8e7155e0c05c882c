/** The computation sub-checkers (section 3.3). Operands and results are signed 32-bit values. */
import { multiplyOrDivide } from '../../isa/integer.ts';
import { Op } from '../../isa/operations.ts';

/** The adder checker and the right shifter. `b` is the second register or the immediate; for `auipc`, `a` is the pc. */
// prettier-ignore
export function isAluRight(op: Op, a: number, b: number, result: number): boolean {
  switch (op) {
    case Op.Lui: return result === b;
    case Op.Auipc: case Op.Addi: case Op.Add: return result === ((a + b) | 0);
    case Op.Sub: return result === ((a - b) | 0);
    case Op.Slti: case Op.Slt: return result === (a < b ? 1 : 0);
    case Op.Sltiu: case Op.Sltu: return result === (a >>> 0 < b >>> 0 ? 1 : 0);
    case Op.Xori: case Op.Xor: return result === (a ^ b);
    case Op.Ori: case Op.Or: return result === (a | b);
    case Op.Andi: case Op.And: return result === (a & b);
    case Op.Srli: case Op.Srl: return result === ((a >>> b) | 0);
    case Op.Srai: case Op.Sra: return result === a >> b;
    // A left shift is shifted back, and compared with the bits that it did not push out.
    default: return (((result >>> b) ^ a) & (-1 >>> b)) === 0;
  }
}

// prettier-ignore
export function isTaken(op: Op, a: number, b: number): boolean {
  switch (op) {
    case Op.Beq: return a === b;
    case Op.Bne: return a !== b;
    case Op.Blt: return a < b;
    case Op.Bge: return a >= b;
    case Op.Bltu: return a >>> 0 < b >>> 0;
    default: return a >>> 0 >= b >>> 0;
  }
}

/** Replays the extension of an integer load, given the word that starts with its bytes. */
export function extended(op: Op, word: number): number {
  if (op === Op.Lw) return word;
  const unused = op === Op.Lb || op === Op.Lbu ? 24 : 16;
  return op <= Op.Lh ? (word << unused) >> unused : (word << unused) >>> unused;
}

/** Checks the multiplier and the divider modulo M. Each also shows the half of its result that no register takes. */
export class ResidueChecker {
  /** 2^32 modulo M. */
  private readonly wrap: number;

  constructor(private readonly modulus: number) {
    this.wrap = (2 ** 32 % modulus) | 0;
  }

  isRight(op: Op, a: number, b: number, result: number): boolean {
    return op <= Op.Mulhu ? this.isProduct(op, a, b, result) : this.isDivision(op, a, b, result);
  }

  /** (A mod M)(B mod M) = P mod M. */
  private isProduct(op: Op, a: number, b: number, result: number): boolean {
    const low = op === Op.Mul ? result : Math.imul(a, b);
    const high = op === Op.Mul ? multiplyOrDivide(Op.Mulh, a, b) : result;
    const isSigned = op !== Op.Mulhu;
    const product = this.residue(high, isSigned) * this.wrap + this.residue(low, false);
    return this.agree(this.residue(a, isSigned) * this.residue(b, op <= Op.Mulh), product);
  }

  /** (B mod M)(Q mod M) = (A - R) mod M. */
  private isDivision(op: Op, a: number, b: number, result: number): boolean {
    const isSigned = op === Op.Div || op === Op.Rem;
    const isQuotient = op <= Op.Divu;
    if (b === 0) return result === (isQuotient ? -1 : a);
    if (isSigned && a === 1 << 31 && b === -1) return result === (isQuotient ? a : 0);
    const quotient = isQuotient ? result : multiplyOrDivide(isSigned ? Op.Div : Op.Divu, a, b);
    const remainder = isQuotient ? multiplyOrDivide(isSigned ? Op.Rem : Op.Remu, a, b) : result;
    return this.agree(
      this.residue(b, isSigned) * this.residue(quotient, isSigned),
      this.residue(a, isSigned) - this.residue(remainder, isSigned),
    );
  }

  /** Congruent to the value, and small. */
  private residue(value: number, isSigned: boolean): number {
    return ((value % this.modulus) | 0) + (value < 0 && !isSigned ? this.wrap : 0);
  }

  private agree(left: number, right: number): boolean {
    return ((((left - right) | 0) % this.modulus) | 0) === 0;
  }
}
