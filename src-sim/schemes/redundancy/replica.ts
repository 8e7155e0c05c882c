import type { Pipeline } from '../../core/pipeline.ts';
import type { Supervisor } from '../../core/supervisor.ts';
import { Op } from '../../isa/operations.ts';
import { Register } from '../../isa/registers.ts';
import type { Cause } from '../../isa/traps.ts';
import type { Ports } from '../../machine/ports.ts';
import { mix } from '../../state/random.ts';
import type { Team } from './team.ts';

interface Place {
  /** Instructions committed and not undone. */
  count: number;
  /** It stands before something that the outside would see, of which `key` is a digest. */
  isMeeting: boolean;
  key: number;
  trap: { cause: Cause; value: number } | null;
}

const SEMIHOSTING_ARGUMENTS = [Register.A0, Register.A1];
const SYSTEM_CALL_ARGUMENTS = [0, 1, 2, 3, 7].map((index) => Register.A0 + index);

/** A digest of an instruction and its operands. */
export function keyOf(pipeline: Pipeline): number {
  const { op, hart, source } = pipeline;
  let key = mix(
    mix(mix(pipeline.pc) + pipeline.word) + (op <= Op.AmoMaxu ? pipeline.address : pipeline.base),
  );
  key = mix(mix(key + pipeline.low(source)) + pipeline.high(source));
  if (op !== Op.Ebreak && op !== Op.Ecall) return key;
  const registers = op === Op.Ebreak ? SEMIHOSTING_ARGUMENTS : SYSTEM_CALL_ARGUMENTS;
  return registers.reduce((digest, register) => mix(digest + hart.read(register)), key);
}

/**
 * One of the cores that run a hart. Whatever reaches outside (a host call, a device, a clock, a trap or an interrupt) is
 * a meeting: all replicas stop before it, and once their team has verified them the leader alone acts for all.
 */
export abstract class Replica implements Supervisor {
  readonly id: number;
  readonly pipeline: Pipeline;
  readonly place: Place;
  abstract readonly team: Team;

  constructor(ports: Ports, core: number) {
    this.id = core;
    this.pipeline = ports.harts.pipelineOf(core);
    this.place = ports.state.data<Place>(`${ports.id} replica ${core}`, {
      count: 0,
      isMeeting: false,
      key: 0,
      trap: null,
    });
    this.pipeline.superviseBy(this);
  }

  /** Before anything else is asked about an instruction. Both this and `start` answer as `issue` does. */
  protected abstract mayGoOn(): number;
  /** Before an instruction that stays within the hart and memory. */
  protected abstract start(): number;
  /** That instruction has committed, and `count` does not include it yet. */
  protected abstract finish(nextPc: number, address: number, cycles: number): void;

  get isLeader(): boolean {
    return this.team.leader === this;
  }

  /** The first count at which it could still be stopped. */
  get reach(): number {
    return this.place.count;
  }

  issue(entry: number, pc: number): number {
    const { pipeline, place, team } = this;
    pipeline.decode(entry, pc);
    if (place.isMeeting) return team.isActing(this) ? this.act() : this.wait();
    const wait = this.mayGoOn();
    if (wait !== 0) return wait;
    if (pipeline.isInterrupted && this.isLeader) team.nameInterrupt();
    if (place.count === team.gate.interruptAt) this.meet(0);
    else if (pipeline.reachesOutside()) this.meet(keyOf(pipeline));
    else return this.start();
    return team.isActing(this) ? this.act() : this.wait();
  }

  commit(nextPc: number, address: number, cycles: number): void {
    const { pipeline, place, team } = this;
    if (!place.isMeeting) return this.finish(nextPc, address, cycles);
    pipeline.hart.pc[0] = nextPc;
    for (const member of team.members) {
      if (member !== this) member.pipeline.follow(pipeline, nextPc);
      member.place.count++;
    }
    team.part({ register: pipeline.answered });
  }

  traps(cause: Cause, value: number): boolean {
    const { pipeline, place, team } = this;
    if (!place.isMeeting) {
      // A fetch that faults comes here without having issued.
      if (!this.mayTrap()) return false;
      place.trap = { cause, value };
      this.meet(mix(mix(mix(cause) + value) + pipeline.hart.pc[0]));
    }
    if (!team.isActing(this)) return this.wait() === 0;
    const wait = team.gate.grantedAt - pipeline.now();
    return wait <= 0 || pipeline.memory.stall(wait);
  }

  trapped(cause: Cause, value: number): void {
    for (const member of this.team.members) if (member !== this) member.pipeline.enterTrap(cause, value);
    this.team.part({ hasTrapped: true });
  }

  /** As `mayGoOn`, for a trap. */
  protected mayTrap(): boolean {
    return true;
  }

  protected wait(): number {
    return this.pipeline.wait();
  }

  private meet(key: number): void {
    this.place.isMeeting = true;
    this.place.key = key;
    this.team.arrived(this);
  }

  /** The instruction has been fetched anew, so it is checked again. */
  private act(): number {
    const { pipeline, place, team } = this;
    const wait = pipeline.until(team.gate.grantedAt);
    if (wait > 0) return wait;
    if (place.count === team.gate.interruptAt) {
      if (pipeline.isInterrupted) return pipeline.interrupt();
      pipeline.hart.pc[0] = pipeline.pc;
      team.part({});
      return pipeline.until(pipeline.now() + 1);
    }
    if (place.trap) return pipeline.raise(place.trap.cause, place.trap.value);
    if (pipeline.reachesOutside() && keyOf(pipeline) === place.key) return 0;
    team.gate.grantedAt = Infinity;
    team.strayed();
    return this.wait();
  }
}
