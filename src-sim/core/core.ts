import type { Counters } from '../declarations/statistics.ts';
import type { CsrContext } from '../isa/csr.ts';
import { FloatUnit } from '../isa/float-unit.ts';
import { Csr, Hart, Mstatus } from '../isa/hart.ts';
import { Cause, enterTrap, handlerOf, Interrupt } from '../isa/traps.ts';
import type { Runnable } from '../machine/scheduler.ts';
import { DataPort } from './data-port.ts';
import type { Environment } from './environment.ts';
import { FetchPort } from './fetch-port.ts';
import { InOrder } from './in-order.ts';
import { interpret } from './interpreter.ts';
import type { MonitoredPath } from './monitored-path.ts';
import { Window } from './out-of-order/window.ts';
import { Probes } from './probes.ts';
import { CORE_STATISTICS, CYCLE_STATISTICS, type StallCause } from './statistics.ts';
import type { Supervisor } from './supervisor.ts';
import type { Timing } from './timing.ts';

export type CoreStatus =
  | 'running'
  /** In `wfi`. */
  | 'asleep'
  /** Waiting for a leg that is lost or late. */
  | 'blocked'
  /** In `j .` with interrupts off. */
  | 'halted'
  /** Stopped for good by a fault. */
  | 'dead'
  /** The program never started on it. */
  | 'unused';

/** What other hardware can see of a core. A dead one seems to go on as it was, and only never gets anywhere. */
export type SeenStatus = Exclude<CoreStatus, 'dead'>;

interface Progress {
  status: CoreStatus;
  /** Of a dead core: its status when it died. */
  diedAs: SeenStatus;
  /** The cycle at which the next instruction starts. */
  clock: number;
  /** `onBreak` is called before the first instruction that starts at or after this cycle. */
  breakAt: number;
  /** The last fetch missed, so the next instruction to retire is not a hit. */
  fetchMissed: boolean;
  /** A bit for each party that has stopped it. */
  holds: number;
  /** It retraces its steps, so it neither sleeps nor takes interrupts. */
  isReplaying: boolean;
}

/** Keeps the interpreter's cycle counts small integers. */
const LONGEST_STRETCH = 1 << 24;
/** Among the holds: its supervisor's, which stops only the start of instructions. */
const WAITING = 1 << 30;

/** One core: a hart, its ports to the caches, and its clock. */
export class Core implements Runnable, CsrContext {
  readonly hart: Hart;
  readonly floats: FloatUnit;
  readonly data: DataPort;
  readonly fetcher: FetchPort;
  readonly probes: Probes;
  readonly timing: Timing;
  /** The same as `timing`, if the core is out of order. */
  readonly window: Window | undefined;
  readonly progress: Progress;
  readonly cycles: Counters<typeof CYCLE_STATISTICS>;
  readonly counts: Counters<typeof CORE_STATISTICS>;
  /** Set if a scheme monitors its instructions. */
  path: MonitoredPath | undefined = undefined;
  supervisor: Supervisor | undefined = undefined;
  /** Lets state be changed at an exact cycle of this core without ending its turn, which would change the timing. */
  onBreak: () => void = () => undefined;

  // The rest describes the stretch of instructions being interpreted, and means nothing between turns.
  /** Cycles and instructions of the stretch before the current instruction. */
  elapsed = 0;
  retired = 0;
  /** The decoded entry of the load or store that is in the data port. */
  entry = 0;
  /** The stretch ends in a fetch that missed. */
  hasMissedFetch = false;
  /** The stretch ends after the current instruction. */
  isBreaking = false;
  /** The current instruction holds the ordering point. */
  isOrdering = false;
  /** Where an instruction executed outside the interpreter's loop leaves its rd value and next pc. */
  result = 0;
  nextPc = 0;
  /** Whether the last atomic instruction left another value in memory than it found. */
  hasChangedMemory = false;
  /** So does the turn. */
  private isYielding = false;
  /** No instruction of this turn starts from this cycle on. */
  private limit = 0;
  private stalled = 0;
  private cause: Cause | undefined = undefined;
  private trapValue = 0;

  constructor(
    readonly environment: Environment,
    readonly id: number,
  ) {
    const { state, statistics } = environment;
    this.hart = new Hart(state, id, id % environment.harts);
    this.progress = state.data<Progress>(`core ${id}`, {
      status: 'unused',
      diedAs: 'unused',
      clock: 0,
      breakAt: Infinity,
      fetchMissed: false,
      holds: 0,
      isReplaying: false,
    });
    this.cycles = statistics.declare(CYCLE_STATISTICS);
    this.counts = statistics.declare(CORE_STATISTICS);
    this.floats = new FloatUnit(this.hart);
    this.data = new DataPort(this);
    this.fetcher = new FetchPort(this);
    this.probes = new Probes(this);
    this.window = environment.config.core.model === 'in-order' ? undefined : new Window(this);
    this.timing = this.window ?? new InOrder(this);
    const { controller, instructions } = this.data.caches;
    controller.onLateReply = instructions.onLateReply = (time) => this.wake(time);
  }

  now(): number {
    return this.progress.clock + this.elapsed + this.stalled;
  }

  instructions(): number {
    return this.counts.instructions[this.id] + this.retired;
  }

  time(): number {
    return this.environment.clint.time(this.now());
  }

  pendingInterrupts(): number {
    return this.environment.clint.pending(this.hart.id, this.now());
  }

  get takesInterrupts(): boolean {
    return (this.hart.csr[Csr.Mstatus] & Mstatus.Mie) !== 0 && !this.progress.isReplaying;
  }

  get seenStatus(): SeenStatus {
    const { status, diedAs } = this.progress;
    return status === 'dead' ? diedAs : status;
  }

  get isHeld(): boolean {
    return this.progress.holds !== 0;
  }

  /** By another party than its supervisor. */
  get isStopped(): boolean {
    return (this.progress.holds & ~WAITING) !== 0;
  }

  get isWaiting(): boolean {
    return (this.progress.holds & WAITING) !== 0;
  }

  /** Whether any interrupt is enabled. */
  get mayBeInterrupted(): boolean {
    const { csr } = this.hart;
    return (csr[Csr.Mstatus] & Mstatus.Mie) !== 0 && csr[Csr.Mie] !== 0;
  }

  nextInterrupt(): number {
    return this.environment.clint.dueAt(this.hart.id, this.hart.csr[Csr.Mie]);
  }

  readyTime(): number {
    return Math.min(this.instructionTime(), this.drainTime());
  }

  /** Instructions and buffered stores take turns, in the order of their cycles. */
  run(limit: number): void {
    const { progress } = this;
    this.isYielding = this.isOrdering = false;
    this.limit = limit;
    while (!this.isYielding) {
      const start = this.instructionTime();
      const drainAt = this.drainTime();
      const next = Math.min(start, drainAt);
      if (next >= this.limit) return;
      if (next >= progress.breakAt) this.onBreak();
      else if (drainAt <= start) {
        this.data.stores?.drain();
        this.account(0, 0, 0, 0);
      } else if (progress.status === 'running') this.execute(Math.min(this.limit, drainAt, progress.breakAt));
      else {
        this.waitUntil('idle', start);
        progress.status = 'running';
      }
    }
  }

  /** Books a finished stretch. */
  account(elapsed: number, retired: number, branchCycles: number, dataHits: number): void {
    const { id, counts, progress } = this;
    progress.clock += elapsed + this.stalled;
    this.timing.account(elapsed, retired, branchCycles);
    counts.instructions[id] += retired;
    counts.hits[id] += dataHits;
    if (retired > 0) {
      counts.fetchHits[id] += progress.fetchMissed ? retired - 1 : retired;
      progress.fetchMissed = false;
    }
    progress.fetchMissed ||= this.hasMissedFetch;
    this.hasMissedFetch = false;
    this.elapsed = this.retired = this.stalled = 0;
  }

  /** Asks for the ordering point. If that is refused, the instruction must give up, and starts again later. */
  order(time = this.progress.clock + this.elapsed): boolean {
    this.yield();
    this.isOrdering ||= this.environment.scheduler.claim(time);
    return this.isOrdering;
  }

  yield(): void {
    this.isYielding = this.isBreaking = true;
  }

  stall(cause: StallCause, cycles: number): void {
    if (cycles <= 0) return;
    this.environment.hooks.stalled?.(this.id, cause, this.now(), cycles);
    this.timing.charge(cause, cycles);
    this.stalled += cycles;
    this.yield();
  }

  suspend(status: CoreStatus): void {
    if (status === 'dead') this.progress.diedAs = this.seenStatus;
    if (status !== 'asleep' || !this.progress.isReplaying) this.progress.status = status;
    if (status === 'blocked' || status === 'dead')
      this.environment.hooks.stalled?.(this.id, 'data', this.now(), Infinity);
    this.yield();
  }

  /** Stops it after the current instruction, until the same `party`, a bit, lets it go. */
  hold(party: number): void {
    this.progress.holds |= party;
    this.yield();
    this.environment.scheduler.reconsider(this.id);
  }

  /** Between turns: neither an instruction nor a buffered store goes ahead before `time`. */
  release(party: number, time: number): void {
    this.waitUntil(this.progress.status === 'running' ? 'scheme' : this.waitingCause, time);
    this.data.stores?.pauseUntil(time);
    this.progress.holds &= ~party;
    this.environment.scheduler.reconsider(this.id);
  }

  wait(): void {
    this.hold(WAITING);
  }

  /** Outside its own turn. Unlike `release`, it leaves the instructions in the window as they are. */
  resume(time: number): void {
    const { progress } = this;
    if (!this.isWaiting) return;
    progress.holds &= ~WAITING;
    const cycles = Math.max(time, this.environment.scheduler.clock.now) - progress.clock;
    if (cycles > 0 && progress.status === 'running') {
      this.timing.charge('scheme', cycles);
      progress.clock += cycles;
      this.timing.account(0, 0, 0);
    } else if (cycles > 0) this.waitUntil(this.waitingCause, progress.clock + cycles);
    this.announce();
  }

  /** It may be ready sooner than it was. The running core then has a rival, so its turn ends with its quantum. */
  announce(): void {
    const { scheduler, cores } = this.environment;
    scheduler.reconsider(this.id);
    if (scheduler.current < 0) return;
    const running = cores[scheduler.current];
    const end = scheduler.gridBelow(running.now()) + scheduler.quantum;
    running.isBreaking ||= running.limit > end || running === this;
    running.limit = Math.min(running.limit, end);
  }

  setStatus(status: CoreStatus): void {
    const { progress, environment } = this;
    if (progress.status === 'dead' || progress.status === status) return;
    if (progress.status === 'blocked' && status === 'running') return;
    this.waitUntil(this.waitingCause, environment.scheduler.clock.now);
    progress.status = status;
    environment.scheduler.reconsider(this.id);
  }

  /** Whether all earlier instructions have retired. If not, the instruction gives up, and starts again when they have. */
  awaitRetirement(): boolean {
    const wait = this.timing.drain() - this.now();
    this.stalled += wait;
    return wait === 0;
  }

  /** The same for earlier stores to be in the cache. */
  awaitStores(): boolean {
    const { stores } = this.data;
    return !stores || (stores.isEmpty && stores.freeAt <= this.now()) || this.awaitDrain();
  }

  /** The same for both. */
  serialize(): boolean {
    return this.awaitRetirement() && this.awaitStores();
  }

  /** The instruction gives up until the store buffer's next move. */
  awaitDrain(): false {
    const { stores } = this.data;
    const wait = (stores?.isEmpty ? stores.freeAt : this.drainTime()) - this.now();
    if (wait === Infinity) this.suspend('blocked');
    else {
      this.timing.charge('store', wait);
      this.stalled += wait;
    }
    return false;
  }

  /** Between stretches: finishes the instructions begun, and does nothing more until `time`. */
  waitUntil(cause: StallCause, time: number): void {
    const { progress } = this;
    progress.clock = this.timing.drain();
    if (time > progress.clock) {
      this.timing.charge(cause, time - progress.clock);
      progress.clock = time;
    }
    this.timing.account(0, 0, 0);
  }

  /** What the cycles count as while the core does not run. */
  get waitingCause(): StallCause {
    const { status } = this.progress;
    return status === 'blocked' ? 'data' : status === 'running' && this.isHeld ? 'scheme' : 'idle';
  }

  /** A miss that stayed open is complete, or has been withdrawn. Whatever waited for it tries again. */
  wake(time: number): void {
    const { progress, environment } = this;
    const due = Math.max(time, environment.scheduler.clock.now);
    this.data.stores?.resume(due);
    if (progress.status === 'blocked') {
      this.waitUntil('data', due);
      progress.status = 'running';
    }
    environment.scheduler.reconsider(this.id);
  }

  /** The current instruction traps. Returns false, which is how an instruction says that it did not complete. */
  raise(cause: Cause, value: number): false {
    this.cause = cause;
    this.trapValue = value;
    return false;
  }

  raiseInterrupt(): void {
    const isSoftware = this.pendingInterrupts() & this.hart.csr[Csr.Mie] & Interrupt.Software;
    this.raise(isSoftware ? Cause.SoftwareInterrupt : Cause.TimerInterrupt, 0);
  }

  private instructionTime(): number {
    const { status, clock, holds } = this.progress;
    if (holds !== 0) return Infinity;
    if (status === 'running') return clock;
    return status === 'asleep' ? Math.max(clock, this.nextInterrupt()) : Infinity;
  }

  private drainTime(): number {
    const { stores } = this.data;
    return stores && this.progress.status !== 'dead' && !this.isStopped ? stores.nextTime : Infinity;
  }

  private execute(until: number): void {
    const { progress, probes } = this;
    this.isBreaking = false;
    if (probes.tap?.isStepping) probes.tap.resuming();
    const interruptAt = this.takesInterrupts && !this.supervisor ? this.nextInterrupt() : Infinity;
    if (interruptAt <= progress.clock) this.raiseInterrupt();
    else interpret(this, Math.min(Math.min(until, interruptAt) - progress.clock, LONGEST_STRETCH) | 0);
    if (this.cause !== undefined) this.takeTrap(this.cause);
  }

  private takeTrap(cause: Cause): void {
    const handler = handlerOf(this.hart);
    this.cause = undefined;
    if (this.supervisor && !this.supervisor.traps(cause, this.trapValue)) return;
    this.path?.trapping(cause >= 0);
    if (handler === 0 || (cause >= 0 && handler === this.hart.pc[0])) {
      if (this.order()) this.environment.outside.crash(this, cause, this.trapValue);
      return;
    }
    enterTrap(this.hart, cause, this.trapValue);
    this.path?.trapped();
    this.supervisor?.trapped(cause, this.trapValue);
    if (cause < 0) this.environment.hooks.contact?.(this.id);
    if (this.probes.tap?.isArmed) this.probes.tap.finished();
    this.counts.traps[this.id]++;
    this.waitUntil('issue', this.timing.drain() + 1);
  }
}
