import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import type { Raise } from './alarms.ts';
import { Histories, Location, SIGNATURE_BITS } from './histories.ts';
import {
  Carrier,
  Exit,
  hasSpareBits,
  type Instruction,
  isLongCarrier,
  isShortCarrier,
  spareField,
} from './instructions.ts';
import { type Settings, STATISTICS } from './settings.ts';
import type { SignedImage } from './signed-image.ts';

/** Entries of `argus.dcs`. */
const enum Held {
  Expected,
  FirstField,
  SecondField,
  Count,
}

/** The bits of `argus.block`. */
const enum Progress {
  /** How many fields have been collected. */
  Fields = 3,
  /** A carrier has said that the next instruction ends the block. */
  IsEnding = 4,
}
/** From this bit on it counts the block's instructions. */
const LENGTH = 3;

const FIELD_MASK = (1 << SIGNATURE_BITS) - 1;

/** One core's control flow and dataflow checker (section 3.2). */
export class FlowChecker {
  /** The last block was checked in this cycle, or the checker started afresh. */
  readonly checkedAt: Float64Array;
  private readonly arrays: DenseArray[];
  private readonly histories: Histories;
  private readonly scratch = new Histories();
  private readonly held: Uint8Array;
  private readonly progress: Int32Array;
  private readonly maxBlock: number;
  private readonly usesSpareBits: boolean;
  private readonly isOn: boolean;
  private readonly blocks: Float64Array;
  private isWatched = false;

  constructor(
    private readonly ports: Ports,
    settings: Settings,
    private readonly core: number,
    private readonly image: SignedImage,
    private readonly raise: Raise,
  ) {
    const { state } = ports;
    const declare = (name: string, entries: number, width: number, help: string): DenseArray =>
      state.array({ name: `argus.${name}`, core, entries, width, help });
    const lengthBits = Math.max(6, 32 - Math.clz32(settings.maxBlock + 1));
    this.arrays = [
      declare(
        'shs',
        Location.Count,
        SIGNATURE_BITS,
        'The history signatures of x0 to x31, f0 to f31, the pc and memory.',
      ),
      declare(
        'dcs',
        Held.Count,
        SIGNATURE_BITS,
        "The signature expected of the current block, and its successors' two.",
      ),
      declare(
        'block',
        1,
        LENGTH + lengthBits,
        "The current block's count of fields, its end mark and its length.",
      ),
    ];
    this.histories = new Histories(this.arrays[0].bytes);
    this.held = this.arrays[1].bytes;
    this.progress = new Int32Array(this.arrays[2].bytes.buffer);
    this.checkedAt = state.numbers(`argus checked ${core}`, new Float64Array(1));
    this.maxBlock = settings.maxBlock;
    this.usesSpareBits = settings.spareBits === 'on';
    this.isOn = settings.dcs === 'on';
    this.blocks = ports.statistics.declare(STATISTICS).blocks;
    state.onOutsideChange(() => {
      this.histories.touchAll();
      this.isWatched = this.arrays.some(({ watchers }) => watchers.length > 0);
    });
  }

  get isBetweenBlocks(): boolean {
    return this.progress[0] >> LENGTH === 0;
  }

  /** Takes the fields of a word from a carrier's place. Returns false if it is no longer a carrier. */
  carry(word: number): boolean {
    if (isShortCarrier(word)) {
      if (word & Carrier.EndsBlock)
        this.progress[0] = (this.progress[0] & ~Progress.Fields) | Progress.IsEnding;
      this.collect((word >> Carrier.ShortField) & FIELD_MASK);
    } else if (isLongCarrier(word)) {
      this.collect((word >> Carrier.FirstField) & FIELD_MASK);
      this.collect((word >> Carrier.SecondField) & FIELD_MASK);
    } else return false;
    return true;
  }

  /** Takes in a committed instruction. Returns whether it ends the block. */
  record(instruction: Instruction, fetched: number): boolean {
    if (this.isWatched) this.showWatchers();
    this.histories.record(instruction);
    if (this.usesSpareBits && hasSpareBits(fetched)) this.collect(spareField(fetched));
    const progress = (this.progress[0] += 1 << LENGTH);
    return (
      instruction.exit !== Exit.None ||
      (progress & Progress.IsEnding) !== 0 ||
      progress >> LENGTH > this.maxBlock
    );
  }

  /**
   * Compares the block that ended at `pc`, and selects the next expectation. `choice` is the checker's own: whether a
   * branch is taken, or the target of an indirect jump.
   */
  end({ exit, length }: Instruction, pc: number, choice: number, time: number): void {
    const { held, image } = this;
    if (this.isWatched) this.showWatchers();
    const progress = this.progress[0];
    const dcs = this.histories.close();
    const isTwofold = exit === Exit.Branch || exit === Exit.Call;
    const needed = isTwofold ? 2 : exit >= Exit.Indirect ? 0 : 1;
    const links = exit === Exit.Call || exit === Exit.IndirectCall;
    this.progress[0] = 0;
    this.checkedAt[0] = time;
    this.blocks[this.core]++;
    if (progress >> LENGTH > this.maxBlock) this.fail('a block runs on beyond its limit at', pc);
    else if (dcs !== held[Held.Expected]) this.mismatch(dcs, pc);
    else if ((progress & Progress.Fields) < needed) this.fail("a successor's signature is missing at", pc);
    else if (links && held[needed] !== image.fieldFor(pc + length))
      this.fail("the return point's signature is wrong at", pc);
    if (exit === Exit.IndirectCall || exit >= Exit.Indirect) this.enter(choice);
    else
      held[Held.Expected] = held[exit === Exit.Branch && choice === 0 ? Held.SecondField : Held.FirstField];
  }

  /** Starts afresh at an address that no field announced. */
  restart(pc: number, time: number): void {
    this.histories.close();
    this.checkedAt[0] = time;
    this.enter(pc);
  }

  /**
   * Checks a block that may not reach its end, as its core stands still or traps at `pc`. Histories depend on no value,
   * so a copy of them is run over the rest of the block. `current` has issued there, in place of `skipped` of the rest.
   */
  checkAhead(pc: number, current?: Instruction, skipped = 0): boolean {
    const { scratch } = this;
    if (!this.isOn) return true;
    if (this.isWatched) this.showWatchers();
    const entry = this.image.entryAt(pc);
    if (!entry) return this.fail('there is no signed code at', pc);
    scratch.signatures.set(this.histories.signatures);
    scratch.touchAll();
    if (current) scratch.record(current);
    for (let index = skipped; index < entry.rest.length; index++) scratch.record(entry.rest[index]);
    const dcs = scratch.close();
    return dcs === this.held[Held.Expected] || this.mismatch(dcs, pc);
  }

  save(): Uint8Array[] {
    if (this.isWatched) this.showWatchers();
    return this.arrays.map(({ bytes }) => bytes.slice());
  }

  restore(saved: Uint8Array[]): void {
    this.arrays.forEach(({ bytes }, place) => bytes.set(saved[place]));
    this.histories.touchAll();
    this.checkedAt[0] = this.ports.now();
  }

  private collect(field: number): void {
    const count = this.progress[0] & Progress.Fields;
    if (count >= 2) return;
    this.held[Held.FirstField + count] = field;
    this.progress[0]++;
  }

  private enter(pc: number): void {
    const entry = this.image.entryAt(pc);
    this.progress[0] = 0;
    if (!entry) return void this.fail('there is no signed code at', pc);
    this.held[Held.Expected] = entry.dcs;
    for (let i = 0; i < entry.passed.length; i++) this.collect(entry.passed[i]);
  }

  /** The checker works on its arrays' bytes, so it reports its reads only while something watches them. */
  private showWatchers(): void {
    for (const array of this.arrays)
      for (let entry = 0; entry < array.entries && array.watchers.length > 0; entry++) array.reading(entry);
    this.histories.touchAll();
  }

  private mismatch(dcs: number, pc: number): false {
    return this.fail(`the DCS is ${dcs}, not ${this.held[Held.Expected]}, in the block at`, pc);
  }

  private fail(what: string, pc: number): false {
    if (this.isOn)
      this.raise('signature', `${what} ${this.ports.code.executable.symbols.describe(pc)}`, this.core);
    return false;
  }
}
