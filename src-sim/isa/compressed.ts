/** The C extension: each 16-bit instruction stands for one 32-bit instruction. */
import { Opcode } from './encodings.ts';
import { bits } from './fields.ts';

const RESERVED = 0;
const [ZERO, RA, SP] = [0, 1, 2];
const EBREAK = 0x0010_0073;

const typeI = (opcode: Opcode, funct3: number, rd: number, rs1: number, value: number): number =>
  (value << 20) | (rs1 << 15) | (funct3 << 12) | (rd << 7) | opcode;
const typeR = (funct7: number, funct3: number, rd: number, rs1: number, rs2: number): number =>
  typeI(Opcode.Register, funct3, rd, rs1, (funct7 << 5) | rs2);
const typeS = (opcode: Opcode, funct3: number, rs1: number, rs2: number, offset: number): number =>
  typeI(opcode, funct3, offset & 31, rs1, (offset & ~31) | rs2);
const branch = (funct3: number, rs1: number, offset: number): number =>
  typeS(
    Opcode.Branch,
    funct3,
    rs1,
    ZERO,
    (bits(offset, 12, 12) << 11) | (offset & 0x7fe) | bits(offset, 11, 11),
  );
const jump = (rd: number, offset: number): number =>
  (bits(offset, 20, 20) << 31) |
  (bits(offset, 10, 1) << 21) |
  (bits(offset, 11, 11) << 20) |
  (offset & 0xff000) |
  (rd << 7) |
  Opcode.Jal;

/** Collects an immediate. `places` gives, for instruction bits 12 down to 2, the immediate's bit or `_`. */
const _ = -1;
function gather(half: number, places: readonly number[]): number {
  return places.reduce(
    (value, place, i) => (place === _ ? value : value | (bits(half, 12 - i, 12 - i) << place)),
    0,
  );
}

/** Instruction bit 12 is the sign. */
function gatherSigned(half: number, places: readonly number[]): number {
  const unused = 31 - places[0];
  return (gather(half, places) << unused) >> unused;
}

const SMALL = [5, _, _, _, _, _, 4, 3, 2, 1, 0];

function expandQuadrant0(half: number): number {
  const [base, register] = [8 + bits(half, 9, 7), 8 + bits(half, 4, 2)];
  const word = gather(half, [5, 4, 3, _, _, _, 2, 6]);
  const double = gather(half, [5, 4, 3, _, _, _, 7, 6]);
  switch (bits(half, 15, 13)) {
    case 0: {
      const offset = gather(half, [5, 4, 9, 8, 7, 6, 2, 3]);
      return offset === 0 ? RESERVED : typeI(Opcode.Immediate, 0, register, SP, offset); // c.addi4spn
    }
    case 1:
      return typeI(Opcode.LoadFloat, 3, register, base, double); // c.fld
    case 2:
      return typeI(Opcode.Load, 2, register, base, word); // c.lw
    case 3:
      return typeI(Opcode.LoadFloat, 2, register, base, word); // c.flw
    case 5:
      return typeS(Opcode.StoreFloat, 3, base, register, double); // c.fsd
    case 6:
      return typeS(Opcode.Store, 2, base, register, word); // c.sw
    case 7:
      return typeS(Opcode.StoreFloat, 2, base, register, word); // c.fsw
    default:
      return RESERVED;
  }
}

function expandArithmetic(half: number): number {
  const [rd, rs2] = [8 + bits(half, 9, 7), 8 + bits(half, 4, 2)];
  const kind = bits(half, 11, 10);
  if (kind === 2) return typeI(Opcode.Immediate, 7, rd, rd, gatherSigned(half, SMALL)); // c.andi
  if (bits(half, 12, 12)) return RESERVED;
  if (kind < 2) return typeI(Opcode.Immediate, 5, rd, rd, (kind << 10) | gather(half, SMALL)); // c.srli, c.srai
  const funct2 = bits(half, 6, 5);
  return typeR(funct2 === 0 ? 0x20 : 0, [0, 4, 6, 7][funct2], rd, rd, rs2); // c.sub, c.xor, c.or, c.and
}

function expandQuadrant1(half: number): number {
  const rd = bits(half, 11, 7);
  const small = gatherSigned(half, SMALL);
  const funct3 = bits(half, 15, 13);
  switch (funct3) {
    case 0:
      return typeI(Opcode.Immediate, 0, rd, rd, small); // c.addi
    case 1: // c.jal
    case 5: // c.j
      return jump(funct3 === 1 ? RA : ZERO, gatherSigned(half, [11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5]));
    case 2:
      return typeI(Opcode.Immediate, 0, rd, ZERO, small); // c.li
    case 3:
      if (small === 0) return RESERVED;
      if (rd !== SP) return (small << 12) | (rd << 7) | Opcode.Lui; // c.lui
      return typeI(Opcode.Immediate, 0, SP, SP, gatherSigned(half, [9, _, _, _, _, _, 4, 6, 8, 7, 5])); // c.addi16sp
    case 4:
      return expandArithmetic(half);
    default: // c.beqz, c.bnez
      return branch(funct3 & 1, 8 + bits(half, 9, 7), gatherSigned(half, [8, 4, 3, _, _, _, 7, 6, 2, 1, 5]));
  }
}

function expandQuadrant2(half: number): number {
  const [rd, rs2, high] = [bits(half, 11, 7), bits(half, 6, 2), bits(half, 12, 12)];
  const loadWord = gather(half, [5, _, _, _, _, _, 4, 3, 2, 7, 6]);
  const storeWord = gather(half, [5, 4, 3, 2, 7, 6]);
  switch (bits(half, 15, 13)) {
    case 0:
      return high ? RESERVED : typeI(Opcode.Immediate, 1, rd, rd, rs2); // c.slli
    case 1:
      return typeI(Opcode.LoadFloat, 3, rd, SP, gather(half, [5, _, _, _, _, _, 4, 3, 8, 7, 6])); // c.fldsp
    case 2:
      return rd === ZERO ? RESERVED : typeI(Opcode.Load, 2, rd, SP, loadWord); // c.lwsp
    case 3:
      return typeI(Opcode.LoadFloat, 2, rd, SP, loadWord); // c.flwsp
    case 4:
      if (rs2 !== ZERO) return typeR(0, 0, rd, high ? rd : ZERO, rs2); // c.add, c.mv
      if (rd !== ZERO) return typeI(Opcode.Jalr, 0, high ? RA : ZERO, rd, 0); // c.jalr, c.jr
      return high ? EBREAK : RESERVED;
    case 5:
      return typeS(Opcode.StoreFloat, 3, SP, rs2, gather(half, [5, 4, 3, 8, 7, 6])); // c.fsdsp
    case 6:
      return typeS(Opcode.Store, 2, SP, rs2, storeWord); // c.swsp
    default:
      return typeS(Opcode.StoreFloat, 2, SP, rs2, storeWord); // c.fswsp
  }
}

/** The 32-bit form of the instruction that starts `word`. A reserved encoding gives 0, which is illegal. */
export function expand(word: number): number {
  return [expandQuadrant0, expandQuadrant1, expandQuadrant2, (whole: number): number => whole][word & 3](
    word,
  );
}
