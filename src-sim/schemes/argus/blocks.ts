/** Finds the basic blocks of a finished executable. */
import { isCompressed } from '../../isa/fields.ts';
import type { Executable } from '../../program/elf.ts';
import { type Descriptions, Exit, type Instruction } from './instructions.ts';

export interface Block {
  /** Of each instruction, unsigned. */
  addresses: number[];
  instructions: Instruction[];
}

export const hasTarget = ({ exit }: Instruction): boolean =>
  exit === Exit.Branch || exit === Exit.Call || exit === Exit.Jump;

function wordAt({ code }: Executable, address: number): number | undefined {
  const section = code.find((one) => address >= one.address && address + 2 <= one.address + one.bytes.length);
  if (!section || address & 1) return undefined;
  const { bytes } = section;
  const at = address - section.address;
  const low = bytes[at] | (bytes[at + 1] << 8);
  if (isCompressed(low)) return low;
  return at + 4 <= bytes.length ? low | (bytes[at + 2] << 16) | (bytes[at + 3] << 24) : undefined;
}

/**
 * Decodes onward from each section, function and direct target. Data that is mistaken for code can put a target inside
 * a real instruction; that starts a second stream, which leaves the first as it is until the two meet.
 */
function decode(
  executable: Executable,
  descriptions: Descriptions,
): { found: Map<number, Instruction>; leaders: Set<number> } {
  const found = new Map<number, Instruction>();
  const { entry, code, functions } = executable;
  const leaders = new Set([entry, ...functions, ...code.map(({ address }) => address)]);
  for (let address of leaders) {
    for (let word; !found.has(address) && (word = wordAt(executable, address)) !== undefined;) {
      const instruction = descriptions.of(word, address >>> 1);
      found.set(address, instruction);
      if (hasTarget(instruction)) leaders.add((address + instruction.immediate) >>> 0);
      address += instruction.length;
      if (instruction.exit !== Exit.None || found.has(address)) leaders.add(address);
    }
  }
  return { found, leaders };
}

/** In the order of their addresses. Every instruction is in exactly one. */
export function blocksOf(executable: Executable, descriptions: Descriptions, maxBlock: number): Block[] {
  const { found, leaders } = decode(executable, descriptions);
  const blocks: Block[] = [];
  for (let address of leaders) {
    const block: Block = { addresses: [], instructions: [] };
    for (let next = found.get(address); next; next = leaders.has(address) ? undefined : found.get(address)) {
      block.addresses.push(address);
      address += next.length;
      if (block.instructions.push(next) === maxBlock) leaders.add(address);
    }
    if (block.addresses.length > 0) blocks.push(block);
  }
  return blocks.sort((a, b) => a.addresses[0] - b.addresses[0]);
}
