/** The 32-bit encodings of RV32IMAFD, Zicsr and Zifencei. Decoder and disassembler both work from this table. */
import { Op } from './operations.ts';

/**
 * `xd`, `x1`, `x2` are integer registers and `fd`, `f1`, `f2`, `f3` floating-point ones. `load`, `store` and
 * `atomic` are addresses based on rs1.
 */
// prettier-ignore
export type Operand =
  | 'xd' | 'x1' | 'x2' | 'fd' | 'f1' | 'f2' | 'f3' | 'load' | 'store' | 'atomic'
  | 'immediate' | 'shift' | 'upper' | 'branch' | 'jump' | 'csr' | 'mask' | 'rounding' | 'ordering';

export interface Encoding {
  mnemonic: string;
  op: Op;
  operands: readonly Operand[];
  /** A word is this instruction if `(word & mask) === match`. */
  mask: number;
  match: number;
}

// prettier-ignore
export const enum Opcode {
  Load = 0x03, LoadFloat = 0x07, Fence = 0x0f, Immediate = 0x13, Auipc = 0x17, Store = 0x23, StoreFloat = 0x27,
  Atomic = 0x2f, Register = 0x33, Lui = 0x37, Fmadd = 0x43, Fmsub = 0x47, Fnmsub = 0x4b, Fnmadd = 0x4f,
  Float = 0x53, Branch = 0x63, Jalr = 0x67, Jal = 0x6f, System = 0x73,
}

/** Position and width of the fields that can identify an instruction. */
const FIELDS = {
  rd: [7, 5],
  funct3: [12, 3],
  rs1: [15, 5],
  rs2: [20, 5],
  funct12: [20, 12],
  format: [25, 2],
  funct7: [25, 7],
  funct5: [27, 5],
} as const;
type Fixed = Partial<Record<keyof typeof FIELDS, number>>;

const byOpcode: Encoding[][] = Array.from({ length: 128 }, () => []);

function define(mnemonic: string, op: Op, operands: string, opcode: Opcode, fixed: Fixed = {}): void {
  let [mask, match] = [0x7f, opcode as number];
  for (const [name, value] of Object.entries(fixed)) {
    const [position, width] = FIELDS[name as keyof Fixed];
    mask |= ((1 << width) - 1) << position;
    match |= value << position;
  }
  byOpcode[opcode].push({ mnemonic, op, operands: (operands.match(/\w+/g) ?? []) as Operand[], mask, match });
}

/** Instructions that differ in one field: each mnemonic's operation and its value of that field. */
function family(
  operands: string,
  opcode: Opcode,
  field: keyof Fixed,
  members: Record<string, [Op, number]>,
  fixed: Fixed = {},
): void {
  for (const [mnemonic, [op, value]] of Object.entries(members)) {
    define(mnemonic, op, operands, opcode, { ...fixed, [field]: value });
  }
}

// prettier-ignore
function defineIntegers(): void {
  define('lui', Op.Lui, 'xd upper', Opcode.Lui);
  define('auipc', Op.Auipc, 'xd upper', Opcode.Auipc);
  define('jal', Op.Jal, 'xd jump', Opcode.Jal);
  define('jalr', Op.Jalr, 'xd load', Opcode.Jalr, { funct3: 0 });
  family('x1 x2 branch', Opcode.Branch, 'funct3', {
    beq: [Op.Beq, 0], bne: [Op.Bne, 1], blt: [Op.Blt, 4], bge: [Op.Bge, 5], bltu: [Op.Bltu, 6], bgeu: [Op.Bgeu, 7],
  });
  family('xd load', Opcode.Load, 'funct3', {
    lb: [Op.Lb, 0], lh: [Op.Lh, 1], lw: [Op.Lw, 2], lbu: [Op.Lbu, 4], lhu: [Op.Lhu, 5],
  });
  family('x2 store', Opcode.Store, 'funct3', { sb: [Op.Sb, 0], sh: [Op.Sh, 1], sw: [Op.Sw, 2] });
  family('xd x1 immediate', Opcode.Immediate, 'funct3', {
    addi: [Op.Addi, 0], slti: [Op.Slti, 2], sltiu: [Op.Sltiu, 3],
    xori: [Op.Xori, 4], ori: [Op.Ori, 6], andi: [Op.Andi, 7],
  });
  family('xd x1 shift', Opcode.Immediate, 'funct3', { slli: [Op.Slli, 1], srli: [Op.Srli, 5] }, { funct7: 0 });
  define('srai', Op.Srai, 'xd x1 shift', Opcode.Immediate, { funct3: 5, funct7: 0x20 });
  family('xd x1 x2', Opcode.Register, 'funct3', {
    add: [Op.Add, 0], sll: [Op.Sll, 1], slt: [Op.Slt, 2], sltu: [Op.Sltu, 3],
    xor: [Op.Xor, 4], srl: [Op.Srl, 5], or: [Op.Or, 6], and: [Op.And, 7],
  }, { funct7: 0 });
  family('xd x1 x2', Opcode.Register, 'funct3', { sub: [Op.Sub, 0], sra: [Op.Sra, 5] }, { funct7: 0x20 });
  family('xd x1 x2', Opcode.Register, 'funct3', {
    mul: [Op.Mul, 0], mulh: [Op.Mulh, 1], mulhsu: [Op.Mulhsu, 2], mulhu: [Op.Mulhu, 3],
    div: [Op.Div, 4], divu: [Op.Divu, 5], rem: [Op.Rem, 6], remu: [Op.Remu, 7],
  }, { funct7: 1 });
}

// prettier-ignore
function defineAtomics(): void {
  define('lr.w', Op.Lr, 'xd atomic', Opcode.Atomic, { funct3: 2, funct5: 2, rs2: 0 });
  family('xd x2 atomic', Opcode.Atomic, 'funct5', {
    'amoadd.w': [Op.AmoAdd, 0], 'amoswap.w': [Op.AmoSwap, 1], 'sc.w': [Op.Sc, 3], 'amoxor.w': [Op.AmoXor, 4],
    'amoor.w': [Op.AmoOr, 8], 'amoand.w': [Op.AmoAnd, 12], 'amomin.w': [Op.AmoMin, 16],
    'amomax.w': [Op.AmoMax, 20], 'amominu.w': [Op.AmoMinu, 24], 'amomaxu.w': [Op.AmoMaxu, 28],
  }, { funct3: 2 });
}

// prettier-ignore
function defineSystem(): void {
  define('fence', Op.Fence, 'ordering', Opcode.Fence, { funct3: 0 });
  define('fence.i', Op.FenceI, '', Opcode.Fence, { funct3: 1 });
  family('', Opcode.System, 'funct12', {
    ecall: [Op.Ecall, 0], ebreak: [Op.Ebreak, 1], wfi: [Op.Wfi, 0x105], mret: [Op.Mret, 0x302],
  }, { funct3: 0, rd: 0, rs1: 0 });
  family('xd csr x1', Opcode.System, 'funct3', { csrrw: [Op.Csrrw, 1], csrrs: [Op.Csrrs, 2], csrrc: [Op.Csrrc, 3] });
  family('xd csr mask', Opcode.System, 'funct3', {
    csrrwi: [Op.Csrrwi, 5], csrrsi: [Op.Csrrsi, 6], csrrci: [Op.Csrrci, 7],
  });
}

// prettier-ignore
function defineFloats(p: 's' | 'd'): void {
  const format = p === 's' ? 0 : 1;
  const float = (mnemonic: string, op: Op, operands: string, funct5: number, fixed: Fixed = {}): void =>
    define(mnemonic, op, operands, Opcode.Float, { format, funct5, ...fixed });
  define(`fmadd.${p}`, Op.Fmadd, 'fd f1 f2 f3 rounding', Opcode.Fmadd, { format });
  define(`fmsub.${p}`, Op.Fmsub, 'fd f1 f2 f3 rounding', Opcode.Fmsub, { format });
  define(`fnmsub.${p}`, Op.Fnmsub, 'fd f1 f2 f3 rounding', Opcode.Fnmsub, { format });
  define(`fnmadd.${p}`, Op.Fnmadd, 'fd f1 f2 f3 rounding', Opcode.Fnmadd, { format });
  float(`fadd.${p}`, Op.Fadd, 'fd f1 f2 rounding', 0);
  float(`fsub.${p}`, Op.Fsub, 'fd f1 f2 rounding', 1);
  float(`fmul.${p}`, Op.Fmul, 'fd f1 f2 rounding', 2);
  float(`fdiv.${p}`, Op.Fdiv, 'fd f1 f2 rounding', 3);
  float(`fsgnj.${p}`, Op.Fsgnj, 'fd f1 f2', 4, { funct3: 0 });
  float(`fsgnjn.${p}`, Op.Fsgnjn, 'fd f1 f2', 4, { funct3: 1 });
  float(`fsgnjx.${p}`, Op.Fsgnjx, 'fd f1 f2', 4, { funct3: 2 });
  float(`fmin.${p}`, Op.Fmin, 'fd f1 f2', 5, { funct3: 0 });
  float(`fmax.${p}`, Op.Fmax, 'fd f1 f2', 5, { funct3: 1 });
  float(p === 's' ? 'fcvt.s.d' : 'fcvt.d.s', Op.FcvtFloat, 'fd f1 rounding', 8, { rs2: 1 - format });
  float(`fsqrt.${p}`, Op.Fsqrt, 'fd f1 rounding', 11, { rs2: 0 });
  float(`fle.${p}`, Op.Fle, 'xd f1 f2', 20, { funct3: 0 });
  float(`flt.${p}`, Op.Flt, 'xd f1 f2', 20, { funct3: 1 });
  float(`feq.${p}`, Op.Feq, 'xd f1 f2', 20, { funct3: 2 });
  float(`fcvt.w.${p}`, Op.FcvtToInt, 'xd f1 rounding', 24, { rs2: 0 });
  float(`fcvt.wu.${p}`, Op.FcvtToUint, 'xd f1 rounding', 24, { rs2: 1 });
  float(`fcvt.${p}.w`, Op.FcvtFromInt, 'fd x1 rounding', 26, { rs2: 0 });
  float(`fcvt.${p}.wu`, Op.FcvtFromUint, 'fd x1 rounding', 26, { rs2: 1 });
  float(`fclass.${p}`, Op.Fclass, 'xd f1', 28, { funct3: 1, rs2: 0 });
  if (p === 'd') return;
  float('fmv.x.w', Op.FmvToInt, 'xd f1', 28, { funct3: 0, rs2: 0 });
  float('fmv.w.x', Op.FmvFromInt, 'fd x1', 30, { funct3: 0, rs2: 0 });
  family('fd load', Opcode.LoadFloat, 'funct3', { flw: [Op.Flw, 2], fld: [Op.Fld, 3] });
  family('f2 store', Opcode.StoreFloat, 'funct3', { fsw: [Op.Fsw, 2], fsd: [Op.Fsd, 3] });
}

defineIntegers();
defineAtomics();
defineSystem();
defineFloats('s');
defineFloats('d');

export const ENCODINGS: readonly Encoding[] = byOpcode.flat();

export function encodingOf(word: number): Encoding | undefined {
  return byOpcode[word & 0x7f].find(({ mask, match }) => (word & mask) === match);
}
