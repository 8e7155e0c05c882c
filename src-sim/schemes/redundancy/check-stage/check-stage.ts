import type { Pipeline } from '../../../core/pipeline.ts';
import type { Op } from '../../../isa/operations.ts';
import type { Post } from '../../../machine/events.ts';
import type { Ports } from '../../../machine/ports.ts';
import { Inputs } from '../inputs.ts';
import { Team } from '../team.ts';
import type { Watchdog, Watched } from '../watchdog.ts';
import { CheckedCore, Wait } from './checked-core.ts';
import type { Outputs } from './outputs.ts';
import { type Capacity, Close, ringSizeFor } from './window.ts';

export interface Rules {
  /** Cycles for an interval's outputs to reach a partner. */
  latency: number;
  interval: number;
  /** Waiting for a check costs cycles. Without this, cores are compared in the cycle in which they all get there. */
  isTimed: boolean;
  /** No interval starts before the last has retired. */
  stallsAtCheck: boolean;
  /** Stores wait for their check in the store buffer. Without this, each has its intent compared. */
  withholdsStores: boolean;
  /** Replicas load for themselves, so they can disagree without a fault. */
  hasRaces: boolean;
  capacity: Capacity;
  outputsOf: (pipeline: Pipeline, size: number) => Outputs;
}

export interface Mismatch {
  why: string;
  /** The one core that differs from the rest, where that can be told. */
  culprit?: number;
}

interface State {
  /** Intervals that have matched, and the instructions in them. */
  checked: number;
  safe: number;
  /** A mismatch has been found, and is yet to be dealt with. */
  isFailing: boolean;
  isStepping: boolean;
  /** The cores that take part, the leader first. */
  cores: number[];
}

/** Compares a hart's replicas interval by interval, and retires what matches. Each scheme says what follows a mismatch. */
export abstract class CheckStage extends Team<CheckedCore> implements Watched {
  readonly state: State;
  readonly all: CheckedCore[];
  members: CheckedCore[];
  private readonly postMismatch: Post<Mismatch>;

  constructor(
    ports: Ports,
    hart: number,
    copies: number,
    readonly rules: Rules,
    readonly watchdog: Watchdog,
    readonly inputs = new Inputs(ports, hart, ringSizeFor(rules.capacity)),
  ) {
    super(ports, hart);
    const cores = Array.from({ length: copies }, (_, copy) => hart + copy * ports.harts.count);
    this.state = ports.state.data<State>(`${ports.id} check stage ${hart}`, {
      checked: 0,
      safe: 0,
      isFailing: false,
      isStepping: false,
      cores,
    });
    this.members = this.all = cores.map((core) => new CheckedCore(ports, core, this));
    this.postMismatch = ports.timer(`mismatch ${hart}`, (mismatch: Mismatch) => this.recover(mismatch), {
      wakes: true,
    });
    ports.state.onOutsideChange(() => this.enlist(this.state.cores));
    watchdog.watched.push(this);
    this.begin();
    this.markSafe();
  }

  /** In a timer, with every replica stopped. */
  protected abstract recover(mismatch: Mismatch): void;
  /** Whether the replicas take this access's outcome from the leader. */
  abstract givesInput(op: Op): boolean;
  /** Whether this access is to be made as a synchronizing request. */
  abstract isSynchronizing(op: Op): boolean;
  /** Where the input for a replica's current access lies. */
  abstract serialOf(member: CheckedCore): number;
  /** Before an intent is sent: what else it must hold, or undefined if the instruction gives up. */
  abstract prepare(member: CheckedCore): number | undefined;
  /** The leader's intent has matched. Returns false if the instruction gives up. */
  abstract perform(): boolean;
  /** The leader's access is committing. */
  abstract accessed(address: number, completedAt: number): void;

  get isExpecting(): boolean {
    const { members, state, ports } = this;
    const isIdle =
      state.isFailing || ports.recovery.isBusy() || members.some(({ pipeline }) => pipeline.isHeld);
    return !isIdle && members.some(({ pipeline }) => pipeline.isWaiting);
  }

  get progress(): number {
    return this.state.checked;
  }

  /** A leader that has stopped at something else will give none, and the replica must go on to show that they differ. */
  hasInputFor({ place, intent }: CheckedCore): boolean {
    const { leader } = this;
    if (leader.place.count !== place.count) return leader.place.count > place.count;
    return leader.place.isMeeting || (leader.intent.isSent && !intent.isSent);
  }

  /** The leader has moved on. */
  advanced(): void {
    const { members } = this;
    for (let i = 1; i < members.length; i++) {
      const { pipeline, intent } = members[i];
      if (pipeline.isWaiting && intent.waitsFor === Wait.Input && this.hasInputFor(members[i]))
        pipeline.resume(members[0].pipeline.now());
    }
  }

  arrived(member: CheckedCore): void {
    member.closeInterval();
    member.outputs.addMeeting(member.window.slot);
    if (member === this.leader) this.advanced();
    member.close(member.pipeline.now(), Close.Meeting);
  }

  strayed(): void {
    this.fail(
      { why: 'an instruction changed after it had been compared', culprit: this.leader.id },
      this.ports.now(),
    );
  }

  timedOut(): void {
    const { checked } = this.state;
    const silent = this.members.filter(
      ({ pipeline, window, intent }) =>
        window.state.closed <= checked && !(pipeline.isWaiting && intent.waitsFor === Wait.Input),
    );
    const names = silent.map(({ id }) => `core ${id}`).join(' and ') || 'a core';
    this.fail(
      { why: `${names} fell silent`, culprit: silent.length === 1 ? silent[0].id : undefined },
      this.ports.now(),
    );
  }

  /** A replica has closed an interval. */
  compare(): void {
    const { members, state, rules } = this;
    const slot = state.checked & members[0].window.mask;
    let latest = 0;
    let isAlike = true;
    for (let i = 0; i < members.length; i++) {
      const { window } = members[i];
      if (window.state.closed <= state.checked || state.isFailing) return;
      latest = Math.max(latest, window.timeOf(slot));
      isAlike &&= i === 0 || this.agree(members[0], members[i], slot);
    }
    if (isAlike) return this.retire(slot, latest);
    const odd = members.filter(
      (one) => !members.some((other) => other !== one && this.agree(one, other, slot)),
    );
    this.fail(
      { why: 'the replicas disagree', culprit: odd.length === 1 ? odd[0].id : undefined },
      latest + rules.latency,
    );
  }

  protected fail(mismatch: Mismatch, time: number): void {
    this.state.isFailing = true;
    this.postMismatch(time, mismatch);
  }

  protected cancelMismatch(): void {
    this.postMismatch.cancel();
  }

  /** Whether the interval in dispute is an access that the leader has performed, and so stands. */
  protected get isPerformed(): boolean {
    const { window } = this.leader;
    return (
      window.state.closed > this.state.checked &&
      window.closeOf(this.state.checked & window.mask) === Close.Performed
    );
  }

  /** Discards all that is unchecked, so that the replicas go on from `time`. A replica that has not got as far needs a copy. */
  protected rollBack(time: number): void {
    const { state, members } = this;
    if (this.isPerformed) state.safe++;
    state.isFailing = false;
    state.checked++;
    this.disperse();
    for (const { pipeline, place, window, undo, outputs, intent } of members) {
      undo.undo(place.count, state.safe);
      pipeline.memory.stores?.discardWithheld();
      pipeline.setStatus('running');
      pipeline.squash(place.count - state.safe, time);
      place.count = state.safe;
      window.cut(state.checked);
      outputs.discard();
      intent.isSent = intent.isBehindSerial = false;
    }
  }

  /** After a rollback. */
  protected repair(from: CheckedCore, to: CheckedCore): void {
    this.copyRegisters(from, to);
    this.markSafe();
  }

  protected enlist(cores: number[]): void {
    this.state.cores = cores;
    this.members = cores.flatMap((core) => this.all.filter(({ id }) => id === core));
  }

  protected parted(): void {
    const { leader, state } = this;
    state.safe = leader.place.count;
    for (const { intent } of this.members) intent.isSent = intent.isBehindSerial = false;
    leader.pipeline.memory.stores?.release(Infinity, leader.pipeline.now());
    this.markSafe();
  }

  /** An interval has matched. */
  protected retired(): void {}

  private markSafe(): void {
    for (const { undo, pipeline } of this.members) undo.ledTo(this.state.safe - 1, pipeline.hart.pc[0]);
  }

  private agree(one: CheckedCore, other: CheckedCore, slot: number): boolean {
    const close = one.window.closeOf(slot);
    return (
      one.outputs.equals(other.outputs, slot) &&
      close === other.window.closeOf(slot) &&
      one.window.countOf(slot) === other.window.countOf(slot) &&
      (close !== Close.Meeting || this.meetAlike(one, other))
    );
  }

  private retire(slot: number, latest: number): void {
    const { members, state, rules } = this;
    const first = state.safe;
    const close = members[0].window.closeOf(slot);
    state.safe = members[0].window.countOf(slot);
    state.checked++;
    for (let i = 0; i < members.length; i++) {
      const { window, pipeline, intent, place } = members[i];
      const own = window.timeOf(slot);
      const partner = members.length === 2 ? members[1 - i].window.timeOf(slot) : latest;
      const time = window.retire(
        first,
        state.safe,
        close === Close.Performed ? own : Math.max(own, partner + rules.latency),
      );
      if (rules.withholdsStores && window.storesOf(slot) > 0 && close === Close.Timed)
        pipeline.memory.stores?.release(window.storesOf(slot), Math.max(time, this.ports.now()));
      if (pipeline.isWaiting && intent.waitsFor === Wait.Check && !place.isMeeting)
        pipeline.resume(this.ports.now());
    }
    this.retired();
    if (close === Close.Meeting) this.grant(Math.max(latest, members[0].window.state.retiredAt));
  }
}
