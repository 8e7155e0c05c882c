import { Op } from '../../isa/operations.ts';
import { type CodeImage, type CodeRange, Place } from '../../program/code-image.ts';
import type { Executable } from '../../program/elf.ts';
import { type Block, blocksOf } from './blocks.ts';
import { Histories } from './histories.ts';
import {
  Carrier,
  Descriptions,
  Exit,
  hasSpareBits,
  type Instruction,
  withoutSpareBits,
  withSpareField,
} from './instructions.ts';
import type { Settings } from './settings.ts';

/** What the entry table says of an instruction's address. */
export interface Entry {
  /** The instructions from there to the end of the block, and their DCS. */
  rest: Instruction[];
  dcs: number;
  /** The block's fields that lie in spare bits before it. */
  passed: number[];
}

const RECENT = 1 << 10;

/** A copy of the code in which each block embeds its successors' signatures (section 3.2.2), and its entry table. */
export class SignedImage implements CodeImage {
  readonly descriptions = new Descriptions();
  readonly bytes: Uint8Array;
  readonly ranges: CodeRange[];
  readonly instructionOf: (word: number) => number;
  /** How many of the program's instructions it holds, and how many carriers. */
  readonly counts = { instructions: 0, carriers: 0 };
  private readonly usesSpareBits: boolean;
  private readonly histories = new Histories();
  private readonly blocks = new Map<number, Block>();
  /** The table follows from the executable alone, and is worked out as it is used. */
  private readonly entries = new Map<number, Entry>();
  private readonly recent = new Array<{ address: number; entry: Entry | undefined } | undefined>(RECENT).fill(
    undefined,
  );

  constructor(executable: Executable, { maxBlock, spareBits }: Pick<Settings, 'maxBlock' | 'spareBits'>) {
    this.usesSpareBits = spareBits === 'on';
    this.instructionOf = this.usesSpareBits ? withoutSpareBits : (word) => word;
    this.ranges = executable.code.map(({ address, bytes }) => ({
      start: address - (address & 1),
      places: new Int32Array((bytes.length >> 1) + (address & 1)).fill(Place.Unmapped),
    }));
    const blocks = blocksOf(executable, this.descriptions, maxBlock);
    for (const block of blocks) for (const address of block.addresses) this.blocks.set(address, block);
    const halves: number[] = [];
    for (const block of blocks) this.layOut(block, halves);
    this.bytes = new Uint8Array(Uint16Array.from(halves).buffer);
  }

  /** undefined where no instruction starts. */
  entryAt(pc: number): Entry | undefined {
    const address = pc | 0;
    const place = (address >>> 1) & (RECENT - 1);
    let known = this.recent[place];
    if (known?.address !== address) this.recent[place] = known = { address, entry: this.lookUp(pc >>> 0) };
    return known.entry;
  }

  /** The field that stands for a successor. Where there is no code, any will do. */
  fieldFor(pc: number): number {
    return this.entryAt(pc)?.dcs ?? 0;
  }

  private lookUp(address: number): Entry | undefined {
    const block = this.blocks.get(address);
    if (!block || this.entries.has(address)) return this.entries.get(address);
    const index = block.addresses.indexOf(address);
    const rest = block.instructions.slice(index);
    for (const instruction of rest) this.histories.record(instruction);
    const entry: Entry = { rest, dcs: this.histories.close(), passed: [] };
    this.entries.set(address, entry);
    const holders = block.instructions.slice(0, index).filter((one) => this.holdsField(one)).length;
    if (holders > 0) entry.passed = this.fieldsOf(block).slice(0, holders);
    return entry;
  }

  private holdsField({ word, op }: Instruction): boolean {
    return this.usesSpareBits && op !== Op.Illegal && hasSpareBits(word);
  }

  private fieldsOf({ addresses, instructions }: Block): number[] {
    const pc = addresses[addresses.length - 1];
    const { exit, immediate, length } = instructions[instructions.length - 1];
    if (exit === Exit.Indirect || exit === Exit.Trap) return [];
    if (exit === Exit.Jump) return [this.fieldFor(pc + immediate)];
    const next = this.fieldFor(pc + length);
    return exit === Exit.Branch || exit === Exit.Call ? [this.fieldFor(pc + immediate), next] : [next];
  }

  /** An illegal instruction is left out, so that it is fetched as the program has it, spare bits and all. */
  private layOut(block: Block, halves: number[]): void {
    const { addresses, instructions } = block;
    const fields = this.fieldsOf(block);
    const last = instructions.length - 1;
    const fallsThrough = instructions[last].exit === Exit.None;
    instructions.forEach((instruction, index) => {
      if (instruction.op === Op.Illegal) return;
      const carrier = index === last ? carrierOf(fields, fallsThrough) : [];
      const field = !fallsThrough && this.holdsField(instruction) ? fields.shift() : undefined;
      const word = withSpareField(instruction.word, field ?? 0);
      this.place(addresses[index], ((2 * halves.length) << Place.Offset) | carrier.length);
      halves.push(...carrier, ...[word & 0xffff, word >>> 16].slice(0, instruction.length / 2));
      this.counts.instructions++;
      if (carrier.length > 0) this.counts.carriers++;
    });
  }

  private place(address: number, place: number): void {
    for (const { start, places } of this.ranges)
      if (address >= start && address < start + 2 * places.length) places[(address - start) / 2] = place;
  }
}

/** Its halfwords. */
function carrierOf(fields: number[], endsBlock: boolean): number[] {
  const [first, second] = fields;
  if (fields.length === 0) return [];
  if (fields.length === 1)
    return [Carrier.Short | (first << Carrier.ShortField) | (endsBlock ? Carrier.EndsBlock : 0)];
  const word = Carrier.Long | (first << Carrier.FirstField) | (second << Carrier.SecondField);
  return [word & 0xffff, word >>> 16];
}
