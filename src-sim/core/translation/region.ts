import { type DecodeCache, DecodeCacheSize, Decoded, Field } from '../../isa/decoder.ts';
import { Op } from '../../isa/operations.ts';
import type { ProgramText } from './program-text.ts';

/** A decoded entry, taken apart. */
export interface Instruction {
  pc: number;
  /** The address after it. */
  next: number;
  op: Op;
  fields: number;
  use: number;
  immediate: number;
  access: number;
  rd: number;
  rs1: number;
  rs2: number;
}

/** The host's compiler takes longer than in proportion over more. */
const MOST_INSTRUCTIONS = 160;

export const isJump = (op: Op): boolean => op === Op.Jal || op === Op.Jalr;
export const isBranch = (op: Op): boolean => op >= Op.Beq && op <= Op.Bgeu;
export const targetOf = ({ pc, immediate }: Instruction): number => (pc + immediate) | 0;
export const isCall = ({ op, rd }: Instruction): boolean => isJump(op) && rd < 32;

/** Only an instruction that has been executed is in the decode cache, so paths never taken stay out of regions. */
function executedAt(pc: number, { entries, uses }: DecodeCache, text: ProgramText): Instruction | undefined {
  const at = (pc << 1) & DecodeCacheSize.Mask;
  if (!text.has(pc, entries[at + Decoded.Word])) return undefined;
  const fields = entries[at + Decoded.Fields];
  return {
    pc,
    next: (pc + (fields & Field.IsLong ? 4 : 2)) | 0,
    op: fields & Field.OpMask,
    fields,
    use: uses[at / Decoded.Size],
    immediate: entries[at + Decoded.Immediate],
    access: entries[at + Decoded.Access],
    rd: (fields >> Field.Rd) & 63,
    rs1: (fields >> Field.Rs1) & 31,
    rs2: (fields >> Field.Rs2) & 31,
  };
}

function successorsOf(instruction: Instruction): number[] {
  const { op, next } = instruction;
  const jumps = op === Op.Jal || isBranch(op) ? [targetOf(instruction)] : [];
  return isJump(op) && !isCall(instruction) ? jumps : [...jumps, next];
}

/** The nearest instructions that `head` leads to, by address. It goes no further than those that are `taken`. */
export function regionFrom(
  head: number,
  decoded: DecodeCache,
  text: ProgramText,
  isTaken: (pc: number) => boolean,
): Instruction[] {
  const found: Instruction[] = [];
  const seen = new Set([head]);
  for (const pc of seen) {
    const instruction = executedAt(pc, decoded, text);
    if (!instruction || isTaken(pc)) continue;
    if (found.push(instruction) === MOST_INSTRUCTIONS) break;
    for (const successor of successorsOf(instruction)) seen.add(successor);
  }
  return found.sort((a, b) => a.pc - b.pc);
}
