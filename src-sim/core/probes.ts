import { DecodeCacheSize, Decoded, Field, FIRST_FLOAT_REGISTER, Use } from '../isa/decoder.ts';
import { isCompressed } from '../isa/fields.ts';
import { type Op, Resource, resourceOf } from '../isa/operations.ts';
import type { Core } from './core.ts';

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
  skipsForwarding(): boolean;
  /** A result has been written, and no check bits have been made for it yet. */
  result(op: Op, register: number, wasForwarded: boolean): void;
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

/** The hooks around each instruction. The interpreter pays one test for them while none is in use. */
export class Probes {
  tap: InstructionTap | undefined = undefined;
  readonly observers: InstructionObserver[] = [];
  // Of the current instruction.
  pc = 0;
  /** Its decoded entry. */
  entry = 0;
  wasForwarded = false;
  private address = 0;

  constructor(private readonly core: Core) {}

  get isActive(): boolean {
    if (this.core.hart.isWatched || this.tap?.isArmed) return true;
    for (let i = 0; i < this.observers.length; i++) if (this.observers[i].isWatching) return true;
    return false;
  }

  /** Returns the decoded entry to execute in place of the one at `at`, or -1 if the instruction must not run. */
  before(at: number, pc: number): number {
    const { hart, environment } = this.core;
    const { entries, uses } = environment.decoded;
    this.pc = pc;
    const tap = this.tap?.isArmed ? this.tap : undefined;
    if (tap) {
      const fetched = entries[at + Decoded.Word];
      const own = isCompressed(fetched) ? fetched & 0xffff : fetched;
      const word = tap.word(own);
      if (word !== own) environment.decoded.decode(word, (at = DecodeCacheSize.Spare));
    }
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
    this.entry = at;
    this.wasForwarded = false;
    for (const observer of this.observers) if (observer.isWatching) observer.starting(op, pc, this.address);
    return environment.scheduler.clock.isStopped ? -1 : at;
  }

  after(op: Op, at: number): void {
    const { core, tap } = this;
    const destination =
      (core.environment.decoded.uses[at / Decoded.Size] >> Use.Destination) & Use.RegisterMask;
    if (destination !== 0) {
      if (tap?.isArmed) tap.result(op, destination, this.wasForwarded);
      core.hart.fileOf(destination).written(destination % FIRST_FLOAT_REGISTER);
    }
    for (const observer of this.observers) if (observer.isWatching) observer.completed(op, this.address);
    if (tap?.isArmed) tap.finished();
    if (tap?.isStepping) core.isBreaking = true;
  }

  skipsForwarding(): boolean {
    return this.tap?.isArmed === true && this.tap.skipsForwarding();
  }
}
