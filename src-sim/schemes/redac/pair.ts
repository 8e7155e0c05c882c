import type { DataRoute } from '../../core/supervisor.ts';
import type { Counters } from '../../declarations/statistics.ts';
import { CONTEXT_WORDS } from '../../isa/hart.ts';
import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Fingerprint } from '../redundancy/fingerprint.ts';
import { Inputs } from '../redundancy/inputs.ts';
import type { Pins } from '../redundancy/pins.ts';
import { Team } from '../redundancy/team.ts';
import type { Watchdog, Watched } from '../redundancy/watchdog.ts';
import type { Hints } from './hints.ts';
import { IntervalCore } from './interval-core.ts';
import { Publisher } from './publisher.ts';
import { type Settings, STATISTICS } from './settings.ts';
import { Synchronizer } from './synchronizer.ts';

export interface Rules {
  settings: Settings;
  /** Intervals that may be pending, and the most instructions in each. */
  slots: number;
  interval: number;
  splits: boolean;
  speculates: boolean;
  hash: Fingerprint;
  /** The place of the read marks among a line's notes. */
  marksNote: number;
}

interface Message {
  to: 'vocal' | 'mute';
  serial: number;
  fingerprint: number;
}

interface State {
  /** The fingerprints that each has heard, by serial number. */
  heard: Record<Message['to'], Record<number, number | undefined>>;
  /** The first interval with an ordering violation, and whether the vocal's own cache caused it. */
  poisoned: number;
  hasOverflowed: boolean;
  /** Mismatches since the last commit. */
  rung: number;
  progress: number;
  /** The mute waits for the vocal to make the same access. */
  isMuteAhead: boolean;
}

interface Rollback {
  why: string;
  /** The fingerprints did not match, so the mute may have read a stale line. */
  hasDiffered?: boolean;
  /** The mute takes the vocal's registers. */
  mustCopy?: boolean;
  /** The interval read more than the cache can keep marked. */
  isTooLong?: boolean;
}

const FINGERPRINT_BYTES = 4;
/** Cycles to restore or copy the registers, four at a time. */
const RESTORE_CYCLES = 18;

/** A vocal and its mute on another node: the two-phase check of the paper's section 3, and rollback. */
export class Pair extends Team<IntervalCore> implements Watched {
  readonly members: IntervalCore[];
  private readonly vocal: IntervalCore;
  private readonly mute: IntervalCore | undefined;
  private readonly state: State;
  private readonly publisher: Publisher;
  private readonly synchronizer: Synchronizer;
  private readonly inputs: Inputs | undefined;
  private readonly counts: Counters<typeof STATISTICS>;
  private readonly postCheck: Post<void>;
  private readonly postMessage: Post<Message>;

  constructor(
    ports: Ports,
    hart: number,
    readonly rules: Rules,
    readonly watchdog: Watchdog,
    private readonly pins: Pins,
    readonly hints: Hints | undefined,
  ) {
    super(ports, hart);
    const { harts } = ports;
    this.members = harts.all
      .filter((core) => core % harts.count === hart)
      .map((core) => new IntervalCore(ports, core, this));
    [this.vocal, this.mute] = this.members;
    this.state = ports.state.data<State>(`redac pair ${hart}`, {
      heard: { vocal: {}, mute: {} },
      poisoned: Infinity,
      hasOverflowed: false,
      rung: 0,
      progress: 0,
      isMuteAhead: false,
    });
    this.publisher = new Publisher(ports, pins, hart);
    this.synchronizer = new Synchronizer(ports, pins, this.vocal);
    this.inputs =
      this.mute && rules.settings.input === 'lockstep'
        ? new Inputs(ports, hart, 2 * rules.slots * rules.interval)
        : undefined;
    this.counts = ports.statistics.declare(STATISTICS);
    this.postCheck = ports.timer(`check ${hart}`, () => this.check(), { wakes: true });
    this.postMessage = ports.timer(`message ${hart}`, (message: Message) => this.hear(message), {
      wakes: true,
    });
    watchdog.watched.push(this);
    this.begin();
    this.parted();
  }

  get isExpecting(): boolean {
    return this.members.some(({ state, pipeline }) => state.oldest < state.closed || pipeline.isWaiting);
  }

  /** An interval full of misses can outlast the watchdog, so every instruction counts. */
  get progress(): number {
    return this.members.reduce(
      (sum, { place }) => sum + place.count,
      this.state.progress + this.pins.askedAt(this.hart),
    );
  }

  isPoisoned(core: IntervalCore): boolean {
    return this.state.poisoned < Infinity && core === this.vocal;
  }

  /** In lockstep, where the mute's current read comes from. */
  replayFor(core: IntervalCore): DataRoute | undefined {
    return core === this.mute ? this.inputs?.at(core.place.count, core.pipeline) : undefined;
  }

  /** Before a load or atomic. It answers as `issue` does. */
  beforeRead(core: IntervalCore): number {
    const { vocal, inputs, synchronizer } = this;
    const { isStepping } = core.state;
    if (core === vocal) return isStepping ? synchronizer.request(inputs ? undefined : this.mute) : 0;
    if (!isStepping && !inputs) return 0;
    this.state.isMuteAhead = vocal.place.count <= core.place.count && !vocal.place.isMeeting;
    if (this.state.isMuteAhead) this.watchdog.wind();
    return this.state.isMuteAhead ? core.pipeline.wait() : inputs ? 0 : synchronizer.receive(core);
  }

  /** The vocal's load or atomic is committing. */
  read(address: number): void {
    const { place, pipeline } = this.vocal;
    this.inputs?.give(place.count, pipeline, pipeline.servedAt + this.rules.settings.slip);
    this.synchronizer.read(address);
  }

  /** The vocal has moved on. */
  advanced(): void {
    const { vocal, mute, state } = this;
    this.synchronizer.advanced();
    if (!mute || !state.isMuteAhead || (vocal.place.count <= mute.place.count && !vocal.place.isMeeting))
      return;
    state.isMuteAhead = false;
    mute.pipeline.resume(vocal.pipeline.now());
  }

  mark(address: number, size: number, serial: number): void {
    const { marks } = this.vocal;
    if (!marks.mark(address, serial) || !marks.mark(address + size - 1, serial)) this.poison(serial, true);
  }

  /** The vocal is losing a line with these marks. */
  lost(bits: number, isEviction: boolean): void {
    const { oldest, next } = this.vocal.state;
    this.poison(this.vocal.marks.firstIn(bits, oldest, next), isEviction);
  }

  arrived(core: IntervalCore): void {
    core.close();
    if (core !== this.vocal) return;
    this.synchronizer.release('soft');
    this.advanced();
  }

  strayed(): void {
    // All is committed, so the rollback is to the meeting itself.
    this.poison(this.vocal.state.oldest, false);
  }

  closed(core: IntervalCore, serial: number): void {
    const { vocal, mute, state } = this;
    const time = core.closedAt(serial);
    this.watchdog.wind();
    if (core === mute || this.rules.settings.check === 'swap') this.send(core, serial, time);
    if (
      core === vocal
        ? !mute || state.heard.vocal[serial] !== undefined
        : state.heard.mute[serial] !== undefined
    )
      this.postCheck(time);
  }

  timedOut(): void {
    this.mismatch('a partner fell silent', true);
  }

  protected parted(): void {
    for (const { state, pipeline } of this.members) state.nextPc = pipeline.hart.pc[0];
  }

  private poison(serial: number, isOverflow: boolean): void {
    const { state, vocal } = this;
    if (serial >= state.poisoned) return;
    state.poisoned = this.rules.settings.keepOlder === 'on' ? serial : vocal.state.oldest;
    state.hasOverflowed = isOverflow;
    this.postCheck(this.ports.soon());
  }

  private send(from: IntervalCore, serial: number, time: number): void {
    const { vocal, mute } = this;
    if (!mute) return;
    const arrival = this.ports.network.send(
      from.id,
      (from === mute ? vocal : mute).id,
      FINGERPRINT_BYTES,
      time,
    );
    this.postMessage(arrival, {
      to: from === mute ? 'vocal' : 'mute',
      serial,
      fingerprint: from.fingerprintOf(serial),
    });
  }

  private hear({ to, serial, fingerprint }: Message): void {
    if (serial >= (this[to]?.state.oldest ?? Infinity)) this.state.heard[to][serial] = fingerprint;
    this.check();
  }

  private check(): void {
    const { vocal, mute } = this;
    while (
      mute &&
      mute.state.oldest < mute.state.closed &&
      this.state.heard.mute[mute.state.oldest] === mute.fingerprintOf(mute.state.oldest)
    )
      this.commit(mute);
    while (this.checkOldest()) this.commit(vocal);
  }

  /** Whether the vocal's oldest interval can commit now. */
  private checkOldest(): boolean {
    const { vocal, mute, state, ports } = this;
    const serial = vocal.state.oldest;
    const theirs = state.heard.vocal[serial];
    if (serial >= state.poisoned) return this.violation();
    if (serial >= vocal.state.closed || (mute && theirs === undefined)) return false;
    const isMeeting = vocal.endsInMeeting(serial);
    let wait = vocal.closedAt(serial) - ports.now();
    if (
      wait <= 0 &&
      mute &&
      (theirs !== vocal.fingerprintOf(serial) || (isMeeting && !this.meetAlike(vocal, mute)))
    )
      return this.mismatch('the fingerprints differ', false);
    if (wait <= 0) wait = this.publisher.gather(vocal);
    if (wait > 0) this.postCheck.cancel();
    if (wait > 0) this.postCheck(ports.now() + wait);
    return serial >= state.poisoned ? this.violation() : wait <= 0;
  }

  private commit(core: IntervalCore): void {
    const { state, ports, mute } = this;
    const serial = core.state.oldest;
    if (core !== mute) core.marks.clear(serial);
    else this.hints?.ended(mute, serial, false);
    this.publisher.publish(core);
    delete state.heard[core === mute ? 'mute' : 'vocal'][serial];
    if (!core.place.isMeeting && !(core === mute && state.isMuteAhead)) core.pipeline.resume(ports.now());
    if (core === mute) return;
    this.counts.intervals[this.hart]++;
    state.progress++;
    state.rung = 0;
    this.synchronizer.committed(serial);
    if (this.rules.settings.check === 'two-phase') this.send(core, serial, ports.now());
    if (core.endsInMeeting(serial)) this.grant(ports.now());
  }

  private violation(): false {
    const { state } = this;
    this.counts.violations[this.hart]++;
    const fate = state.hasOverflowed ? 'evicted' : 'invalidated';
    return this.rollBack({
      why: `a line that was read speculatively was ${fate}`,
      isTooLong: state.hasOverflowed,
    });
  }

  private mismatch(why: string, isSilence: boolean): false {
    const { state } = this;
    this.counts.mismatches[this.hart]++;
    if (++state.rung <= 2)
      return this.rollBack({ why, hasDiffered: true, mustCopy: isSilence || state.rung === 2 });
    this.ports.alarm(`cores ${this.cores.join(' and ')}: ${why}, even with the same registers`, this.hart);
    return false;
  }

  /** Both go back to the start of the vocal's oldest interval. What is on its way between them belongs to an older generation. */
  private rollBack(cause: Rollback): false {
    const { why, isTooLong } = cause;
    const { vocal, mute, state, ports } = this;
    const { oldest, next } = vocal.state;
    const backTo = oldest < next ? vocal.checkpoints.cycleOf(oldest) : ports.now();
    const until = ports.now() + RESTORE_CYCLES;
    const { interval, splits } = this.rules;
    const done =
      oldest < next ? Math.min(interval, vocal.place.count - vocal.checkpoints.countOf(oldest)) : 0;
    const limit = isTooLong || !splits ? Math.max(1, done >> 1) : interval;
    for (let serial = oldest; serial < next; serial++) vocal.marks.clear(serial);
    for (const post of [this.postCheck, this.postMessage]) post.cancel();
    Object.assign(state, {
      heard: { vocal: {}, mute: {} },
      poisoned: Infinity,
      isMuteAhead: false,
      progress: state.progress + 1,
    });
    this.synchronizer.release();
    this.publisher.forget();
    this.disperse();
    vocal.rewind(until, limit);
    const copies = mute !== undefined && this.rollBackMute(mute, cause, limit);
    this.counts.undone[this.hart] += until - backTo;
    ports.retried({
      cores: this.cores,
      backTo,
      until,
      text: `${why}${copies ? "; the mute took the vocal's registers" : ''}`,
    });
    return false;
  }

  /** Returns whether it needed the vocal's registers. */
  private rollBackMute(mute: IntervalCore, { hasDiffered, mustCopy }: Rollback, limit: number): boolean {
    const { vocal, ports } = this;
    const { oldest } = vocal.state;
    for (let serial = mute.state.oldest; serial < mute.state.next; serial++)
      this.hints?.ended(mute, serial, hasDiffered === true && serial === oldest);
    while (mute.state.oldest < Math.min(oldest, mute.state.closed)) this.publisher.publish(mute);
    const copies = mustCopy || mute.state.oldest !== oldest;
    if (copies) mute.state.oldest = mute.state.next = oldest;
    mute.rewind(ports.now(), limit);
    if (copies) {
      this.copyRegisters(vocal, mute);
      mute.pipeline.setStatus(vocal.pipeline.status);
      mute.place.count = vocal.place.count;
      mute.state.nextPc = vocal.state.nextPc;
      this.counts.copies[this.hart]++;
    }
    mute.state.notBefore =
      ports.network.send(vocal.id, mute.id, copies ? 4 * CONTEXT_WORDS : 0, ports.now()) + RESTORE_CYCLES;
    return copies;
  }
}
