import { Decoded, Field, FIRST_FLOAT_REGISTER, Use } from '../isa/decoder.ts';
import { csrOf, isCompressed } from '../isa/fields.ts';
import type { Hart } from '../isa/hart.ts';
import { Op } from '../isa/operations.ts';
import { Register } from '../isa/registers.ts';
import { type Cause, enterTrap } from '../isa/traps.ts';
import type { Core, SeenStatus } from './core.ts';
import { DataAccess } from './data-access.ts';
import { GIVE_UP, type Supervisor } from './supervisor.ts';

/** Keeps a delay a small integer. What is left of a longer one is waited for next. */
const LONGEST_DELAY = 1 << 20;

/** mip, the counters, the clocks and the memory protection registers, which lie outside a saved context. */
const isOutsideCsr = (csr: number): boolean =>
  csr === 0x344 || (csr >= 0x3a0 && csr < 0x3f0) || (csr >= 0xb00 && csr < 0xd00);

/** A supervisor's view of one core, and its hold on it. */
export class Pipeline {
  readonly id: number;
  readonly hart: Hart;
  readonly memory: DataAccess;
  // Of the current instruction, from `decode` on.
  op = Op.Illegal;
  pc = 0;
  /** The register that it writes, numbered as in `Use`, or 0. */
  destination = 0;
  private entry = 0;
  private readonly entries: Int32Array;
  private readonly uses: Int32Array;

  constructor(private readonly core: Core) {
    this.id = core.id;
    this.hart = core.hart;
    this.memory = new DataAccess(core);
    ({ entries: this.entries, uses: this.uses } = core.environment.decoded);
  }

  superviseBy(supervisor: Supervisor): void {
    this.core.supervisor = supervisor;
  }

  /** Its branches follow outcomes that it has been given, so none is mispredicted. */
  guideBranches(): void {
    if (this.core.window) this.core.window.isGuided = true;
  }

  /** It retraces another core's steps, so `wfi` does not stop it. */
  neverSleep(): void {
    this.core.progress.isReplaying = true;
  }

  decode(entry: number, pc: number): void {
    this.entry = entry;
    this.pc = pc;
    this.op = this.entries[entry + Decoded.Fields] & Field.OpMask;
    this.destination = (this.uses[entry >> 2] >> Use.Destination) & Use.RegisterMask;
  }

  get word(): number {
    const fetched = this.entries[this.entry + Decoded.Word];
    return isCompressed(fetched) ? fetched & 0xffff : fetched;
  }

  /** Of a load, store or atomic, in bytes. */
  get size(): number {
    return this.entries[this.entry + Decoded.Access] & 0xff;
  }

  /** The value of rs1. */
  get base(): number {
    return this.hart.x[(this.entries[this.entry + Decoded.Fields] >> Field.Rs1) & 31];
  }

  /** Before a load, store or atomic. */
  get address(): number {
    return (this.base + this.entries[this.entry + Decoded.Immediate]) | 0;
  }

  /** The register whose value a store or atomic writes, numbered as in `Use`. */
  get source(): number {
    return (this.uses[this.entry >> 2] >> Use.Second) & Use.RegisterMask;
  }

  /** The low word of a register. */
  low(register: number): number {
    const { hart } = this;
    return register < FIRST_FLOAT_REGISTER ? hart.x[register] : hart.floatWords[(register & 31) << 1];
  }

  high(register: number): number {
    return register < FIRST_FLOAT_REGISTER ? 0 : this.hart.floatWords[((register & 31) << 1) + 1];
  }

  setRegister(register: number, low: number, high: number): void {
    const { hart } = this;
    if (register === 0) return;
    if (register < FIRST_FLOAT_REGISTER) return hart.write(register, low);
    hart.floatWords[(register & 31) << 1] = low;
    hart.floatWords[((register & 31) << 1) + 1] = high;
    hart.floatFile.written(register & 31);
  }

  /** Whether the instruction acts on, or reads from, something that no rollback reaches. */
  reachesOutside(): boolean {
    const { op, core } = this;
    if (op < Op.Lb || op >= Op.Fadd) return false;
    if (op <= Op.Fsd) return core.data.reachesOutside(this.address, this.size, op >= Op.Sb);
    if (op >= Op.Csrrw) return isOutsideCsr(csrOf(this.word));
    if (op === Op.JumpToSelf) return !core.mayBeInterrupted;
    return op === Op.FenceI || op === Op.Ecall || op === Op.Ebreak || op === Op.Mark;
  }

  /** The register in which an instruction that reaches outside gets its answer, or 0. */
  get answered(): number {
    return this.op === Op.Ecall || this.op === Op.Ebreak ? Register.A0 : this.destination;
  }

  now(): number {
    return this.core.now();
  }

  /** As an instruction commits: when it and all before it are complete. */
  completedAt(cycles: number): number {
    return this.core.window?.completedAt ?? this.core.now() + cycles;
  }

  /** As a load, store or atomic commits: when it had its line. */
  get servedAt(): number {
    return this.core.window?.servedAt ?? this.core.now();
  }

  /** For `issue` to return: the cycles until `time`, which count as the scheme's, or 0 if it has come. */
  until(time: number): number {
    const { core } = this;
    const wait = Math.min(time - core.now(), LONGEST_DELAY);
    if (wait <= 0) return 0;
    core.timing.charge('scheme', wait);
    // An in-order core books every cycle in which nothing retires to its units.
    if (!core.window) core.cycles.units[core.id] -= wait;
    return wait;
  }

  /** Whether all earlier instructions have completed, and their stores are in the cache. If not, the instruction gives up. */
  serialize(): boolean {
    return this.core.serialize();
  }

  /** Starts no further instruction until `resume`. Those begun go on, and so does the store buffer. */
  wait(): typeof GIVE_UP {
    this.core.wait();
    return GIVE_UP;
  }

  /** By another core, or in a timer. Does nothing unless it waits. */
  resume(time: number): void {
    this.core.resume(time);
  }

  get isWaiting(): boolean {
    return this.core.isWaiting;
  }

  /** By anything but its supervisor. */
  get isHeld(): boolean {
    return this.core.isStopped;
  }

  get status(): SeenStatus {
    return this.core.seenStatus;
  }

  /** Has the core do something between instructions, such as answer. A dead core does nothing, which a timeout must find. */
  ask(action: () => void): void {
    if (this.core.progress.status !== 'dead') action();
  }

  /** In a timer. A dead core stays dead, and one that waits for a leg goes on waiting. */
  setStatus(status: SeenStatus): void {
    this.core.setStatus(status);
  }

  /** Whether an interrupt is pending and enabled. */
  get isInterrupted(): boolean {
    const { core } = this;
    return core.takesInterrupts && core.nextInterrupt() <= core.now();
  }

  /** For `issue` to return, if `isInterrupted`. */
  interrupt(): typeof GIVE_UP {
    this.core.raiseInterrupt();
    return GIVE_UP;
  }

  /** For `issue` to return: the instruction traps. */
  raise(cause: Cause, value: number): typeof GIVE_UP {
    this.core.raise(cause, value);
    return GIVE_UP;
  }

  /** While it waits: enters the handler, as its partner does. */
  enterTrap(cause: Cause, value: number): void {
    enterTrap(this.hart, cause, value);
    this.abandon();
  }

  /** While it waits: takes the effects of an instruction that reached outside, which `leader` has just committed. */
  follow(leader: Pipeline, nextPc: number): void {
    const { core, hart } = this;
    const { op, answered: register } = leader;
    this.setRegister(register, leader.low(register), leader.high(register));
    hart.pc[0] = nextPc;
    if (op >= Op.Csrrw) Object.assign(hart.extras, structuredClone(leader.hart.extras));
    if (op === Op.FenceI) core.fetcher.invalidate();
    if (op === Op.JumpToSelf) this.ask(() => (core.progress.status = leader.status));
    core.counts.instructions[core.id]++;
    this.abandon();
  }

  /** Between turns: its last `count` instructions are undone, and it starts nothing before `time`. */
  squash(count: number, time: number): void {
    const { core, hart } = this;
    const [low, high] = hart.extras.instretOffset;
    const offset = (low >>> 0) - count;
    hart.extras.instretOffset = [offset | 0, (high + Math.floor(offset / 2 ** 32)) | 0];
    this.abandon();
    core.resume(0);
    core.waitUntil('scheme', Math.max(time, core.environment.scheduler.clock.now));
    core.environment.scheduler.reconsider(core.id);
  }

  /** Between turns: after the instructions begun so far, none retires for some cycles. */
  pauseRetirement(cycles: number): void {
    const { core } = this;
    if (core.progress.status !== 'running') return;
    if (core.window) core.progress.clock += core.window.pause(cycles);
    else core.waitUntil('scheme', core.progress.clock + cycles);
    core.environment.scheduler.reconsider(core.id);
  }

  private abandon(): void {
    const { tap } = this.core.probes;
    if (tap?.isArmed) tap.finished();
  }
}
