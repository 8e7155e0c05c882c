import { expand } from './compressed.ts';
import { encodingOf, type Operand } from './encodings.ts';
import * as field from './fields.ts';
import { Op, resourceOf } from './operations.ts';

/** The integers of a decoded entry. */
export const enum Decoded {
  /** The 32 fetched bits that the entry was decoded from. */
  Word,
  /** Packed as in `Field`. */
  Fields,
  /** The immediate. An instruction without one has its 32-bit word here. */
  Immediate,
  /** For a load or store: its size in bytes, and above that byte its floating-point register. */
  Access,
  Size,
}

/** Where each part of `Decoded.Fields` starts. The operation comes first. A register that is not used is x0. */
export const enum Field {
  OpMask = 0x7f,
  /** Six bits, which are `DISCARDED` in place of x0. */
  Rd = 7,
  Rs1 = 13,
  Rs2 = 18,
  /** The bit that is set for a 32-bit instruction. */
  IsLong = 1 << 23,
  /** Cycles for the operation, up to 255. */
  Latency = 24,
}

/** Where each part of an entry of `DecodeCache.uses` starts. 0 to 31 are integer registers, 32 to 63 floating-point ones. */
export const enum Use {
  RegisterMask = 63,
  First = 0,
  Second = 6,
  Third = 12,
  Destination = 18,
  Resource = 24,
}

export const FIRST_FLOAT_REGISTER = 32;
/** The place, just past the integer registers, for results that nothing keeps. */
export const DISCARDED = 32;

/** `slti zero, zero, 1` and `slti zero, zero, 2` mark the region of interest. To other machines they are hints. */
export const enum Mark {
  Begin = 0x0010_2013,
  End = 0x0020_2013,
}

export const enum DecodeCacheSize {
  /** One for each halfword of a 32 KiB stretch of code. */
  Entries = 1 << 14,
  /** Where one more entry starts, for an instruction that has been tampered with. */
  Spare = Entries * Decoded.Size,
  /** Of twice an address, leaves the start of its entry. */
  Mask = Spare - Decoded.Size,
}

const IMMEDIATES: Partial<Record<Operand, (word: number) => number>> = {
  immediate: field.immediateI,
  load: field.immediateI,
  store: field.immediateS,
  upper: field.immediateU,
  branch: field.immediateB,
  jump: field.immediateJ,
  shift: field.rs2Of,
  atomic: () => 0,
};
const USES_RS1: readonly Operand[] = ['x1', 'load', 'store', 'atomic'];

/**
 * Decoded instructions, found by address and checked against the fetched bits. An entry is a pure function of
 * those bits, so all cores share the cache, nothing ever invalidates it, and a flipped bit changes what runs.
 */
export class DecodeCache {
  /** All zeros is the right entry for the word 0, which is illegal. */
  readonly entries = new Int32Array(DecodeCacheSize.Spare + Decoded.Size);
  /** For each entry, packed as in `Use`. */
  readonly uses = new Int32Array(DecodeCacheSize.Entries + 1);

  constructor(private readonly latencyOf: (op: Op) => number) {}

  decode(fetched: number, at: number): void {
    const word = expand(fetched);
    const { op = Op.Illegal, operands = [] } = encodingOf(word) ?? {};
    const immediate = immediateOf(word, operands);
    const rd = operands.includes('xd') ? field.rdOf(word) : 0;
    const rs1 = USES_RS1.some((operand) => operands.includes(operand)) ? field.rs1Of(word) : 0;
    const rs2 = operands.includes('x2') ? field.rs2Of(word) : 0;
    const floatRegister = operands.includes('fd') ? field.rdOf(word) : field.rs2Of(word);
    const accessSize = 1 << (field.funct3Of(word) & 3);
    const isMark = word === Mark.Begin || word === Mark.End;
    const operation = isMark ? Op.Mark : op === Op.Jal && rd === 0 && immediate === 0 ? Op.JumpToSelf : op;

    this.entries[at + Decoded.Word] = fetched;
    this.entries[at + Decoded.Fields] =
      operation |
      ((rd || DISCARDED) << Field.Rd) |
      (field.isCompressed(fetched) ? 0 : Field.IsLong) |
      (rs1 << Field.Rs1) |
      (rs2 << Field.Rs2) |
      (this.latencyOf(op) << Field.Latency);
    this.entries[at + Decoded.Immediate] = immediate;
    this.entries[at + Decoded.Access] = accessSize | (floatRegister << 8);
    this.uses[at / Decoded.Size] = registersOf(word, operands) | (resourceOf(op) << Use.Resource);
  }
}

/** As `Decoded.Immediate`. */
export function immediateOf(word: number, operands: readonly Operand[]): number {
  return operands.map((operand) => IMMEDIATES[operand]).find(Boolean)?.(word) ?? word;
}

function registersOf(word: number, operands: readonly Operand[]): number {
  let use = 0;
  for (const operand of operands) {
    const bank = operand[0] === 'f' ? FIRST_FLOAT_REGISTER : 0;
    if (operand === 'xd' || operand === 'fd') use |= (bank + field.rdOf(word)) << Use.Destination;
    else if (operand === 'f1' || USES_RS1.includes(operand)) use |= (bank + field.rs1Of(word)) << Use.First;
    else if (operand === 'x2' || operand === 'f2') use |= (bank + field.rs2Of(word)) << Use.Second;
    else if (operand === 'f3') use |= (bank + field.rs3Of(word)) << Use.Third;
  }
  return use;
}
