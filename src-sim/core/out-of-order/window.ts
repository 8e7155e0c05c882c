import { statistic } from '../../declarations/statistics.ts';
import { Decoded, Field, Use } from '../../isa/decoder.ts';
import { isLoad, isStore, Op, Resource } from '../../isa/operations.ts';
import type { Cache } from '../../memory/cache.ts';
import type { Core } from '../core.ts';
import type { StallCause } from '../statistics.ts';
import type { Timing } from '../timing.ts';
import { Prediction, Predictor } from './predictor.ts';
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

const [UNITS, BRANCH, DATA] = (['units', 'branch', 'data'] as const).map((cause) => CAUSES.indexOf(cause));

/** What the data port has said about the current instruction's slot. */
const enum Slot {
  /** Nothing, so it took a shortcut. */
  Shortcut = -2,
  None = -1,
}

/**
 * The out-of-order core. Instructions take effect in program order, as they enter the window; the core's clock is the
 * cycle at which the next one enters. `schedule` works out when each would start and complete, and the reorder buffer
 * retires it later. Wrong paths cost their time and touch nothing.
 */
export class Window implements Timing {
  /**
   * `entered` instructions have entered in cycle `enteredAt`, and all so far are complete by `doneAt`.
   * `cause` is what has held up the front end since the last one.
   */
  private readonly state: { enteredAt: number; entered: number; doneAt: number; cause: number };
  private readonly readyAt: Float64Array;
  private readonly rob: ReorderBuffer;
  private readonly units: FunctionalUnits;
  private readonly stores: StoreQueue;
  private readonly predictor: Predictor | undefined;
  private readonly cache: Cache;
  private readonly entries: Int32Array;
  private readonly uses: Int32Array;
  private readonly config;
  private readonly counts;
  // These describe the current instruction, and mean nothing between stretches.
  private slot: number = Slot.Shortcut;
  /** The window was drained for it, and it waits for its own misses. */
  private isAlone = false;
  private isForwarded = false;
  private lineAt = 0;

  constructor(private readonly core: Core) {
    const { state, statistics, config, decoded } = core.environment;
    this.config = config.core;
    this.cache = core.data.cache;
    this.entries = decoded.entries;
    this.uses = decoded.uses;
    this.state = state.data(`window ${core.id}`, { enteredAt: 0, entered: 0, doneAt: 0, cause: UNITS });
    this.readyAt = state.numbers(`register times ${core.id}`, new Float64Array(64));
    this.rob = new ReorderBuffer(core);
    this.units = new FunctionalUnits(core);
    this.stores = new StoreQueue(state, core.id);
    this.predictor = config.predictor.kind === 'perfect' ? undefined : new Predictor(core);
    this.counts = statistics.declare(WINDOW_STATISTICS);
  }

  get booked(): number {
    return this.rob.state.retiredAt;
  }

  /**
   * Times the instruction that has just taken effect, `elapsed` cycles into the stretch, and returns the cycles until
   * the next can enter. `after` is the address that follows it, and `next` the one that comes next.
   */
  schedule(
    at: number,
    elapsed: number,
    address: number,
    pc: number,
    after: number,
    next: number,
    isTaken: boolean,
  ): number {
    const { state, readyAt, rob } = this;
    const fields = this.entries[at + Decoded.Fields];
    const use = this.uses[at >> 2];
    const op: Op = fields & Field.OpMask;
    const start = this.core.stretchStart() + elapsed;
    const resource: Resource = use >> Use.Resource;
    const queue =
      resource !== Resource.Memory
        ? Queue.None
        : isLoad(op)
          ? Queue.Load
          : isStore(op)
            ? Queue.Store
            : Queue.None;
    if (queue !== Queue.None) rob.makeRoom(queue);
    const enteredAt = Math.max(start, rob.state.retiredAt);
    const first = Math.max(enteredAt, readyAt[use & Use.RegisterMask]);
    const others = Math.max(
      readyAt[(use >> Use.Second) & Use.RegisterMask],
      readyAt[(use >> Use.Third) & Use.RegisterMask],
    );
    const ready = queue === Queue.Store ? first : Math.max(first, others);
    const issuedAt = this.units.book(resource, ready);
    let doneAt = queue === Queue.None ? issuedAt : this.access(op, address, issuedAt, others);
    const back = queue !== Queue.None && doneAt > Math.max(issuedAt, others) ? DATA : UNITS;
    doneAt += fields >>> Field.Latency;
    readyAt[(use >> Use.Destination) & Use.RegisterMask] = doneAt;
    readyAt[0] = 0;
    if (doneAt > state.doneAt) state.doneAt = doneAt;
    rob.push(enteredAt, doneAt, queue | (state.cause << Note.Front) | (back << Note.Back));

    state.cause = UNITS;
    state.entered = enteredAt === state.enteredAt ? state.entered + 1 : 1;
    state.enteredAt = enteredAt;
    let nextAt = isTaken || state.entered >= this.config.width ? enteredAt + 1 : enteredAt;
    if (op >= Op.Jal && op <= Op.Bgeu) {
      const prediction = this.predictor
        ? this.predictor.resolve(fields, pc, after, next, isTaken)
        : Prediction.Right;
      this.counts.branches[this.core.id]++;
      if (prediction !== Prediction.Right) nextAt = this.redirect(prediction, nextAt, doneAt);
    }
    this.account();
    return (Math.max(nextAt, rob.state.retiredAt) - start) | 0;
  }

  charge(cause: StallCause, cycles: number): void {
    if (this.rob.state.count > 0) this.state.cause = CAUSES.indexOf(cause);
    else this.rob.idleUntil(this.core.now() + cycles, CAUSES.indexOf(cause));
  }

  account(): void {
    this.slot = Slot.Shortcut;
    this.isAlone = this.isForwarded = false;
    this.lineAt = 0;
  }

  drain(): number {
    this.rob.drain();
    this.rob.idleUntil(this.core.now(), this.state.cause);
    this.isAlone = true;
    return this.booked;
  }

  accessTime(isWrite: boolean): number {
    if (this.isAlone) return this.core.now();
    this.rob.makeRoom(isWrite ? Queue.Store : Queue.Load);
    return Math.max(this.core.now(), this.booked, this.operandAt(Use.First));
  }

  accessed(slot: number): void {
    const { core, cache } = this;
    this.slot = slot;
    if (slot < 0) return;
    this.lineAt = Math.max(this.lineAt, cache.readyAt[slot]);
    if (this.isAlone) core.stall('data', this.lineAt - core.now());
  }

  forwarded(): void {
    this.isForwarded = true;
  }

  commitTime(): number {
    const ready = Math.max(this.accessTime(true), this.operandAt(Use.Second));
    return Math.max(this.state.doneAt, ready + this.core.environment.config.l1d.latency);
  }

  private operandAt(operand: Use): number {
    return this.readyAt[(this.uses[this.core.entry >> 2] >> operand) & Use.RegisterMask];
  }

  /** The cycle from which a load or store that issued has all that it needs. A store retires only into a line that it owns. */
  private access(op: Op, address: number, issuedAt: number, dataAt: number): number {
    const { cache, stores } = this;
    const slot = this.slot === Slot.Shortcut ? cache.shortcutSlot(address) : this.slot;
    const lineAt = Math.max(issuedAt, this.lineAt, slot < 0 ? 0 : cache.readyAt[slot]);
    if (op <= Op.Fld) {
      const forwardedAt = stores.forwardedAt(address, issuedAt);
      if (forwardedAt >= 0 || this.isForwarded) this.core.data.noteForwarding();
      return forwardedAt >= 0 ? forwardedAt : lineAt;
    }
    const time = Math.max(lineAt, dataAt);
    const leavesAt = Math.max(time + 1, this.state.doneAt);
    stores.add(address, Math.max(issuedAt, dataAt), leavesAt);
    if (op === Op.Fsd) stores.add(address + 4, Math.max(issuedAt, dataAt), leavesAt);
    if (slot >= 0 && leavesAt > cache.settledAt[slot]) cache.settledAt[slot] = leavesAt;
    return time;
  }

  private redirect(prediction: Prediction, nextAt: number, resolvedAt: number): number {
    const isWrong = prediction === Prediction.Wrong;
    (isWrong ? this.counts.mispredictions : this.counts.lateTargets)[this.core.id]++;
    this.state.cause = BRANCH;
    return isWrong ? resolvedAt + this.config.mispredictPenalty : nextAt + this.config.branchPenalty;
  }
}
