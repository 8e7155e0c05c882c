/** What Argus needs to know of an instruction word, for signing and for checking alike. */
import { expand } from '../../isa/compressed.ts';
import { FIRST_FLOAT_REGISTER, immediateOf } from '../../isa/decoder.ts';
import { encodingOf, Opcode, type Operand } from '../../isa/encodings.ts';
import { isCompressed } from '../../isa/fields.ts';
import { Op } from '../../isa/operations.ts';
import { crc, CRC_START, type Dataflow, Location } from './histories.ts';

/** How an instruction ends its block, if it does. */
export const enum Exit {
  None,
  Branch,
  Call,
  IndirectCall,
  Jump,
  /** `ecall` and `ebreak`, after which the host goes on with the next instruction. */
  Host,
  /** A return, or an indirect jump. */
  Indirect,
  /** `mret`, or an illegal instruction. */
  Trap,
}

export interface Instruction extends Dataflow {
  /** As fetched, without its spare bits. */
  word: number;
  op: Op;
  length: 2 | 4;
  immediate: number;
  exit: Exit;
}

/** For each operand that names a register: its role, and where its field starts. */
const REGISTER_FIELDS: Partial<Record<Operand, ['destination' | 'first' | 'second' | 'third', number]>> = {
  xd: ['destination', 7],
  fd: ['destination', 7],
  x1: ['first', 15],
  f1: ['first', 15],
  load: ['first', 15],
  store: ['first', 15],
  atomic: ['first', 15],
  x2: ['second', 20],
  f2: ['second', 20],
  f3: ['third', 27],
};

function exitOf(op: Op, links: boolean): Exit {
  if (op === Op.Jal) return links ? Exit.Call : Exit.Jump;
  if (op === Op.Jalr) return links ? Exit.IndirectCall : Exit.Indirect;
  if (op >= Op.Beq && op <= Op.Bgeu) return Exit.Branch;
  if (op === Op.Ecall || op === Op.Ebreak) return Exit.Host;
  return op === Op.Mret || op === Op.Illegal ? Exit.Trap : Exit.None;
}

function sinkOf(op: Op): Location {
  if (op >= Op.Jal && op <= Op.Bgeu) return Location.Pc;
  return op === Op.Illegal || (op >= Op.Sb && op <= Op.Csrrci) ? Location.Memory : Location.None;
}

export function describe(word: number): Instruction {
  const whole = expand(word);
  const { op = Op.Illegal, operands = [] } = encodingOf(whole) ?? {};
  const registers = { destination: 0, first: Location.None, second: Location.None, third: Location.None };
  let bare = op === Op.Illegal ? word : whole;
  for (const operand of operands) {
    const [role, at] = REGISTER_FIELDS[operand] ?? [];
    if (!role || !at) continue;
    registers[role] = (operand[0] === 'f' ? FIRST_FLOAT_REGISTER : 0) + ((whole >>> at) & 31);
    bare &= ~(31 << at);
  }
  return {
    word,
    op,
    length: isCompressed(word) ? 2 : 4,
    immediate: immediateOf(whole, operands),
    exit: exitOf(op, registers.destination !== 0),
    seed: crc(CRC_START, bare, 32),
    first: registers.first,
    second: registers.second,
    third: registers.third,
    destination: registers.destination,
    sink: sinkOf(op),
  };
}

const RECENT = 1 << 13;

/** Describes each word once. Every entry follows from its word alone, so cores share it and no snapshot holds it. */
export class Descriptions {
  private readonly known = new Map<number, Instruction>();
  private readonly recent = new Array<Instruction>(RECENT).fill(describe(0));

  /** `key` is any number that tends to come with the same word. */
  of(word: number, key: number): Instruction {
    const found = this.recent[key & (RECENT - 1)];
    return found.word === word ? found : (this.recent[key & (RECENT - 1)] = this.lookUp(word));
  }

  private lookUp(word: number): Instruction {
    const found = this.known.get(word) ?? describe(word);
    this.known.set(word, found);
    return found;
  }
}

/** Bits 31 and 29 to 26, which RV32IM leaves zero in its register and shift instructions. */
const SPARE_BITS = 0xbc00_0000 | 0;

export const hasSpareBits = (word: number): boolean =>
  (word & 0x7f) === Opcode.Register || (word & 0x307f) === (0x1000 | Opcode.Immediate);
export const withoutSpareBits = (word: number): number => (hasSpareBits(word) ? word & ~SPARE_BITS : word);
export const spareField = (word: number): number => ((word >>> 27) & 16) | ((word >>> 26) & 15);
export const withSpareField = (word: number, field: number): number =>
  word | ((field & 16) << 27) | ((field & 15) << 26);

/** The short carrier is `c.li zero, FIELD`, and the long one `slti zero, zero, FIELDS`. */
export const enum Carrier {
  Short = 0x4001,
  ShortField = 2,
  /** The block ends after the next instruction. */
  EndsBlock = 1 << 12,
  /** Its immediate has bit 10 set, which keeps it apart from the marks of a region of interest. */
  Long = 0x4000_2013,
  FirstField = 20,
  SecondField = 25,
}

export const isShortCarrier = (word: number): boolean => (word & 0xef83) === Carrier.Short;
export const isLongCarrier = (word: number): boolean => (word & 0xf_ffff) === (Carrier.Long & 0xf_ffff);
