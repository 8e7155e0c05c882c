import type { Core } from '../core/core.ts';
import type { InstructionObserver } from '../core/probes.ts';
import { isStore, Op } from '../isa/operations.ts';
import { equalData } from '../state/equality.ts';
import type { Machine } from './machine.ts';

/** Cycles between looks. */
export const SPIN_PERIOD = 10_000;
/** A core that is going round a short loop differs in few registers from one look to the next. */
const MOST_CHANGED_REGISTERS = 4;
const LONGEST_LAP = 200;
const LAPS = 3;
/** Following instructions is slow, so after a false start this many looks are skipped, unless a core is stuck. */
const PATIENCE = 20;

interface Lap {
  /** The pc and registers with which it began. */
  start: number[] | null;
  steps: number;
  completed: number;
}

const registersOf = ({ hart }: Core, pc: number): number[] => [pc, ...hart.x, ...hart.floatWords];

/** A class, so that every core's has one shape, and asking it before each stretch stays cheap. */
class LapObserver implements InstructionObserver {
  constructor(
    private readonly watch: SpinWatch,
    private readonly core: Core,
  ) {}

  get isWatching(): boolean {
    return this.watch.isFollowing;
  }

  starting(op: Op, pc: number, address: number): void {
    this.watch.starting(this.core, op, pc, address);
  }

  completed(op: Op, address: number): void {
    this.watch.completed(this.core, op, address);
    // The rest of the stretch need not be probed.
    this.core.isBreaking ||= !this.watch.isFollowing;
  }
}

/**
 * Recognises a deadlock in which some cores spin. When every running core seems to stand still, it follows their
 * instructions. If each comes back to the very same registers, again and again, and none changes memory or reads a
 * clock meanwhile, nothing will ever change. Watching changes no timing.
 */
export class SpinWatch {
  private readonly state: { laps: Lap[] | null; instructions: number; skipping: number };
  /** Each core's, at the last look. */
  private readonly registers: Int32Array;
  /** The bytes that the current store is about to replace. */
  private replaced: string | undefined;

  constructor(private readonly machine: Machine) {
    this.state = machine.state.data<SpinWatch['state']>('spin watch', {
      laps: null,
      instructions: 0,
      skipping: 0,
    });
    this.registers = machine.state.numbers('spin watch registers', new Int32Array(32 * machine.cores.length));
    for (const core of machine.cores) core.probes.observers.push(new LapObserver(this, core));
  }

  get isFollowing(): boolean {
    return this.state.laps !== null;
  }

  /** Call at each multiple of the period, or skip those before which no core has run. Returns whether all is stuck. */
  look(): boolean {
    const { machine, state } = this;
    if (machine.instructions === state.instructions) return false;
    state.instructions = machine.instructions;
    const isStuck = ({ progress }: Core): boolean =>
      progress.status === 'blocked' || progress.status === 'dead';
    if (state.skipping > 0 && --state.skipping > 0 && !machine.cores.some(isStuck)) return false;
    const running = machine.cores.filter(({ progress }) => progress.status === 'running');
    const isQuiet =
      running.length > 0 &&
      !machine.scheduler.events.mayWake &&
      !machine.recovery.isBusy &&
      machine.cores.every((core) => this.cannotWake(core));
    const { laps } = state;
    if (isQuiet && laps && running.every(({ id }) => laps[id].completed >= LAPS)) return true;
    const looksStill = running.map((core) => this.looksStill(core)).every(Boolean);
    state.laps =
      isQuiet && looksStill
        ? (laps ?? machine.cores.map(() => ({ start: null, steps: 0, completed: 0 })))
        : null;
    return false;
  }

  /** Something has changed, so the laps so far prove nothing. */
  forget(): void {
    if (this.state.laps) this.state.skipping = PATIENCE;
    this.state.laps = null;
  }

  private cannotWake(core: Core): boolean {
    const { status } = core.progress;
    if (core.isHeld || (status !== 'dead' && (core.data.stores?.nextTime ?? Infinity) < Infinity))
      return false;
    if (status === 'running') return !core.takesInterrupts || core.nextInterrupt() === Infinity;
    return core.readyTime() === Infinity;
  }

  private looksStill({ id, hart }: Core): boolean {
    let changed = 0;
    for (let register = 0; register < 32; register++)
      if (this.registers[32 * id + register] !== hart.x[register]) changed++;
    this.registers.set(hart.x, 32 * id);
    return changed <= MOST_CHANGED_REGISTERS;
  }

  starting(core: Core, op: Op, pc: number, address: number): void {
    const lap = this.state.laps?.[core.id];
    if (!lap) return;
    const isAccess = op >= Op.Lb && op <= Op.AmoMaxu;
    if ((op > Op.Fence && op < Op.Fadd) || (isAccess && !this.machine.map.contains(address)))
      return this.forget();
    if (isStore(op))
      this.replaced = core.data.stores?.isEmpty === false ? undefined : this.bytesAt(core, address);
    if (!lap.start) lap.start = registersOf(core, pc);
    else if (lap.steps > 0 && lap.start[0] === pc && equalData(lap.start, registersOf(core, pc))) {
      lap.steps = 0;
      lap.completed++;
    }
  }

  completed(core: Core, op: Op, address: number): void {
    const lap = this.state.laps?.[core.id];
    if (!lap) return;
    const isAtomicChange = op > Op.Lr && op <= Op.AmoMaxu && core.hasChangedMemory;
    const isBuffered = core.data.stores?.isEmpty === false || core.supervisor !== undefined;
    const isChange =
      isStore(op) &&
      (isBuffered || this.replaced === undefined || this.replaced !== this.bytesAt(core, address));
    if (isAtomicChange || isChange || ++lap.steps > LONGEST_LAP) this.forget();
  }

  private bytesAt({ data: { cache } }: Core, address: number): string | undefined {
    const slot = cache.find(address);
    return slot < 0 ? undefined : cache.data.copyOf(slot).join();
  }
}
