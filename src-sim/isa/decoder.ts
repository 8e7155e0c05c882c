import { expand } from './compressed.ts';
import { encodingOf, type Operand } from './encodings.ts';
import * as field from './fields.ts';
import { Op } from './operations.ts';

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
  Rd = 7,
  Rs1 = 12,
  Rs2 = 17,
  /** One bit, set for a 32-bit instruction. */
  Long = 22,
  /** The core model's cycles for the operation, up to 511. */
  Latency = 23,
}

/** Entries, one for each halfword of a 32 KiB stretch of code. */
export const enum DecodeCacheSize {
  Entries = 1 << 14,
}

const IMMEDIATES: Partial<Record<Operand, (word: number) => number>> = {
  immediate: field.immediateI,
  load: field.immediateI,
  store: field.immediateS,
  upper: field.immediateU,
  branch: field.immediateB,
  jump: field.immediateJ,
  shift: field.rs2Of,
};
const USES_RS1: readonly Operand[] = ['x1', 'load', 'store', 'atomic'];

/**
 * Decoded instructions, found by address and checked against the fetched bits. An entry is a pure function of
 * those bits, so all cores share the cache, nothing ever invalidates it, and a flipped bit changes what runs.
 */
export class DecodeCache {
  /** All zeros is the right entry for the word 0, which is illegal. */
  readonly entries = new Int32Array(DecodeCacheSize.Entries * Decoded.Size);

  constructor(private readonly latencyOf: (op: Op) => number) {}

  decode(fetched: number, at: number): void {
    const word = expand(fetched);
    const { op = Op.Illegal, operands = [] } = encodingOf(word) ?? {};
    const immediate = operands.map((operand) => IMMEDIATES[operand]).find(Boolean)?.(word) ?? word;
    const rd = operands.includes('xd') ? field.rdOf(word) : 0;
    const rs1 = USES_RS1.some((operand) => operands.includes(operand)) ? field.rs1Of(word) : 0;
    const rs2 = operands.includes('x2') ? field.rs2Of(word) : 0;
    const floatRegister = operands.includes('fd') ? field.rdOf(word) : field.rs2Of(word);
    const accessSize = 1 << (field.funct3Of(word) & 3);
    const operation = op === Op.Jal && rd === 0 && immediate === 0 ? Op.JumpToSelf : op;

    this.entries[at + Decoded.Word] = fetched;
    this.entries[at + Decoded.Fields] =
      operation |
      (rd << Field.Rd) |
      (rs1 << Field.Rs1) |
      (rs2 << Field.Rs2) |
      (field.isCompressed(fetched) ? 0 : 1 << Field.Long) |
      (this.latencyOf(op) << Field.Latency);
    this.entries[at + Decoded.Immediate] = immediate;
    this.entries[at + Decoded.Access] = accessSize | (floatRegister << 8);
  }
}

/** The registers that an instruction names. 0 to 31 are integer registers, 32 to 63 floating-point ones. */
export interface RegisterUse {
  sources: number[];
  /** 0 if there is none. */
  destination: number;
}

export const FIRST_FLOAT_REGISTER = 32;

export function registerUseOf(fetched: number): RegisterUse {
  const word = expand(fetched);
  const use: RegisterUse = { sources: [], destination: 0 };
  for (const operand of encodingOf(word)?.operands ?? []) {
    const bank = operand[0] === 'f' ? FIRST_FLOAT_REGISTER : 0;
    if (operand === 'xd' || operand === 'fd') use.destination = bank + field.rdOf(word);
    else if (operand === 'f1' || USES_RS1.includes(operand)) use.sources.push(bank + field.rs1Of(word));
    else if (operand === 'x2' || operand === 'f2') use.sources.push(bank + field.rs2Of(word));
    else if (operand === 'f3') use.sources.push(bank + field.rs3Of(word));
  }
  return use;
}
