import { isStore, Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { type Effect, Team } from '../redundancy/team.ts';
import type { Controller } from './controller.ts';
import type { CoupledCore } from './coupled-core.ts';

interface State {
  /** The master, its slave, and during a vote a second slave. */
  cores: number[];
  /** The count at which its cores stop for a checkpoint. */
  target: number;
  /** Of the last `lr.w` before the call for the checkpoint: the count by which its `sc.w` must have come. */
  reservedUntil: number;
  /** The cores whose writes it has refused. While there are any, its leader stalls. */
  refused: number[];
  /** Failed intervals in a row that count against its cores: by a mismatch, and by a timeout. */
  mismatches: number;
  timeouts: number;
}

/** The cores that run one hart. The paper calls them a node. */
export class Node extends Team<CoupledCore> {
  members: CoupledCore[] = [];
  readonly state: State;

  constructor(
    ports: Ports,
    hart: number,
    private readonly controller: Controller,
  ) {
    super(ports, hart);
    const cores = [hart, hart + ports.harts.count];
    this.state = ports.state.data<State>(`dcc node ${hart}`, {
      cores,
      target: Infinity,
      reservedUntil: 0,
      refused: [],
      mismatches: 0,
      timeouts: 0,
    });
    ports.state.onOutsideChange(() => this.couple(this.state.cores));
    this.couple(cores);
    this.begin();
  }

  get hasMeeting(): boolean {
    return this.members.some(({ place }) => place.isMeeting);
  }

  get hasStepped(): boolean {
    return this.state.target < Infinity || this.leader.pipeline.status !== 'running';
  }

  /** Whether all its cores stand at the target, or one can be seen never to. */
  get isLevel(): boolean {
    const { target } = this.state;
    return this.members.every((core) => {
      const { place, pipeline, state } = core;
      if (state.isSilent || this.owesConditional(core)) return false;
      if (place.isMeeting || place.count > target || pipeline.status === 'halted') return true;
      return place.count === target && (!this.hasMeeting || state.isOverflowing);
    });
  }

  get hasSilentCore(): boolean {
    return this.members.some(({ state }) => state.isSilent);
  }

  /** Whether waiting cannot make it level: a core is silent, or its cores have gone different ways and stopped. */
  get isStuck(): boolean {
    return !this.isLevel && (this.hasSilentCore || !this.members.some(({ isBusy }) => isBusy));
  }

  /** Sets the target to where its foremost core is. With `mayExtend`, an `lr.w` so far may still go on to its `sc.w`. */
  aim(mayExtend: boolean): void {
    const { members, state } = this;
    state.target = Math.max(...members.map(({ place }) => place.count));
    state.reservedUntil = mayExtend ? Math.max(...members.map((core) => core.state.reservedUntil)) : 0;
  }

  /**
   * Whether a core stands at the target between an `lr.w` and its `sc.w`, so that the target must move on. A checkpoint
   * ends reservations, and with intervals as short as a miss no `sc.w` would ever succeed.
   */
  owesConditional({ place, pipeline, state }: CoupledCore): boolean {
    const { target, reservedUntil } = this.state;
    if (state.reservation === null || state.reservedUntil !== reservedUntil) return false;
    const canGoOn = pipeline.status === 'running' && !state.isOverflowing && !this.hasMeeting;
    return place.count === target && target < reservedUntil && canGoOn;
  }

  couple(cores: number[]): void {
    this.state.cores = cores;
    this.members = cores.map((core) => this.controller.cores[core]);
    for (const member of this.members) member.team = this;
  }

  /** Whether a window is open on a line: one partner has accessed it, or one with the same entry, and another has not. */
  hasWindowOn(block: number): boolean {
    const { members } = this;
    for (let i = 1; i < members.length; i++)
      if (members[i].ageOf(block) !== members[0].ageOf(block)) return true;
    return false;
  }

  /** Whether an access must wait for a partner. */
  holdsBack(core: CoupledCore, op: Op): boolean {
    const { members, leader, controller } = this;
    const { operations } = core.state;
    const isAhead =
      this.state.refused.length > 0 && !members.some(({ state }) => state.operations > operations);
    if (isAhead && !core.state.isRefused) return true;
    if (core === leader || operations < leader.state.operations) return false;
    // A slave's write waits for its master's request, or two nodes could each hold what the other needs to draw level.
    return (op >= Op.Lr || isStore(op)) && !controller.buffering.isModified(leader.id, core.pipeline.address);
  }

  accessed(core: CoupledCore): void {
    const { members, controller } = this;
    if (controller.state.isStepping && !isStore(core.pipeline.op)) controller.stepped(core);
    if (core.state.isRefused) controller.relent(core);
    for (let i = 0; i < members.length; i++) {
      const { pipeline, place, state } = members[i];
      if (pipeline.isWaiting && !place.isMeeting && state.operations < core.state.operations)
        pipeline.resume(core.pipeline.now());
    }
  }

  /** A write that it had refused has gone ahead, or been withdrawn. */
  relent(core: number, time: number): void {
    const { state } = this;
    if (!state.refused.includes(core)) return;
    state.refused = state.refused.filter((other) => other !== core);
    if (state.refused.length === 0) this.wake(time);
  }

  wake(time: number): void {
    for (const { pipeline, place } of this.members) if (!place.isMeeting) pipeline.resume(time);
  }

  arrived(core: CoupledCore): void {
    this.controller.call();
    this.wake(core.pipeline.now());
  }

  strayed(): void {
    this.controller.strayed(this);
  }

  protected parted(effect: Effect): void {
    for (const { checkpoint } of this.members) checkpoint.amend(0, effect);
    this.controller.parted(this);
  }
}
