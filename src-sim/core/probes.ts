import { expand } from '../isa/compressed.ts';
import { DecodeCacheSize, Decoded, Field, FIRST_FLOAT_REGISTER, Use } from '../isa/decoder.ts';
import { isCompressed } from '../isa/fields.ts';
import { Op, Resource, resourceOf, type Unit } from '../isa/operations.ts';
import type { Core } from './core.ts';
import type { UnitPort } from './unit-port.ts';
import type { Wires } from './wires.ts';

/**
 * Can change what flows through an instruction. An instruction may give up and start again, so all but `finished` can
 * be asked more than once for it. Registers are numbered as in `Use`.
 */
export interface InstructionTap {
  readonly isArmed: boolean;
  /** Each instruction is a stretch of its own, so that `finished` can change the pc. */
  readonly isStepping: boolean;
  word(fetched: number): number;
  address(address: number): number;
  /** Whether a conditional branch goes the wrong way. */
  invertsBranch(): boolean;
  skipsForwarding(): boolean;
  /** A result has been written, and no check bits have been made for it yet. */
  result(op: Op, register: number, wasForwarded: boolean): void;
  /** In its place, for a scheme's unit: the result as low and high words, before it is checked. */
  unitResult(unit: Unit, op: Op, words: Int32Array): void;
  /** The instruction has completed, trapped or been abandoned. */
  finished(): void;
  /** Before each stretch of instructions. */
  resuming(): void;
}

/** Sees instructions, and changes nothing. `address` is that of a load, store or atomic. */
export interface InstructionObserver {
  readonly isWatching: boolean;
  starting(op: Op, pc: number, address: number): void;
  completed(op: Op, address: number): void;
}

/** Tells each conditional branch from its opposite. */
const OPPOSITE_BRANCH = 1 << 12;

/** The hooks around each instruction. The interpreter pays one test for them while none is in use. */
export class Probes {
  tap: InstructionTap | undefined = undefined;
  readonly observers: InstructionObserver[] = [];
  /** Set if a scheme has units of its own in this core. */
  units: UnitPort | undefined = undefined;
  readonly wires: Wires[] = [];
  // Of the current instruction.
  pc = 0;
  /** Its decoded entry. */
  entry = 0;
  wasForwarded = false;
  /** One of `units` computed it. */
  isSubstituted = false;
  private address = 0;
  /** It is none of the program's, so observers do not see it. */
  private isFiller = false;

  constructor(private readonly core: Core) {}

  get isActive(): boolean {
    if (this.core.hart.isWatched || this.tap?.isArmed) return true;
    for (let i = 0; i < this.observers.length; i++) if (this.observers[i].isWatching) return true;
    return false;
  }

  /** Returns the decoded entry to execute in place of the one at `at`, or -1 if the instruction must not run. */
  before(at: number, pc: number): number {
    const { decoded } = this.core.environment;
    const fetched = decoded.entries[at + Decoded.Word];
    const own = isCompressed(fetched) ? fetched & 0xffff : fetched;
    const word = this.word(own, pc);
    if (word !== own) decoded.decode(word, (at = DecodeCacheSize.Spare));
    return this.prepare(at, pc, false);
  }

  /** The first half of `before`: what reaches the decoder. */
  word(fetched: number, pc: number): number {
    this.pc = pc;
    return this.tap?.isArmed ? this.tap.word(fetched) : fetched;
  }

  /** The second half. */
  prepare(at: number, pc: number, isFiller: boolean): number {
    const { hart, environment } = this.core;
    const { entries, uses } = environment.decoded;
    const tap = this.tap?.isArmed ? this.tap : undefined;
    for (let operand = Use.First; operand < Use.Destination; operand += Use.Second) {
      const register = (uses[at / Decoded.Size] >> operand) & Use.RegisterMask;
      if (register !== 0) hart.fileOf(register).reading(register % FIRST_FLOAT_REGISTER);
    }
    const fields = entries[at + Decoded.Fields];
    const op: Op = fields & Field.OpMask;
    const base = hart.x[(fields >> Field.Rs1) & 31];
    const meant = (base + entries[at + Decoded.Immediate]) | 0;
    this.address = tap && resourceOf(op) === Resource.Memory ? tap.address(meant) : meant;
    if (this.address !== meant) {
      environment.decoded.decode(entries[at + Decoded.Word], (at = DecodeCacheSize.Spare));
      entries[at + Decoded.Immediate] = this.address - base;
    }
    if (tap && op >= Op.Beq && op <= Op.Bgeu && tap.invertsBranch()) at = this.invert(at);
    this.entry = at;
    this.wasForwarded = this.isSubstituted = false;
    this.isFiller = isFiller;
    for (const observer of this.observers)
      if (observer.isWatching && !isFiller) observer.starting(op, pc, this.address);
    return environment.scheduler.clock.isStopped ? -1 : at;
  }

  after(op: Op, at: number): void {
    this.computed(op, at);
    this.completed(op, at);
  }

  /** The first half of `after`: the result leaves its unit. */
  computed(op: Op, at: number): void {
    const destination = this.destinationOf(at);
    if (destination !== 0 && this.tap?.isArmed && !this.isSubstituted)
      this.tap.result(op, destination, this.wasForwarded);
  }

  /** The second half. */
  completed(op: Op, at: number): void {
    const { core, tap } = this;
    const destination = this.destinationOf(at);
    if (destination !== 0) core.hart.fileOf(destination).written(destination % FIRST_FLOAT_REGISTER);
    for (const observer of this.observers)
      if (observer.isWatching && !this.isFiller) observer.completed(op, this.address);
    if (tap?.isArmed) tap.finished();
    if (tap?.isStepping) core.isBreaking = true;
  }

  skipsForwarding(): boolean {
    return this.tap?.isArmed === true && this.tap.skipsForwarding();
  }

  private destinationOf(at: number): number {
    return (this.core.environment.decoded.uses[at / Decoded.Size] >> Use.Destination) & Use.RegisterMask;
  }

  /** Returns the entry of the opposite branch, which has the same length. */
  private invert(at: number): number {
    const { decoded } = this.core.environment;
    const word = decoded.entries[at + Decoded.Word];
    decoded.decode(expand(word) ^ OPPOSITE_BRANCH, DecodeCacheSize.Spare);
    if (isCompressed(word)) decoded.entries[DecodeCacheSize.Spare + Decoded.Fields] &= ~Field.IsLong;
    return DecodeCacheSize.Spare;
  }
}
