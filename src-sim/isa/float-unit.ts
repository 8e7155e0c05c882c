/** The F and D extensions, apart from loads and stores. */
import { funct3Of, isDouble, rdOf, rs1Of, rs2Of, rs3Of } from './fields.ts';
import { ExactOperation, Flag, isNegative, Rounding, roundsAway } from './float-exact.ts';
import { Fast, FastArithmetic, Value } from './float-fast.ts';
import { Csr, type Hart, Mstatus } from './hart.ts';
import { Op } from './operations.ts';

const enum Bits {
  Sign = 1 << 31,
  /** The upper word of a register that holds a single. */
  Box = -1,
  SingleNan = 0x7fc0_0000,
  DoubleNan = 0x7ff8_0000,
  SingleQuiet = 1 << 22,
  DoubleQuiet = 1 << 19,
}

const SMALLEST_NORMAL = { single: 1.1754943508222875e-38, double: 2.2250738585072014e-308 };

export class FloatUnit {
  /** What the last instruction gave for an integer register. */
  integerResult = 0;
  private readonly fast = new FastArithmetic();
  private readonly values = this.fast.values;

  constructor(private readonly hart: Hart) {}

  /** Executes the 32-bit instruction `word`, given rs1 as an integer register. Returns false if it is illegal. */
  execute(op: Op, word: number, integer: number): boolean {
    const { csr } = this.hart;
    if ((csr[Csr.Mstatus] & Mstatus.Float) === 0) return false;
    if (op > Op.FcvtFromUint) this.executeUnrounded(op, word, integer);
    else {
      let mode: Rounding = funct3Of(word);
      if (mode === Rounding.Dynamic) mode = (csr[Csr.Fcsr] >>> 5) & 7;
      if (mode > Rounding.NearestAway) return false;
      if (op === Op.FcvtToInt || op === Op.FcvtToUint) this.convertToInteger(op, word, mode);
      else this.executeRounded(op, word, integer, mode);
    }
    csr[Csr.Mstatus] |= Mstatus.Float;
    return true;
  }

  private executeRounded(op: Op, word: number, integer: number, mode: Rounding): void {
    const { values } = this;
    const double = isDouble(word);
    let basic = op;
    values[Value.B] = 0;
    if (op >= Op.FcvtFromInt) {
      values[Value.A] = op === Op.FcvtFromInt ? integer : integer >>> 0;
      basic = Op.FcvtFloat;
    } else {
      this.load(Value.A, rs1Of(word), op === Op.FcvtFloat ? !double : double);
      if (op < Op.Fsqrt) this.load(Value.B, rs2Of(word), double);
      if (op === Op.Fsub) {
        values[Value.B] = -values[Value.B];
        basic = Op.Fadd;
      } else if (op >= Op.Fmadd && op <= Op.Fnmadd) {
        this.load(Value.C, rs3Of(word), double);
        if (op === Op.Fnmsub || op === Op.Fnmadd) values[Value.A] = -values[Value.A];
        if (op === Op.Fmsub || op === Op.Fnmadd) values[Value.C] = -values[Value.C];
        basic = Op.Fmadd;
      }
    }
    let flags = mode === Rounding.NearestEven ? this.fast.compute(basic, double) : Fast.Declined;
    if (flags === Fast.Declined) flags = this.computeExactly(basic, double, mode);
    this.hart.csr[Csr.Fcsr] |= flags;
    this.store(rdOf(word), double);
  }

  private computeExactly(op: Op, double: boolean, mode: Rounding): number {
    const [a, b, c] = this.values;
    const exact = new ExactOperation(double, mode);
    if (op === Op.Fadd) this.values[Value.Result] = exact.multiplyAdd(a, 1, b);
    else if (op === Op.Fmul) this.values[Value.Result] = exact.multiply(a, b);
    else if (op === Op.Fmadd) this.values[Value.Result] = exact.multiplyAdd(a, b, c);
    else if (op === Op.Fdiv) this.values[Value.Result] = exact.divide(a, b);
    else this.values[Value.Result] = op === Op.Fsqrt ? exact.squareRoot(a) : exact.convert(a);
    return exact.flags;
  }

  private convertToInteger(op: Op, word: number, mode: Rounding): void {
    this.load(Value.A, rs1Of(word), isDouble(word));
    const value = this.values[Value.A];
    const whole = Math.floor(Math.abs(value));
    const fraction = Math.abs(value) - whole;
    const away = fraction > 0 && roundsAway(mode, value < 0, (whole & 1) === 1, Math.sign(fraction - 0.5));
    const rounded = Math.sign(value) * (away ? whole + 1 : whole);
    const lowest = op === Op.FcvtToInt ? -(2 ** 31) : 0;
    const highest = lowest + 2 ** 32 - 1;
    const fits = rounded >= lowest && rounded <= highest;
    this.integerResult = (fits ? rounded : value < 0 ? lowest : highest) | 0;
    this.hart.csr[Csr.Fcsr] |= !fits ? Flag.Invalid : fraction > 0 ? Flag.Inexact : 0;
  }

  private executeUnrounded(op: Op, word: number, integer: number): void {
    const { values } = this;
    const double = isDouble(word);
    if (op <= Op.Fsgnjx) return this.injectSign(op, word);
    if (op === Op.FmvFromInt) return this.storeWords(rdOf(word), integer, Bits.Box);
    if (op === Op.FmvToInt) this.integerResult = this.hart.floatWords[2 * rs1Of(word)];
    else if (op === Op.Fclass) this.integerResult = 1 << this.classify(rs1Of(word), double);
    else {
      this.load(Value.A, rs1Of(word), double);
      this.load(Value.B, rs2Of(word), double);
      const a = values[Value.A];
      const b = values[Value.B];
      if (op === Op.Fmin || op === Op.Fmax) {
        values[Value.Result] = a !== a ? b : b !== b ? a : op === Op.Fmin ? Math.min(a, b) : Math.max(a, b);
        return this.store(rdOf(word), double);
      }
      if (op !== Op.Feq && (a !== a || b !== b)) this.hart.csr[Csr.Fcsr] |= Flag.Invalid;
      this.integerResult = (op === Op.Feq ? a === b : op === Op.Flt ? a < b : a <= b) ? 1 : 0;
    }
  }

  private injectSign(op: Op, word: number): void {
    const double = isDouble(word);
    const own = this.signWord(rs1Of(word), double);
    const other = this.signWord(rs2Of(word), double);
    const sign = op === Op.Fsgnj ? other : op === Op.Fsgnjn ? ~other : own ^ other;
    const signed = (own & ~Bits.Sign) | (sign & Bits.Sign);
    if (double) this.storeWords(rdOf(word), this.hart.floatWords[2 * rs1Of(word)], signed);
    else this.storeWords(rdOf(word), signed, Bits.Box);
  }

  /** The bit that `fclass` sets. */
  private classify(register: number, double: boolean): number {
    const bits = this.signWord(register, double);
    const value = double ? this.hart.doubles[register] : this.single(register);
    if (Number.isNaN(value)) return bits & (double ? Bits.DoubleQuiet : Bits.SingleQuiet) ? 9 : 8;
    const magnitude = Math.abs(value);
    const normal = double ? SMALLEST_NORMAL.double : SMALLEST_NORMAL.single;
    const rank = magnitude === 0 ? 0 : magnitude < normal ? 1 : magnitude < Infinity ? 2 : 3;
    return isNegative(value) ? 3 - rank : 4 + rank;
  }

  /** The word that holds sign and exponent. A single that is not NaN-boxed counts as the canonical NaN. */
  private signWord(register: number, double: boolean): number {
    const upper = this.hart.floatWords[2 * register + 1];
    return double ? upper : upper === Bits.Box ? this.hart.floatWords[2 * register] : Bits.SingleNan;
  }

  private single(register: number): number {
    return this.hart.floatWords[2 * register + 1] === Bits.Box ? this.hart.singles[2 * register] : NaN;
  }

  /** Takes an operand. A signalling NaN makes any operation that computes with it invalid. */
  private load(place: Value, register: number, double: boolean): void {
    const value = double ? this.hart.doubles[register] : this.single(register);
    this.values[place] = value;
    if (value !== value && this.classify(register, double) === 8) this.hart.csr[Csr.Fcsr] |= Flag.Invalid;
  }

  private store(register: number, double: boolean): void {
    const result = this.values[Value.Result];
    if (result !== result) {
      this.storeWords(register, double ? 0 : Bits.SingleNan, double ? Bits.DoubleNan : Bits.Box);
    } else if (double) this.hart.doubles[register] = result;
    else {
      this.hart.singles[2 * register] = result;
      this.hart.floatWords[2 * register + 1] = Bits.Box;
    }
  }

  private storeWords(register: number, low: number, high: number): void {
    this.hart.floatWords[2 * register] = low;
    this.hart.floatWords[2 * register + 1] = high;
  }
}
