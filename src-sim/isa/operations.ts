/** What an instruction does. Single and double precision share an operation; the instruction word tells them apart. */
// prettier-ignore
export const enum Op {
  Illegal,
  Lui, Auipc, Addi, Slti, Sltiu, Xori, Ori, Andi, Slli, Srli, Srai,
  Add, Sub, Sll, Slt, Sltu, Xor, Srl, Sra, Or, And,
  Mul, Mulh, Mulhsu, Mulhu,
  Div, Divu, Rem, Remu,
  Jal, Jalr, Beq, Bne, Blt, Bge, Bltu, Bgeu,
  Lb, Lh, Lw, Lbu, Lhu, Flw, Fld,
  Sb, Sh, Sw, Fsw, Fsd,
  Lr, Sc, AmoSwap, AmoAdd, AmoXor, AmoAnd, AmoOr, AmoMin, AmoMax, AmoMinu, AmoMaxu,
  Fence, FenceI, Ecall, Ebreak, Mret, Wfi, JumpToSelf,
  Csrrw, Csrrs, Csrrc, Csrrwi, Csrrsi, Csrrci,
  Fadd, Fsub, Fmul, Fmadd, Fmsub, Fnmsub, Fnmadd, Fdiv, Fsqrt,
  FcvtFloat, FcvtToInt, FcvtToUint, FcvtFromInt, FcvtFromUint,
  Fsgnj, Fsgnjn, Fsgnjx, Fmin, Fmax, Feq, Flt, Fle, Fclass, FmvToInt, FmvFromInt,
}

/** The kinds of operation that differ in latency. */
export type LatencyClass = 'simple' | 'multiply' | 'divide' | 'memory' | 'float' | 'floatDivide';

export function latencyClassOf(op: Op): LatencyClass {
  if (op >= Op.Mul && op <= Op.Mulhu) return 'multiply';
  if (op >= Op.Div && op <= Op.Remu) return 'divide';
  if (op >= Op.Lb && op <= Op.AmoMaxu) return 'memory';
  if (op === Op.Fdiv || op === Op.Fsqrt) return 'floatDivide';
  return op >= Op.Fadd && op <= Op.FcvtFromUint ? 'float' : 'simple';
}

export const UNITS = ['alu', 'multiplier', 'divider', 'fpu'] as const;
export type Unit = (typeof UNITS)[number];

/** The functional unit that computes an operation's result, if one does. */
export function unitOf(op: Op): Unit | undefined {
  if (op >= Op.Lui && op <= Op.And) return 'alu';
  if (op >= Op.Mul && op <= Op.Mulhu) return 'multiplier';
  if (op >= Op.Div && op <= Op.Remu) return 'divider';
  return op >= Op.Fadd ? 'fpu' : undefined;
}
