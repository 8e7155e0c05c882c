import { ordersStoreWithLoad } from '../../core/system.ts';
import { isStore, Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { Checkpoints } from '../redundancy/checkpoints.ts';
import { storedLow } from '../redundancy/fingerprint.ts';
import { Replica } from '../redundancy/replica.ts';
import type { Pair } from './pair.ts';
import { ReadMarks } from './read-marks.ts';
import { Route } from './route.ts';
import { StoreFifo } from './store-fifo.ts';

interface Intervals {
  /** Serial numbers: of the oldest that is not committed, of the first that is not closed, and of the first that is not open. */
  oldest: number;
  closed: number;
  next: number;
  /** Of the open one: its instructions, the most that it may have, its stores, and its hash so far. */
  length: number;
  limit: number;
  stores: number;
  crc: number;
  /** The youngest with an atomic, or with a fence that later loads have passed. */
  fenced: number;
  /** No store has come since the last fence. */
  isAfterFence: boolean;
  /** Its next load or atomic is a synchronizing request. */
  isStepping: boolean;
  isReserving: boolean;
  /** The youngest with a synchronizing request. No read passes it, because a violation could then undo it again and again. */
  stepped: number;
  nextPc: number;
  completedAt: number;
  /** It starts nothing before this cycle. */
  notBefore: number;
}

const enum Closing {
  Time,
  Stores,
  IsMeeting,
  Size,
}

const FINGERPRINT_BITS = 16;
export const isAtomic = (op: Op): boolean => op >= Op.Lr && op <= Op.AmoMaxu;
export const isRead = (op: Op): boolean => (op >= Op.Lb && op <= Op.Fld) || isAtomic(op);

/** A vocal or mute core. It retires into checkpointed intervals, whose boundaries depend only on its instructions. */
export class IntervalCore extends Replica {
  readonly state: Intervals;
  readonly fifo: StoreFifo;
  readonly checkpoints: Checkpoints;
  readonly marks: ReadMarks;
  private readonly fingerprints: DenseArray;
  private readonly closings: Float64Array;
  /** Of the current atomic, which may overwrite it with its result. */
  private operand = 0;

  constructor(
    ports: Ports,
    core: number,
    readonly team: Pair,
  ) {
    super(ports, core);
    const { slots, interval, settings } = team.rules;
    this.state = ports.state.data<Intervals>(`redac intervals ${core}`, {
      ...{
        oldest: 0,
        closed: 0,
        next: 0,
        length: 0,
        limit: interval,
        stores: 0,
        crc: 0,
        fenced: -1,
        stepped: -1,
      },
      ...{
        isAfterFence: false,
        isStepping: false,
        isReserving: false,
        nextPc: 0,
        completedAt: 0,
        notBefore: 0,
      },
    });
    this.fifo = new StoreFifo(ports, core, settings.storeFifo);
    this.checkpoints = new Checkpoints(ports, this, slots);
    this.marks = new ReadMarks(ports, core, team.rules.marksNote, slots);
    const help = 'The fingerprint of each pending interval.';
    this.fingerprints = ports.state.array({
      name: 'redac.fingerprints',
      help,
      core,
      entries: slots,
      width: FINGERPRINT_BITS,
    });
    this.closings = ports.state.numbers(`redac closings ${core}`, new Float64Array(slots * Closing.Size));
    this.pipeline.memory.routeThrough(new Route(ports, this), true);
  }

  fingerprintOf(serial: number): number {
    return this.fingerprints.get(serial % this.team.rules.slots);
  }

  closedAt(serial: number): number {
    return this.closing(serial, Closing.Time);
  }

  /** The serial number of the first store after an interval. */
  storesEnd(serial: number): number {
    return this.closing(serial, Closing.Stores);
  }

  endsInMeeting(serial: number): boolean {
    return this.closing(serial, Closing.IsMeeting) === 1;
  }

  close(): void {
    const { state, closings, team } = this;
    const { hash, slots } = team.rules;
    const slot = state.closed % slots;
    const crc = hash.add(hash.add(state.crc, state.nextPc), 2 * state.length + Number(this.place.isMeeting));
    this.fingerprints.set(slot, hash.valueOf(crc));
    closings[slot * Closing.Size + Closing.Time] = Math.max(state.completedAt, this.pipeline.now());
    closings[slot * Closing.Size + Closing.Stores] = this.fifo.ends.tail;
    closings[slot * Closing.Size + Closing.IsMeeting] = Number(this.place.isMeeting);
    state.length = 0;
    team.closed(this, state.closed++);
  }

  /** In a timer: discards every interval that is not committed, and steps from the start of the oldest. */
  rewind(time: number, limit: number): void {
    const { state, pipeline } = this;
    if (state.next > state.oldest) this.checkpoints.restore(state.oldest, time);
    else pipeline.squash(0, time);
    this.fifo.discard();
    const { oldest } = state;
    const nextPc = state.next > oldest ? pipeline.hart.pc[0] : state.nextPc;
    pipeline.hart.pc[0] = nextPc;
    pipeline.hart.extras.reservation = null;
    Object.assign(state, {
      closed: oldest,
      next: oldest,
      length: 0,
      limit,
      fenced: -1,
      stepped: -1,
      isAfterFence: false,
      isStepping: true,
      isReserving: false,
      nextPc,
    });
  }

  protected mayGoOn(): number {
    const { state, pipeline, team } = this;
    const { op } = pipeline;
    if (state.notBefore === Infinity || team.isPoisoned(this)) return this.wait();
    const wait = pipeline.until(state.notBefore);
    if (wait > 0) return wait;
    if (state.length > 0 && op >= Op.Lb && this.standsAlone(op)) this.close();
    return this.open() ? 0 : this.wait();
  }

  protected override mayTrap(): boolean {
    return (this.state.notBefore < Infinity && this.open()) || this.wait() === 0;
  }

  protected start(): number {
    const { state, pipeline, team } = this;
    const { op } = pipeline;
    const hasOlder = state.oldest < state.closed;
    if (!team.rules.speculates && hasOlder && (state.fenced >= state.oldest || this.isOrdering(op)))
      return this.wait();
    if (op < Op.Lb || op > Op.AmoMaxu) return 0;
    if (op >= Op.Sb && this.fifo.isFull) return this.wait();
    if (op >= Op.Lr) this.operand = storedLow(pipeline);
    const isAlone = state.isStepping || (state.stepped >= state.oldest && this.isLeader);
    if (isAlone && isRead(op) && hasOlder) return this.wait();
    return isRead(op) ? team.beforeRead(this) : 0;
  }

  protected finish(nextPc: number, address: number, cycles: number): void {
    const { state, pipeline, team } = this;
    const { op } = pipeline;
    const { hash, interval, settings } = team.rules;
    if (isAtomic(op)) state.crc = hash.add(hash.add(hash.add(state.crc, op), address), this.operand);
    else if (isStore(op)) state.crc = hash.addStore(state.crc, pipeline, address);
    else if (settings.input === 'lockstep' && isRead(op)) state.crc = hash.add(state.crc, address);
    state.crc = hash.addResult(state.crc, pipeline, nextPc);
    state.nextPc = nextPc;
    state.completedAt = pipeline.completedAt(cycles);
    state.length++;
    let closes = state.length >= state.limit;
    if (closes) state.limit = Math.min(interval, 2 * state.limit);
    if (op >= Op.Lb && op <= Op.Wfi) closes = this.afterAccess(op, address) || closes;
    this.place.count++;
    if (this.isLeader) team.advanced();
    if (closes) this.close();
  }

  protected override wait(): number {
    this.team.watchdog.wind();
    return this.pipeline.wait();
  }

  private closing(serial: number, part: Closing): number {
    return this.closings[(serial % this.team.rules.slots) * Closing.Size + part];
  }

  private isOrdering(op: Op): boolean {
    return isAtomic(op) || (op === Op.Fence && ordersStoreWithLoad(this.pipeline.word));
  }

  /** Whether an instruction gets an interval to itself. */
  private standsAlone(op: Op): boolean {
    const { splits, speculates } = this.team.rules;
    if (op === Op.Wfi || op === Op.JumpToSelf || (this.state.isStepping && isRead(op))) return true;
    return op >= Op.Lr && op <= Op.Fence && (splits || !speculates);
  }

  /** Returns whether the interval closes. */
  private afterAccess(op: Op, address: number): boolean {
    const { state, team } = this;
    const { splits, settings } = team.rules;
    const isAlone = this.standsAlone(op);
    const unlocks = isStore(op) && state.isAfterFence && splits;
    if (isStore(op) || op === Op.Fence) state.isAfterFence = op === Op.Fence;
    if (this.isOrdering(op)) state.fenced = state.closed;
    if (isRead(op) && this.isLeader) team.read(address);
    else if (isRead(op) && team.hints) {
      this.marks.mark(address, state.closed);
      this.marks.mark(address + this.pipeline.size - 1, state.closed);
    }
    // A rollback takes the reservation away, so stepping must cover a whole `lr.w` and `sc.w` to be sure of progress.
    if (isRead(op)) {
      if (state.isStepping) state.stepped = state.closed;
      state.isStepping &&= (op === Op.Lr || op === Op.Sc) && !state.isReserving;
      state.isReserving = state.isStepping && op === Op.Lr;
    }
    if (op >= Op.Sb && op <= Op.AmoMaxu) state.stores++;
    return isAlone || unlocks || state.stores >= settings.storeFifo / 4;
  }

  /** Makes sure that an interval is open, unless there is no free checkpoint. */
  private open(): boolean {
    const { state, team } = this;
    const { pc } = this.pipeline.hart;
    if (state.next > state.closed) return true;
    if (state.next - state.oldest >= team.rules.slots) return false;
    // The pc that retirement left, which an error in fetch has not touched.
    const fetching = pc[0];
    pc[0] = state.nextPc;
    this.checkpoints.save(state.next++);
    pc[0] = fetching;
    state.crc = team.rules.hash.initial;
    state.stores = 0;
    return true;
  }
}
