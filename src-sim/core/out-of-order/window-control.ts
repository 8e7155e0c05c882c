import { Field, Use } from '../../isa/decoder.ts';
import { Op, Resource } from '../../isa/operations.ts';
import type { Core } from '../core.ts';
import { DIVERTED } from '../supervisor.ts';
import { capTimes } from './epoch.ts';
import type { Forecast } from './predictor.ts';
import { Queue } from './reorder-buffer.ts';
import { At, type Window } from './window.ts';

const ONE_CYCLE = Op.Addi | (1 << Field.Latency);

/** A supervisor's hold on the timing of an out-of-order core. Registers are numbered as in `Use`. */
export class WindowControl {
  private readonly window: Window;
  private readonly cells: Int32Array;
  private readonly origin: { epoch: number };
  private readonly hitLatency: number;

  constructor(private readonly core: Core) {
    if (!core.window) throw new Error('An in-order core has no window');
    this.window = core.window;
    ({ cells: this.cells, origin: this.origin } = core.window);
    this.hitLatency = core.environment.config.l1d.latency;
  }

  /** Before the run: as many loads, or stores, may be in flight as the window holds. */
  unboundQueue(isWrite: boolean): void {
    this.window.rob.limits[isWrite ? Queue.Store : Queue.Load] = this.core.environment.config.core.rob;
  }

  /** Before the run: it uses no more than this much of its reorder buffer. */
  narrow(entries: number): void {
    const { limits } = this.window.rob;
    limits[Queue.None] = Math.min(limits[Queue.None], entries);
  }

  /** Before the run: it becomes a second context of another core, and competes for that one's issue slots. */
  shareUnitsOf(other: WindowControl): void {
    this.window.units = other.window.units;
  }

  /** When the next instruction enters. */
  get now(): number {
    return this.origin.epoch + this.cells[At.Now];
  }

  /** When the last one did. */
  get enteredAt(): number {
    return this.origin.epoch + this.cells[At.EnteredAt];
  }

  /** When all so far are complete. */
  get completedAt(): number {
    return this.origin.epoch + this.cells[At.Done];
  }

  readyAt(register: number): number {
    return this.origin.epoch + this.cells[register];
  }

  /** Its registers are ready no sooner than another's, from which they were copied. */
  awaitRegistersOf(other: WindowControl): void {
    for (let register = 1; register < At.Now; register++)
      this.cells[register] = Math.max(this.cells[register], other.readyAt(register) - this.origin.epoch);
  }

  /** When the current load or store has its address and a port. */
  issueTime(isWrite: boolean): number {
    const { window } = this;
    const { epoch } = this.origin;
    return epoch + window.units.firstFree(Resource.Memory, (window.accessTime(isWrite) - epoch) | 0);
  }

  /** When the line that the current access has used in the L1 is there. */
  get lineAt(): number {
    return this.window.lineAt;
  }

  /** The current load or store gives its dependents a result at one time, and may retire at another. */
  timeAccess(resultAt: number, retiresAt: number): void {
    const { epoch } = this.origin;
    this.window.givenAt = Math.max(0, resultAt - epoch - this.hitLatency) | 0;
    if (retiresAt > this.completedAt) this.cells[At.Done] = retiresAt - epoch;
  }

  /** Stands in for the predictor at conditional branches. It is not state, so give it as each one issues. */
  foretell(forecast: Forecast): void {
    this.window.forecast = forecast;
  }

  /** Whether the predictor would take a conditional branch. A perfect one has no opinion beforehand. */
  expectsTaken(pc: number): boolean {
    return this.window.predictor?.expectsTaken(pc) ?? false;
  }

  /** As each instruction commits: whether it was a branch or jump that fetch did not follow. */
  takeMisprediction(): boolean {
    const { window } = this;
    const { wasMispredicted } = window;
    window.wasMispredicted = false;
    return wasMispredicted;
  }

  /** Where fetch went after a jump that was mispredicted, or 0 if nowhere. */
  get wrongTarget(): number {
    return this.window.predictor?.wrongTarget ?? 0;
  }

  /** For `issue` to return: the instruction never reaches the window, and fetch takes some cycles to get to `next`. */
  skipTo(next: number, cycles: number): number {
    const { core } = this;
    const { tap } = core.probes;
    if (tap?.isArmed) tap.finished();
    if (cycles > 0) this.window.charge('fetch', cycles);
    core.hart.pc[0] = next;
    return DIVERTED - cycles;
  }

  /** The same for one that is replaced by a simple operation, which waits for one register and writes none. */
  replaceBy(source: number, next: number, isTaken: boolean): number {
    const use = (source << Use.First) | (Resource.Alu << Use.Resource);
    return this.skipTo(next, 0) - this.window.schedule(ONE_CYCLE, use, 0, 0, isTaken);
  }

  /** In its own turn: the core has no thread from here on. */
  park(): void {
    this.core.suspend('unused');
  }

  /** Outside its turn: the same. */
  stop(time: number): void {
    this.discard(time);
    this.core.setStatus('unused');
  }

  /** Outside its turn: what is in flight is given up at `time`. */
  discard(time: number): void {
    const { window, cells } = this;
    this.core.resume(0);
    const end = Math.max(time - this.origin.epoch, cells[At.Now]);
    capTimes(cells, end, 0, At.EnteredAt);
    window.rob.cutShort(end);
    window.stores.cutShort(end);
  }

  /** Outside its turn: it goes on at `pc` from `time`, or from when its window is empty. */
  start(pc: number, time: number): void {
    const { core } = this;
    core.hart.pc[0] = pc;
    core.setStatus('running');
    core.waitUntil('scheme', Math.max(time, core.environment.scheduler.clock.now));
    core.announce();
  }
}
