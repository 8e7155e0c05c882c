import type { Counters } from '../declarations/statistics.ts';
import type { CsrContext } from '../isa/csr.ts';
import { FloatUnit } from '../isa/float-unit.ts';
import { Csr, Hart, Mstatus } from '../isa/hart.ts';
import { Cause, enterTrap, handlerOf, Interrupt } from '../isa/traps.ts';
import type { Runnable } from '../machine/scheduler.ts';
import { DataPort } from './data-port.ts';
import type { Environment } from './environment.ts';
import { FetchPort } from './fetch-port.ts';
import { interpret } from './interpreter.ts';
import { Probes } from './probes.ts';
import { CORE_STATISTICS, CYCLE_STATISTICS, type StallCause } from './statistics.ts';

export type CoreStatus =
  | 'running'
  /** In `wfi`. */
  | 'asleep'
  /** Waiting for a reply to a miss that nobody has sent. */
  | 'blocked'
  /** In `j .` with interrupts off. */
  | 'halted'
  /** The program never started on it. */
  | 'unused';

interface Progress {
  status: CoreStatus;
  /** The cycle at which the next instruction starts. */
  clock: number;
  /** `onBreak` is called before the first instruction that starts at or after this cycle. */
  breakAt: number;
  /** The last fetch missed, so the next instruction to retire is not a hit. */
  fetchMissed: boolean;
}

/** Keeps the interpreter's cycle counts small integers. */
const LONGEST_STRETCH = 1 << 24;

/** One core: a hart, its ports to the caches, and its clock. */
export class Core implements Runnable, CsrContext {
  readonly hart: Hart;
  readonly floats: FloatUnit;
  readonly data: DataPort;
  readonly fetcher: FetchPort;
  readonly probes: Probes;
  readonly progress: Progress;
  readonly cycles: Counters<typeof CYCLE_STATISTICS>;
  readonly counts: Counters<typeof CORE_STATISTICS>;
  /** Lets state be changed at an exact cycle of this core without ending its turn, which would change the timing. */
  onBreak: () => void = () => undefined;

  // The rest describes the stretch of instructions being interpreted, and means nothing between turns.
  /** Cycles and instructions of the stretch before the current instruction. */
  elapsed = 0;
  retired = 0;
  /** The turn ends after the current instruction. */
  isYielding = false;
  /** The current instruction holds the ordering point. */
  isOrdering = false;
  /** Where an instruction executed outside the interpreter's loop leaves its rd value and next pc. */
  result = 0;
  nextPc = 0;
  private stalled = 0;
  private cause: Cause | undefined = undefined;
  private trapValue = 0;

  constructor(
    readonly environment: Environment,
    readonly id: number,
  ) {
    const { state, statistics } = environment;
    this.hart = new Hart(state, id, id);
    this.progress = state.data<Progress>(`core ${id}`, {
      status: 'unused',
      clock: 0,
      breakAt: Infinity,
      fetchMissed: false,
    });
    this.cycles = statistics.declare(CYCLE_STATISTICS);
    this.counts = statistics.declare(CORE_STATISTICS);
    this.floats = new FloatUnit(this.hart);
    this.data = new DataPort(this);
    this.fetcher = new FetchPort(this);
    this.probes = new Probes(this);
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

  readyTime(): number {
    const { status, clock } = this.progress;
    if (status === 'running') return clock;
    return status === 'asleep' ? Math.max(clock, this.nextInterrupt()) : Infinity;
  }

  run(start: number, limit: number): void {
    const { progress } = this;
    this.cycles.idle[this.id] += start - progress.clock;
    progress.clock = start;
    progress.status = 'running';
    this.isYielding = this.isOrdering = false;
    while (!this.isYielding && progress.clock < limit) {
      if (progress.clock >= progress.breakAt) this.onBreak();
      const interruptAt = this.hart.csr[Csr.Mstatus] & Mstatus.Mie ? this.nextInterrupt() : Infinity;
      if (interruptAt <= progress.clock) {
        const isSoftware = this.pendingInterrupts() & this.hart.csr[Csr.Mie] & Interrupt.Software;
        this.raise(isSoftware ? Cause.SoftwareInterrupt : Cause.TimerInterrupt, 0);
      } else {
        const end = Math.min(limit, progress.breakAt, interruptAt);
        interpret(this, Math.min(end - progress.clock, LONGEST_STRETCH) | 0);
      }
      if (this.cause !== undefined) this.takeTrap(this.cause);
    }
  }

  /** Books a finished stretch. */
  account(elapsed: number, retired: number, branchCycles: number, dataHits: number): void {
    const { id, cycles, counts, progress } = this;
    progress.clock += elapsed + this.stalled;
    cycles.issue[id] += retired;
    cycles.branch[id] += branchCycles;
    cycles.units[id] += elapsed - retired - branchCycles;
    counts.instructions[id] += retired;
    counts.hits[id] += dataHits;
    if (retired > 0) {
      counts.fetchHits[id] += progress.fetchMissed ? retired - 1 : retired;
      progress.fetchMissed = false;
    }
    this.elapsed = this.retired = this.stalled = 0;
  }

  /** Asks for the ordering point. If that is refused, the instruction must give up, and starts again later. */
  order(): boolean {
    this.isYielding = true;
    this.isOrdering ||= this.environment.scheduler.claim(this.progress.clock + this.elapsed);
    return this.isOrdering;
  }

  stall(cause: StallCause, cycles: number): void {
    if (cycles <= 0) return;
    this.cycles[cause][this.id] += cycles;
    this.stalled += cycles;
    this.isYielding = true;
  }

  suspend(status: CoreStatus): void {
    this.progress.status = status;
    this.isYielding = true;
  }

  /** The current instruction traps. Returns false, which is how an instruction says that it did not complete. */
  raise(cause: Cause, value: number): false {
    this.cause = cause;
    this.trapValue = value;
    return false;
  }

  private nextInterrupt(): number {
    return this.environment.clint.dueAt(this.hart.id, this.hart.csr[Csr.Mie]);
  }

  private takeTrap(cause: Cause): void {
    const handler = handlerOf(this.hart);
    this.cause = undefined;
    if (handler === 0 || (cause >= 0 && handler === this.hart.pc[0])) {
      if (this.order()) this.environment.outside.crash(this, cause, this.trapValue);
      return;
    }
    enterTrap(this.hart, cause, this.trapValue);
    this.counts.traps[this.id]++;
    this.cycles.issue[this.id]++;
    this.progress.clock++;
  }
}
