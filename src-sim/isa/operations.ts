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
  Fence, FenceI, Ecall, Ebreak, Mret, Wfi, JumpToSelf, Mark,
  Csrrw, Csrrs, Csrrc, Csrrwi, Csrrsi, Csrrci,
  Fadd, Fsub, Fmul, Fmadd, Fmsub, Fnmsub, Fnmadd, Fdiv, Fsqrt,
  FcvtFloat, FcvtToInt, FcvtToUint, FcvtFromInt, FcvtFromUint,
  Fsgnj, Fsgnjn, Fsgnjx, Fmin, Fmax, Feq, Flt, Fle, Fclass, FmvToInt, FmvFromInt,
}

/** The kinds of functional unit that an out-of-order core schedules, in the order of `machine.units`. */
// prettier-ignore
export const enum Resource {
  Alu, Multiplier, Divider, Memory, FloatAdder, FloatMultiplier, FloatDivider,
}

export function resourceOf(op: Op): Resource {
  if (op >= Op.Mul && op <= Op.Remu) return op <= Op.Mulhu ? Resource.Multiplier : Resource.Divider;
  if (op >= Op.Lb && op <= Op.AmoMaxu) return Resource.Memory;
  if (op >= Op.Fmul && op <= Op.Fsqrt)
    return op <= Op.Fnmadd ? Resource.FloatMultiplier : Resource.FloatDivider;
  return op >= Op.Fadd ? Resource.FloatAdder : Resource.Alu;
}

export const isLoad = (op: Op): boolean => op >= Op.Lb && op <= Op.Fld;
export const isStore = (op: Op): boolean => op >= Op.Sb && op <= Op.Fsd;

export const UNITS = ['alu', 'multiplier', 'divider', 'fpu'] as const;
export type Unit = (typeof UNITS)[number];

/** The functional unit that computes an operation's result, if one does. */
export function unitOf(op: Op): Unit | undefined {
  if (op >= Op.Lui && op <= Op.And) return 'alu';
  if (op >= Op.Mul && op <= Op.Mulhu) return 'multiplier';
  if (op >= Op.Div && op <= Op.Remu) return 'divider';
  return op >= Op.Fadd ? 'fpu' : undefined;
}
