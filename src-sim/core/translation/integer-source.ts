/** What integer instructions compute, as JavaScript expressions of their operands. */
import { Op } from '../../isa/operations.ts';
import type { Instruction } from './region.ts';

type Expression = (a: string, b: string) => string;

const add: Expression = (a, b) => `${a} + ${b} | 0`;
const less: Expression = (a, b) => `${a} < ${b}`;
const lessUnsigned: Expression = (a, b) => `${a} >>> 0 < ${b} >>> 0`;
const bitOf =
  (condition: Expression): Expression =>
  (a, b) =>
    `${condition(a, b)} ? 1 : 0`;
const infix =
  (operator: string): Expression =>
  (a, b) =>
    `${a} ${operator} ${b} | 0`;

/** Of rs1 and the immediate. */
const WITH_IMMEDIATE: Partial<Record<Op, Expression>> = {
  [Op.Lui]: (_, immediate) => immediate,
  [Op.Addi]: add,
  [Op.Slti]: bitOf(less),
  [Op.Sltiu]: bitOf(lessUnsigned),
  [Op.Xori]: infix('^'),
  [Op.Ori]: infix('|'),
  [Op.Andi]: infix('&'),
  [Op.Slli]: infix('<<'),
  [Op.Srli]: infix('>>>'),
  [Op.Srai]: infix('>>'),
};

/** The high word of an unsigned product: a double's product is near enough, once the exact low word is taken off. */
const highWord: Expression = (a, b) =>
  `((${a} >>> 0) * (${b} >>> 0) - (Math.imul(${a}, ${b}) >>> 0)) / 4294967296 + 0.5 | 0`;

/** Of rs1 and rs2. */
const WITH_REGISTER: Partial<Record<Op, Expression>> = {
  [Op.Add]: add,
  [Op.Sub]: infix('-'),
  [Op.Sll]: infix('<<'),
  [Op.Slt]: bitOf(less),
  [Op.Sltu]: bitOf(lessUnsigned),
  [Op.Xor]: infix('^'),
  [Op.Srl]: infix('>>>'),
  [Op.Sra]: infix('>>'),
  [Op.Or]: infix('|'),
  [Op.And]: infix('&'),
  [Op.Mul]: (a, b) => `Math.imul(${a}, ${b})`,
  [Op.Mulhu]: highWord,
  [Op.Mulhsu]: (a, b) => `(${highWord(a, b)}) - (${a} >> 31 & ${b}) | 0`,
  [Op.Mulh]: (a, b) => `(${highWord(a, b)}) - (${a} >> 31 & ${b}) - (${b} >> 31 & ${a}) | 0`,
  [Op.Div]: (a, b) => `${b} === 0 ? -1 : ${a} / ${b} | 0`,
  [Op.Divu]: (a, b) => `${b} === 0 ? -1 : (${a} >>> 0) / (${b} >>> 0) | 0`,
  [Op.Rem]: (a, b) => `${b} === 0 ? ${a} : ${a} % ${b} | 0`,
  [Op.Remu]: (a, b) => `${b} === 0 ? ${a} : (${a} >>> 0) % (${b} >>> 0) | 0`,
};

const CONDITIONS: Partial<Record<Op, Expression>> = {
  [Op.Beq]: (a, b) => `${a} === ${b}`,
  [Op.Bne]: (a, b) => `${a} !== ${b}`,
  [Op.Blt]: less,
  [Op.Bge]: (a, b) => `!(${less(a, b)})`,
  [Op.Bltu]: lessUnsigned,
  [Op.Bgeu]: (a, b) => `!(${lessUnsigned(a, b)})`,
};

export const read = (register: number): string => (register === 0 ? '0' : `x[${register}]`);
export const write = (register: number, value: string | number): string => `x[${register}] = ${value};`;
export const addressOf = ({ rs1, immediate }: Instruction): string => add(read(rs1), `${immediate}`);
export const conditionOf = ({ op, rs1, rs2 }: Instruction): string | undefined =>
  CONDITIONS[op]?.(read(rs1), read(rs2));

export function integerSource({ op, pc, rd, rs1, rs2, immediate }: Instruction): string | undefined {
  if (op === Op.Auipc) return write(rd, (pc + immediate) | 0);
  const value = WITH_IMMEDIATE[op]?.(read(rs1), `${immediate}`) ?? WITH_REGISTER[op]?.(read(rs1), read(rs2));
  return value && write(rd, value);
}
