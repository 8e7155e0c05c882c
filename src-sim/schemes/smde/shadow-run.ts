import type { WindowControl } from '../../core/out-of-order/window-control.ts';
import type { Pipeline } from '../../core/pipeline.ts';
import type { ScratchCore } from '../../core/scratch-core.ts';
import { type DataRoute, DIVERTED, GIVE_UP, type Supervisor } from '../../core/supervisor.ts';
import { Decoded, Field, FIRST_FLOAT_REGISTER, Use } from '../../isa/decoder.ts';
import type { Hart } from '../../isa/hart.ts';
import { isLoad, isStore, Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import type { FrontEnd } from './front-end.ts';

/** A path that is fetched and then squashed. */
export interface DoomedPath {
  frontEnd: FrontEnd;
  window: WindowControl;
  hart: Hart;
  pc: number;
  /** The sequence number of the instruction that causes the squash. */
  age: number;
  enteredAt: number;
  squashedAt: number;
  /** If it begins with a load that went wrong: what that got, and when. */
  wrong?: { bytes: Uint8Array; at: number };
  /** It is only followed, to learn whether that load's value is used. */
  isDry?: boolean;
}

const REGISTERS = 2 * FIRST_FLOAT_REGISTER;

/**
 * Executes doomed paths on a scratch core, for what they leave in the L0. Instructions enter at the fetch width, and
 * execute when their operands are ready; they do not compete for units. It keeps nothing from one path to the next.
 */
export class ShadowRun implements Supervisor, DataRoute {
  /** The addresses that the last path wrote. */
  readonly written: number[] = [];
  /** Whether it read the wrong load's destination. */
  hasUsedValue = false;
  private readonly scratch: ScratchCore;
  private readonly pipeline: Pipeline;
  private readonly entries: Int32Array;
  private readonly uses: Int32Array;
  private readonly width: number;
  private readonly capacity: number;
  /** Times count from when the path began. */
  private readonly readyAt = new Int32Array(REGISTERS);
  private path!: DoomedPath;
  private end = 0;
  private cycle = 0;
  private entered = 0;
  private count = 0;
  private wrongRegister = 0;
  private isWatched = false;
  // Of the current instruction.
  private issuedAt = 0;
  private destination = 0;
  private following = 0;

  constructor(
    { speculation, config }: Ports,
    private readonly l0Latency: number,
  ) {
    this.scratch = speculation.scratchCore();
    this.pipeline = this.scratch.pipeline;
    ({ entries: this.entries, uses: this.uses } = this.scratch.decoded);
    this.width = config.core.width;
    this.capacity = config.core.rob;
    this.pipeline.superviseBy(this);
    this.pipeline.memory.routeThrough(this, true);
  }

  run(path: DoomedPath): void {
    const { window, enteredAt } = (this.path = path);
    this.end = Math.min(path.squashedAt - enteredAt, 2 ** 30) | 0;
    for (let register = 1; register < REGISTERS; register++)
      this.readyAt[register] = Math.max(0, Math.min(window.readyAt(register) - enteredAt, this.end));
    this.cycle = this.entered = this.count = this.wrongRegister = this.written.length = 0;
    this.hasUsedValue = false;
    this.isWatched = path.hart.isWatched;
    this.scratch.run(path.frontEnd.core, path.pc);
  }

  issue(entry: number, pc: number): number {
    const { readyAt } = this;
    const fields = this.entries[entry + Decoded.Fields];
    const use = this.uses[entry >> 2];
    const op: Op = fields & Field.OpMask;
    const serializes = op >= Op.Lr && op < Op.Fadd && op !== Op.Fence;
    if (this.cycle >= this.end || this.count >= this.capacity || serializes || op === Op.Illegal)
      return GIVE_UP;
    const first = use & Use.RegisterMask;
    const second = (use >> Use.Second) & Use.RegisterMask;
    const third = (use >> Use.Third) & Use.RegisterMask;
    const { wrongRegister } = this;
    if (
      wrongRegister !== 0 &&
      (first === wrongRegister || second === wrongRegister || third === wrongRegister)
    )
      this.hasUsedValue = true;
    if (this.isWatched)
      for (const source of [first, second, third]) this.path.hart.fileOf(source).reading(source & 31);
    this.issuedAt = Math.max(this.cycle, readyAt[first], readyAt[second], readyAt[third]);
    this.destination = (use >> Use.Destination) & Use.RegisterMask;
    this.following = (pc + (fields & Field.IsLong ? 4 : 2)) | 0;
    if (this.destination === wrongRegister) this.wrongRegister = 0;
    this.count++;
    if (op === Op.Fence) return this.divert(this.following);
    if (this.issuedAt >= this.end && op >= Op.Beq && op <= Op.Bgeu) {
      const isTaken = this.path.window.expectsTaken(pc);
      return this.divert(isTaken ? (pc + this.entries[entry + Decoded.Immediate]) | 0 : this.following);
    }
    this.finish(this.issuedAt + (fields >>> Field.Latency));
    const isLate = this.issuedAt >= this.end && this.count > 1;
    return isLate && (isLoad(op) || isStore(op)) ? this.divert(this.following) : 0;
  }

  commit(nextPc: number): void {
    if (nextPc === this.following && ++this.entered < this.width) return;
    this.cycle++;
    this.entered = 0;
  }

  load(address: number, size: number): boolean {
    const { frontEnd, wrong, enteredAt, age, isDry } = this.path;
    const { staged } = this.pipeline.memory;
    staged.fill(0);
    if (wrong && this.count === 1) {
      staged.set(wrong.bytes);
      this.wrongRegister = this.destination;
      this.finish(wrong.at - enteredAt);
    } else if (isDry) this.finish(this.end);
    else {
      const slot = frontEnd.reach(address, size, enteredAt + this.issuedAt, age);
      if (slot >= 0) frontEnd.l0.read(slot, address, size, frontEnd.servedAt, staged);
      this.finish(slot < 0 ? this.end : frontEnd.servedAt + this.l0Latency - enteredAt);
    }
    return true;
  }

  store(address: number, size: number): boolean {
    const { frontEnd, enteredAt, squashedAt, age, isDry } = this.path;
    const slot = isDry ? -1 : frontEnd.reach(address, size, enteredAt + this.issuedAt, age);
    if (slot < 0 || frontEnd.servedAt >= squashedAt) return true;
    frontEnd.l0.write(
      slot,
      address,
      size,
      frontEnd.servedAt,
      this.pipeline.memory.staged,
      (age + this.count) | 0,
    );
    this.written.push(address);
    return true;
  }

  atomic(): boolean {
    return false;
  }

  traps(): boolean {
    return false;
  }

  trapped(): void {}

  private finish(time: number): void {
    if (this.destination !== 0) this.readyAt[this.destination] = Math.min(time, this.end);
  }

  private divert(next: number): number {
    this.commit(next);
    this.pipeline.hart.pc[0] = next;
    return DIVERTED;
  }
}
