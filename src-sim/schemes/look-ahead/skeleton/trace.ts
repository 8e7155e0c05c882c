import type { Pipeline } from '../../../core/pipeline.ts';
import { type DecodeCache, Use } from '../../../isa/decoder.ts';
import { isLoad, Op } from '../../../isa/operations.ts';
import { NOWHERE } from './code-index.ts';
import type { Arc } from './cuts.ts';
import { Onlooker } from './onlooker.ts';
import { Part } from './parts.ts';
import type { Profile } from './profile.ts';

/** One execution of a basic block of the skeleton. */
export interface Block {
  place: number;
  /** The skeleton's instructions and conditional branches before it in the stretch. */
  start: number;
  branches: number;
  /** The registers that it reads before writing them, and those that it writes. */
  reads: number[];
  writes: number[];
  /** At the head of a loop: the integer registers. */
  values?: Int32Array;
}

/** A stretch of the skeleton's trace, with its arcs through memory. */
export interface Stretch {
  blocks: Block[];
  arcs: Arc[];
}

/** The program's instructions in a stretch. After the first few, only one stretch in `SAMPLING` is traced. */
const STRETCH = 1 << 16;
const SAMPLING = 16;
const FIRST_STRETCHES = 8;

/** Follows the skeleton through one hart's training run. */
export class Tracer extends Onlooker {
  private stretch: Stretch = { blocks: [], arcs: [] };
  private block: Block | undefined;
  private readonly storedIn = new Map<number, number>();
  private readonly isLoopHead: Uint8Array;
  private serial = 0;
  private length = 0;
  private branches = 0;
  /** Within a loop that the skeleton skips. */
  private isSkipping = false;

  constructor(
    pipeline: Pipeline,
    decoded: DecodeCache,
    private readonly profile: Profile,
    private readonly parts: Uint8Array,
    private readonly analyse: (stretch: Stretch) => void,
  ) {
    super(pipeline, decoded);
    this.isLoopHead = new Uint8Array(parts.length);
    for (const place of profile.seen) {
      const op = profile.opAt(place);
      const isBackward =
        op >= Op.Jal &&
        op <= Op.Bgeu &&
        op !== Op.Jalr &&
        profile.immediates[place] < 0 &&
        profile.destinationAt(place) === 0;
      const head = isBackward ? profile.seenAt(profile.target(place)) : NOWHERE;
      if (head !== NOWHERE) this.isLoopHead[head] = 1;
    }
  }

  /** Hands over what there is of the current stretch. */
  finish(): void {
    if (this.stretch.blocks.length > 0) this.analyse(this.stretch);
    this.stretch = { blocks: [], arcs: [] };
    this.block = undefined;
    this.storedIn.clear();
    this.length = this.branches = 0;
    this.isSkipping = false;
  }

  protected observe(_: number, pc: number, nextPc: number, address: number): void {
    const { profile } = this;
    if (++this.serial % STRETCH === 0) this.finish();
    const number = (this.serial / STRETCH) | 0;
    const place = number < FIRST_STRETCHES || number % SAMPLING === 0 ? profile.seenAt(pc) : NOWHERE;
    if (place === NOWHERE) return;
    const part: Part = this.parts[place];
    const op = profile.opAt(place);
    if (!this.isSkipping && part !== Part.Omitted) this.add(place, part, op, address);
    if (part === Part.UntilFallThrough || part === Part.UntilTaken)
      this.isSkipping = (nextPc === profile.following(place)) === (part === Part.UntilTaken);
    const next = profile.seenAt(nextPc);
    if (next !== NOWHERE && !this.isSkipping && ((op >= Op.Jal && op <= Op.Bgeu) || this.isLoopHead[next]))
      this.begin(next);
  }

  private begin(place: number): void {
    const values = this.isLoopHead[place] ? this.pipeline.hart.x.slice() : undefined;
    this.block = { place, start: this.length, branches: this.branches, reads: [], writes: [], values };
    this.stretch.blocks.push(this.block);
  }

  private add(place: number, part: Part, op: Op, address: number): void {
    const { block, profile, stretch } = this;
    if (!block) return;
    this.length++;
    if (op >= Op.Beq && op <= Op.Bgeu) this.branches++;
    if (part >= Part.Fixed) return;
    const isWhole = part <= Part.AddressLoad;
    for (const operand of isWhole ? [Use.First, Use.Second, Use.Third] : [Use.First]) {
      const register = (profile.uses[place] >> operand) & Use.RegisterMask;
      if (register !== 0 && !block.writes.includes(register) && !block.reads.includes(register))
        block.reads.push(register);
    }
    if (!isWhole) return;
    if (profile.destinationAt(place) !== 0) block.writes.push(profile.destinationAt(place));
    if (op < Op.Lb || op > Op.AmoMaxu) return;
    const to = stretch.blocks.length - 1;
    const from = isLoad(op) || op >= Op.Lr ? this.storedIn.get(address >>> 2) : undefined;
    if (from !== undefined && from < to) stretch.arcs.push({ from, to });
    if (!isLoad(op)) this.storedIn.set(address >>> 2, to);
  }
}
