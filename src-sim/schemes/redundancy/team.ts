import { CONTEXT_WORDS } from '../../isa/hart.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Replica } from './replica.ts';

export interface Gate {
  /** The count at which the replicas meet for an interrupt. */
  interruptAt: number;
  /** The cycle from which the leader may act; infinite until the meeting has been verified. */
  grantedAt: number;
}

/** What a meeting has changed beside the pc. */
export interface Effect {
  register?: number;
  hasTrapped?: boolean;
}

/** The replicas of one hart, and the one gate through which they reach the outside. */
export abstract class Team<Member extends Replica = Replica> {
  readonly gate: Gate;
  /** The leader comes first. */
  abstract readonly members: readonly Member[];
  private readonly words = new Int32Array(CONTEXT_WORDS);

  constructor(
    protected readonly ports: Ports,
    readonly hart: number,
  ) {
    this.gate = ports.state.data<Gate>(`${ports.id} gate ${hart}`, {
      interruptAt: Infinity,
      grantedAt: Infinity,
    });
  }

  /** A replica has come to a meeting. When all have, and all before it is verified, the team calls `grant`. */
  abstract arrived(member: Member): void;
  /** What the leader was about to do is not what the replicas had agreed on. */
  abstract strayed(): void;
  /** The leader has acted, and the replicas' present state can never be undone. */
  protected abstract parted(effect: Effect): void;

  get leader(): Member {
    return this.members[0];
  }

  get cores(): number[] {
    return this.members.map(({ id }) => id);
  }

  isActing(member: Replica): boolean {
    return this.gate.grantedAt < Infinity && member === this.leader;
  }

  /** Whether two replicas stand before the same thing. An interrupt comes before whatever else is there. */
  meetAlike({ place: one }: Replica, { place: other }: Replica): boolean {
    return (
      one.isMeeting &&
      other.isMeeting &&
      one.count === other.count &&
      (one.key === other.key || one.count === this.gate.interruptAt)
    );
  }

  /** The leader names the first instruction that no replica has passed. */
  nameInterrupt(): void {
    if (this.gate.interruptAt === Infinity)
      this.gate.interruptAt = Math.max(...this.members.map(({ reach }) => reach));
  }

  grant(time: number): void {
    this.gate.grantedAt = time;
    this.leader.pipeline.resume(time);
  }

  part(effect: Effect): void {
    this.disperse();
    this.parted(effect);
    const now = this.leader.pipeline.now();
    for (const { pipeline } of this.members) pipeline.resume(now);
  }

  /** Forgets any meeting. */
  disperse(): void {
    this.gate.interruptAt = this.gate.grantedAt = Infinity;
    for (const { place } of this.members) {
      place.isMeeting = false;
      place.trap = null;
    }
  }

  /** Between turns: makes one replica's registers and identity those of another. */
  copyRegisters({ pipeline: from }: Replica, { pipeline: to }: Replica): void {
    from.hart.save(this.words);
    to.hart.restore(this.words);
    Object.assign(to.hart.extras, structuredClone(from.hart.extras));
  }

  /** Before the run: the replicas start as the leader does. */
  protected begin(): void {
    for (const member of this.members.slice(1)) {
      this.copyRegisters(this.leader, member);
      member.pipeline.setStatus(this.leader.pipeline.status);
    }
  }
}
