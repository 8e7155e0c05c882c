import { statistic } from '../../declarations/statistics.ts';
import { Field, Use } from '../../isa/decoder.ts';
import { Op, Resource } from '../../isa/operations.ts';
import type { Cache } from '../../memory/cache.ts';
import type { Core } from '../core.ts';
import type { StallCause } from '../statistics.ts';
import type { Timing } from '../timing.ts';
import { Epoch, shiftTimes } from './epoch.ts';
import { Forecast, Prediction, Predictor } from './predictor.ts';
import { CAUSES, Note, Queue, ReorderBuffer } from './reorder-buffer.ts';
import { StoreQueue } from './store-queue.ts';
import { FunctionalUnits } from './units.ts';

export const WINDOW_STATISTICS = {
  branches: statistic('branches', 'Branches', 'branches', 'Branches and jumps of an out-of-order core.'),
  mispredictions: statistic(
    'branches.mispredicted',
    'Mispredictions',
    'branches',
    'Those with the wrong direction, or the wrong indirect target.',
  ),
  lateTargets: statistic(
    'branches.lateTargets',
    'BTB misses',
    'branches',
    'Direct ones, rightly taken, whose target the BTB lacked.',
  ),
};

const [UNITS, BRANCH, DATA, SCHEME] = (['units', 'branch', 'data', 'scheme'] as const).map((cause) =>
  CAUSES.indexOf(cause),
);

/** What the data port has said about the current instruction's slot. */
const enum Slot {
  /** Nothing, so it took a shortcut. */
  Shortcut = -2,
  None = -1,
}

/** Places in the window's one array. First comes the cycle at which each register is ready; up to `Entered` all are times. */
export const enum At {
  /** The core's clock. */
  Now = 64,
  /** When all instructions so far are complete. */
  Done,
  /** The last cycle in which some entered, and how many did. */
  EnteredAt,
  Entered,
  /** What has held up the front end since then. */
  Cause,
  Size,
}

/**
 * The out-of-order core. Instructions take effect in program order, as they enter the window; the core's clock is the
 * cycle at which the next one enters. `schedule` works out when each would start and complete, and the reorder buffer
 * retires it later. Wrong paths cost their time and touch nothing.
 */
export class Window implements Timing {
  /** A scheme supplies its branch outcomes. */
  isGuided = false;
  // A `WindowControl` works on the public parts from here on.
  readonly cells: Int32Array;
  readonly origin: { epoch: number };
  readonly rob: ReorderBuffer;
  units: FunctionalUnits;
  readonly stores: StoreQueue;
  readonly predictor: Predictor | undefined;
  private readonly cache: Cache;
  private readonly width: number;
  private readonly counts;
  // These describe the current instruction, and mean nothing between stretches.
  forecast = Forecast.None;
  wasMispredicted = false;
  /** If not negative, a scheme has timed the access, and this is what `access` gives. */
  givenAt = -1;
  lineAt = 0;
  private slot: number = Slot.Shortcut;
  private isForwarded = false;
  private lastServedAt = 0;
  /** The window was drained for it, and it waits for its own misses. */
  private isAlone = false;

  constructor(private readonly core: Core) {
    const { state, statistics, config } = core.environment;
    this.width = config.core.width;
    this.cache = core.data.cache;
    this.cells = state.numbers(`window ${core.id}`, new Int32Array(At.Size));
    this.cells[At.Cause] = UNITS;
    this.origin = state.data(`epoch ${core.id}`, { epoch: 0 });
    this.rob = new ReorderBuffer(core);
    this.units = new FunctionalUnits(core);
    this.stores = new StoreQueue(state, core.id);
    this.predictor = config.predictor.kind === 'perfect' ? undefined : new Predictor(core);
    this.counts = statistics.declare(WINDOW_STATISTICS);
  }

  get booked(): number {
    return this.origin.epoch + this.rob.retiredAt;
  }

  /** When all instructions so far are complete. */
  get completedAt(): number {
    return this.origin.epoch + this.cells[At.Done];
  }

  /** When the access that was just scheduled had its line. */
  get servedAt(): number {
    return this.origin.epoch + this.lastServedAt;
  }

  /** Holds up retirement behind all instructions so far. Returns the cycles by which that delays the next one. */
  pause(cycles: number): number {
    const { cells } = this;
    const now = cells[At.Now];
    cells[At.Done] = Math.max(cells[At.Done], now) + cycles;
    const roomAt = this.rob.push(now, cells[At.Done], (SCHEME << Note.Front) | (SCHEME << Note.Back));
    return (cells[At.Now] = Math.max(now, roomAt)) - now;
  }

  /**
   * Times the instruction that has just taken effect, and returns the cycles until the next can enter. `fields` and
   * `use` are from its decoded entry, and `address` is what it accessed or, if it was taken, where it went.
   */
  schedule(fields: number, use: number, pc: number, address: number, isTaken: boolean): number {
    const { cells, rob, units } = this;
    const op: Op = fields & Field.OpMask;
    const resource: Resource = use >> Use.Resource;
    const queue = resource !== Resource.Memory ? Queue.None : op <= Op.Fld ? Queue.Load : Queue.Store;
    const now = cells[At.Now];
    const enteredAt = queue === Queue.None ? now : Math.max(now, rob.makeRoom(queue));
    const first = Math.max(enteredAt, cells[use & Use.RegisterMask]);
    const others = Math.max(
      cells[(use >> Use.Second) & Use.RegisterMask],
      cells[(use >> Use.Third) & Use.RegisterMask],
    );
    const ready = queue === Queue.Store ? first : Math.max(first, others);
    const issuedAt = units.isPipelined(resource)
      ? units.issue(resource, ready)
      : units.occupy(resource, ready, this.origin.epoch) | 0;
    const servedAt = queue === Queue.None ? issuedAt : this.access(op, address, issuedAt, others) | 0;
    const doneAt = (servedAt + (fields >>> Field.Latency)) | 0;
    const back = servedAt > issuedAt && servedAt > others ? DATA : UNITS;
    cells[(use >> Use.Destination) & Use.RegisterMask] = doneAt;
    cells[0] = 0;
    if (doneAt > cells[At.Done]) cells[At.Done] = doneAt;

    const notes = queue | (cells[At.Cause] << Note.Front) | (back << Note.Back);
    const entered = enteredAt === cells[At.EnteredAt] ? (cells[At.Entered] + 1) | 0 : 1;
    cells[At.Cause] = UNITS;
    cells[At.Entered] = entered;
    cells[At.EnteredAt] = enteredAt;
    const roomAt = rob.push(enteredAt, cells[At.Done], notes);
    let nextAt = isTaken || entered >= this.width ? (enteredAt + 1) | 0 : enteredAt;
    if (op >= Op.Jal && op <= Op.Bgeu)
      nextAt = this.predict(fields, pc, address, isTaken, nextAt, doneAt) | 0;
    return ((this.cells[At.Now] = Math.max(nextAt, roomAt)) - now) | 0;
  }

  /** The same for an operation whose result may be used `delay` cycles before it can retire. */
  scheduleChecked(fields: number, use: number, pc: number, delay: number): number {
    const cycles = this.schedule((fields + (delay << Field.Latency)) | 0, use, pc, 0, false);
    const destination = (use >> Use.Destination) & Use.RegisterMask;
    if (destination !== 0) this.cells[destination] -= delay;
    return cycles;
  }

  slowDown(resource: Resource, interval: number): void {
    this.units.slowDown(resource, interval);
  }

  charge(cause: StallCause, cycles: number): void {
    const { cells, rob } = this;
    if (!rob.isEmpty && cells[At.Now] + cycles - rob.retiredAt < Epoch.Span) {
      cells[At.Cause] = CAUSES.indexOf(cause);
      cells[At.Now] += cycles;
    } else this.emptyUntil(this.clock + cycles, CAUSES.indexOf(cause));
  }

  account(): void {
    this.endAccess();
    this.rob.account();
    this.keepInReach(this.clock);
  }

  drain(): number {
    this.emptyUntil(this.clock, this.cells[At.Cause]);
    this.isAlone = true;
    this.cells[At.Now] = this.rob.retiredAt;
    return this.booked;
  }

  accessTime(isWrite: boolean): number {
    if (this.isAlone) return this.clock;
    const roomAt = this.rob.makeRoom(isWrite ? Queue.Store : Queue.Load);
    return this.origin.epoch + Math.max(this.cells[At.Now], roomAt, this.operandAt(Use.First));
  }

  accessed(slot: number): void {
    this.slot = slot;
    if (slot < 0) return;
    this.lineAt = Math.max(this.lineAt, this.cache.readyAt[slot]);
    if (this.isAlone) this.core.stall('data', this.lineAt - this.clock);
  }

  served(time: number): void {
    this.slot = Slot.None;
    this.lineAt = Math.max(this.lineAt, time);
    if (this.isAlone) this.core.stall('data', this.lineAt - this.clock);
  }

  forwarded(): void {
    this.isForwarded = true;
  }

  commitTime(): number {
    const { epoch } = this.origin;
    const ready = Math.max(this.accessTime(true), epoch + this.operandAt(Use.Second));
    return Math.max(epoch + this.cells[At.Done], ready + this.core.environment.config.l1d.latency);
  }

  private get clock(): number {
    return this.origin.epoch + this.cells[At.Now];
  }

  private operandAt(operand: Use): number {
    const { entry, environment } = this.core;
    return this.cells[(environment.decoded.uses[entry >> 2] >> operand) & Use.RegisterMask];
  }

  /** Retires everything, and moves the clock to `time`. */
  private emptyUntil(time: number, cause: number): void {
    this.rob.drain();
    const cycles = time - this.booked;
    this.keepInReach(time);
    this.rob.idle(cause, cycles, (this.cells[At.Now] = time - this.origin.epoch));
  }

  private keepInReach(time: number): void {
    const age = time - this.origin.epoch;
    if (age < 3 * Epoch.Span) return;
    const by = Math.floor((age - 2 * Epoch.Span) / Epoch.Span) * Epoch.Span;
    this.origin.epoch += by;
    shiftTimes(this.cells, by, 0, At.Entered);
    for (const part of [this.rob, this.units, this.stores]) part.shift(by);
  }

  /** The cycle from which a load or store that issued has all that it needs. A store retires only into a line that it owns. */
  private access(op: Op, address: number, issuedAt: number, dataAt: number): number {
    const { cache, stores, isForwarded, givenAt } = this;
    const { epoch } = this.origin;
    const slot = this.slot === Slot.Shortcut && op < Op.Lr ? cache.shortcutSlot(address) : this.slot;
    const arrival = (this.slot === Slot.Shortcut && slot >= 0 ? cache.readyAt[slot] : this.lineAt) - epoch;
    const lineAt = arrival > issuedAt ? arrival | 0 : issuedAt;
    this.endAccess();
    this.lastServedAt = lineAt;
    if (givenAt >= 0) return givenAt;
    if (op <= Op.Fld) {
      const forwardedAt = stores.forwardedAt(address, issuedAt);
      if (forwardedAt >= 0 || isForwarded) this.core.data.noteForwarding();
      return forwardedAt >= 0 ? forwardedAt : lineAt;
    }
    const time = Math.max(lineAt, dataAt);
    const leavesAt = Math.max(time + 1, this.cells[At.Done]);
    stores.add(address, Math.max(issuedAt, dataAt), leavesAt);
    if (op === Op.Fsd) stores.add((address + 4) | 0, Math.max(issuedAt, dataAt), leavesAt);
    if (slot >= 0 && epoch + leavesAt > cache.settledAt[slot]) cache.settledAt[slot] = epoch + leavesAt;
    return time;
  }

  private endAccess(): void {
    this.slot = Slot.Shortcut;
    this.lineAt = 0;
    this.givenAt = -1;
    this.isAlone = this.isForwarded = false;
  }

  /** Returns when the instruction after a branch enters. */
  private predict(
    fields: number,
    pc: number,
    target: number,
    isTaken: boolean,
    nextAt: number,
    resolvedAt: number,
  ): number {
    const { id, environment } = this.core;
    const prediction =
      this.predictor && !this.isGuided
        ? this.predictor.resolve(fields, pc, target, isTaken, this.forecast)
        : Prediction.Right;
    this.counts.branches[id]++;
    if (prediction === Prediction.Right) return nextAt;
    const { mispredictPenalty, branchPenalty } = environment.config.core;
    const isWrong = prediction === Prediction.Wrong;
    (isWrong ? this.counts.mispredictions : this.counts.lateTargets)[id]++;
    this.cells[At.Cause] = BRANCH;
    this.wasMispredicted = isWrong;
    return isWrong ? resolvedAt + mispredictPenalty : nextAt + branchPenalty;
  }
}
