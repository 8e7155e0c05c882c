/** Floating-point instructions that raise no new flag, as JavaScript statements. `float-inexact.ts` has the reasoning. */
import { funct3Of, isDouble, rdOf, rs1Of, rs2Of, rs3Of } from '../../isa/fields.ts';
import { Rounding } from '../../isa/float-exact.ts';
import { SPLIT } from '../../isa/float-inexact.ts';
import { Op } from '../../isa/operations.ts';
import { read, write } from './integer-source.ts';
import type { Instruction } from './region.ts';

const ARITHMETIC: Partial<Record<Op, string>> = {
  [Op.Fadd]: 'a + b',
  [Op.Fsub]: 'a - b',
  [Op.Fmul]: 'a * b',
  [Op.Fdiv]: 'a / b',
  [Op.Fsqrt]: 'Math.sqrt(a)',
  [Op.FcvtFloat]: 'a',
};
const COMPARISONS: Partial<Record<Op, string>> = { [Op.Feq]: '===', [Op.Flt]: '<', [Op.Fle]: '<=' };
/** `fmv`, `fneg` and `fabs`, which are sign injections with one register twice. */
const SIGNS: Partial<Record<Op, string>> = { [Op.Fsgnj]: 'a', [Op.Fsgnjn]: '-a', [Op.Fsgnjx]: 'Math.abs(a)' };

const valueOf = (register: number, double: boolean): string =>
  double
    ? `doubles[${register}]`
    : `(floatWords[${2 * register + 1}] === -1 ? singles[${2 * register}] : NaN)`;

const keep = (word: number, value: string): string =>
  isDouble(word)
    ? `doubles[${rdOf(word)}] = ${value};`
    : `singles[${2 * rdOf(word)}] = ${value}; floatWords[${2 * rdOf(word) + 1}] = -1;`;

const upperHalf = (value: string): string => `${SPLIT} * ${value} - (${SPLIT} * ${value} - ${value})`;

/** Of a, b and c, into `result`. */
function fused(double: boolean, decline: string): string {
  const sum = `product = a * b; result = c + product; share = result - c; low = c - (result - share) + (product - share);`;
  if (!double) return `${sum} if (low !== 0 && ${upperHalf('result')} === result) ${decline}`;
  return `${sum}
    aHigh = ${upperHalf('a')}; bHigh = ${upperHalf('b')};
    residue = aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
    share = low + residue; result += share;
    isLost = low !== 0; isShort = ${upperHalf('share')} === share; isZero = residue === 0;
    if (isShort && isLost && !isZero) ${decline}
    isZero = product === 0; isTiny = Math.abs(product) < 1e-280;
    if (isTiny && !isZero) ${decline}`;
}

function rounded({ op, rs1, immediate: word }: Instruction, decline: string): string | undefined {
  const double = isDouble(word);
  if (funct3Of(word) !== Rounding.Dynamic && funct3Of(word) !== Rounding.NearestEven) return undefined;
  const guard = `if (!isFloatQuiet) ${decline}`;
  if (op >= Op.FcvtFromInt)
    return `${guard} ${keep(word, op === Op.FcvtFromInt ? read(rs1) : `${read(rs1)} >>> 0`)}`;
  if (op > Op.FcvtFloat) return undefined;
  const isFused = !(op in ARITHMETIC);
  const operands = [
    `a = ${op === Op.Fnmsub || op === Op.Fnmadd ? '-' : ''}${valueOf(rs1Of(word), op === Op.FcvtFloat ? !double : double)};`,
    op < Op.Fsqrt ? `b = ${valueOf(rs2Of(word), double)};` : '',
    isFused ? `c = ${op === Op.Fmsub || op === Op.Fnmadd ? '-' : ''}${valueOf(rs3Of(word), double)};` : '',
  ];
  const isExactlyTiny =
    op <= Op.Fsub ? 'true' : op === Op.Fmul ? 'a === 0 || b === 0' : isFused ? 'false' : 'a === 0';
  return `${guard} ${operands.join(' ')}
    ${isFused ? fused(double, decline) : `result = ${ARITHMETIC[op]};`}
    share = Math.abs(result);
    if (!(share < ${double ? 1e308 : 1e38} && (share > ${double ? 1e-280 : 1e-37} || ${isExactlyTiny}))) ${decline}
    ${keep(word, 'result')}`;
}

/** `decline` is the statement that hands the instruction to the interpreter. */
export function floatSource(instruction: Instruction, decline: string): string | undefined {
  const { op, rd, immediate: word } = instruction;
  if (op <= Op.FcvtFromUint) return rounded(instruction, decline);
  const [a, b] = [rs1Of(word), rs2Of(word)].map((register) => valueOf(register, isDouble(word)));
  const operands = `a = ${a}; b = ${b}; if (!isFloatDirty || a !== a || b !== b) ${decline}`;
  if (op in COMPARISONS) return `${operands} ${write(rd, `a ${COMPARISONS[op]} b ? 1 : 0`)}`;
  return op in SIGNS && a === b ? `${operands} ${keep(word, `${SIGNS[op]}`)}` : undefined;
}
