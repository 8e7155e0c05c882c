import { expand } from './compressed.ts';
import { encodingOf, type Operand } from './encodings.ts';
import * as field from './fields.ts';
import { Op } from './operations.ts';

/** The integers of a decoded entry. */
export const enum Decoded {
  /** The 32 fetched bits that the entry was decoded from. */
  Word,
  /** Four bytes: the operation, then rd, rs1 and rs2 as integer registers. One that is not used is x0. */
  Fields,
  /** The immediate. An instruction without one has its 32-bit word here. */
  Immediate,
  /** Three bytes: the length, the floating-point register of a load or store, and the access size. */
  Shape,
  /** The core model's cycles for the operation. */
  Latency,
  Size = 8,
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
    this.entries[at + Decoded.Fields] = operation | (rd << 8) | (rs1 << 16) | (rs2 << 24);
    this.entries[at + Decoded.Immediate] = immediate;
    this.entries[at + Decoded.Shape] =
      (field.isCompressed(fetched) ? 2 : 4) | (floatRegister << 8) | (accessSize << 16);
    this.entries[at + Decoded.Latency] = this.latencyOf(op);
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
