import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { type Effect, Team } from '../redundancy/team.ts';
import type { Epochs } from './epochs.ts';
import type { WaveCore } from './wave-core.ts';

/** A hart's computing core and its verification core. */
export class Partners extends Team<WaveCore> {
  /** The queue of branch outcomes, by instruction. */
  readonly outcomes: Uint8Array;
  /** The count at which the computing core's epoch began, and up to which the verification core may go without asking. */
  readonly state: { begunAt: number; clearedTo: number; isCalling: boolean };

  constructor(
    ports: Ports,
    hart: number,
    readonly members: [WaveCore, WaveCore],
    private readonly epochs: Epochs,
  ) {
    super(ports, hart);
    const { sections, instructions } = epochs.settings;
    this.outcomes = ports.state.numbers(
      `${ports.id} outcomes ${hart}`,
      new Uint8Array(sections * instructions + 1),
    );
    this.state = ports.state.data(`${ports.id} partners ${hart}`, {
      begunAt: 0,
      clearedTo: 0,
      isCalling: false,
    });
    for (const member of members) member.team = this;
    members[1].pipeline.guideBranches();
    members[1].pipeline.neverSleep();
    this.begin();
    for (const { checkpoints } of members) checkpoints.save(0);
  }

  arrived(core: WaveCore): void {
    const [computing, verifier] = this.members;
    this.state.isCalling =
      !core.place.trap && (core.pipeline.op === Op.Ecall || core.pipeline.op === Op.Ebreak);
    if (core === computing) this.epochs.meet(this);
    else if (this.meetAlike(computing, verifier)) this.epochs.serve();
    else this.epochs.differ(`cores ${this.cores.join(' and ')} were about to do different things`);
  }

  strayed(): void {
    this.epochs.differ('an instruction changed after it had been compared');
  }

  protected parted(effect: Effect): void {
    for (const { checkpoints, epoch } of this.members) checkpoints.amend(epoch, effect);
    this.state.begunAt = this.leader.place.count;
    this.epochs.served();
  }
}
