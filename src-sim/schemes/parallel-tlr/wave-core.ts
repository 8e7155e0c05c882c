import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { Checkpoints } from '../redundancy/checkpoints.ts';
import { CRC_START, crc32Of } from '../redundancy/crc32.ts';
import { Replica } from '../redundancy/replica.ts';
import type { Epochs } from './epochs.ts';
import type { Partners } from './partners.ts';
import { PostCommitBuffer } from './post-commit-buffer.ts';

/** A core of either wavefront. Its stores go to its L1 and to the current section of its buffer. */
export abstract class WaveCore extends Replica {
  team!: Partners;
  readonly buffer: PostCommitBuffer;
  readonly checkpoints: Checkpoints;
  /** The current instruction is an `sc.w` that fails. It means nothing between instructions. */
  protected fails = false;

  constructor(
    ports: Ports,
    core: number,
    protected readonly epochs: Epochs,
    checkpoints: number,
  ) {
    super(ports, core);
    this.buffer = new PostCommitBuffer(ports, core, epochs.settings, epochs.pointersNote);
    this.checkpoints = new Checkpoints(ports, this, checkpoints);
  }

  /** The one that it works on. */
  abstract get epoch(): number;

  /** Asks the core to end its epoch with a checkpoint, and for the checksum of that and of the epoch's lines. */
  seal(): number | undefined {
    const { pipeline, checkpoints, buffer, epoch } = this;
    let checksum: number | undefined;
    pipeline.ask(() => {
      checkpoints.save(epoch + 1);
      checksum = buffer.checksum(epoch, crc32Of(CRC_START, checkpoints.words));
    });
    return checksum;
  }

  protected override mayTrap(): boolean {
    return this.mayGoOn() === 0;
  }

  /** Whether its section has the entries that the current instruction needs. An `lr.w` takes one, because it takes the line. */
  protected hasRoom(): boolean {
    const { pipeline, buffer } = this;
    const { op } = pipeline;
    if (op < Op.Sb || op > Op.AmoMaxu || this.fails) return true;
    const first = buffer.cache.blockOf(pipeline.address);
    const last = buffer.cache.blockOf(pipeline.address + pipeline.size - 1);
    return buffer.hasRoom(this.epoch, this.lacks(first) + (last === first ? 0 : this.lacks(last)));
  }

  /** As an access commits. */
  protected record(address: number): void {
    const { cache } = this.buffer;
    const last = cache.blockOf(address + this.pipeline.size - 1);
    if (this.fails) return;
    this.recordLine(cache.blockOf(address));
    if (last !== cache.blockOf(address)) this.recordLine(last);
  }

  /** What the computing core tells its partner of an instruction: where it went, or whether it failed. */
  protected outcomeOf(nextPc: number): number {
    return this.pipeline.op === Op.Sc ? Number(this.fails) : (nextPc >> 1) & 0xff;
  }

  protected abstract accessed(slot: number, isWrite: boolean): void;

  private lacks(block: number): number {
    const { buffer } = this;
    return buffer.isIn(buffer.find(block, buffer.cache.find(block), false), this.epoch) ? 0 : 1;
  }

  private recordLine(block: number): void {
    const { buffer } = this;
    const isWrite = this.pipeline.op >= Op.Sb;
    const slot = buffer.cache.find(block);
    if (slot < 0) return;
    if (isWrite) buffer.write(block, slot, this.epoch);
    this.accessed(slot, isWrite);
  }
}

const isLogged = (op: Op): boolean => (op >= Op.Jalr && op <= Op.Bgeu) || op === Op.Sc;

export class ComputingCore extends WaveCore {
  get epoch(): number {
    return this.epochs.state.open;
  }

  protected mayGoOn(): number {
    return this.epochs.mayCompute ? 0 : this.wait();
  }

  protected start(): number {
    const { pipeline, epochs } = this;
    this.fails = pipeline.op === Op.Sc && pipeline.hart.extras.reservation !== pipeline.address;
    if (this.hasRoom()) return 0;
    epochs.counts.fullSections[this.id]++;
    epochs.end();
    return this.wait();
  }

  protected finish(nextPc: number, address: number): void {
    const { epochs, place, team } = this;
    const { op } = this.pipeline;
    if (op >= Op.Lb && op <= Op.AmoMaxu) this.record(address);
    if (isLogged(op)) team.outcomes[place.count % team.outcomes.length] = this.outcomeOf(nextPc);
    epochs.computed(++place.count - team.state.begunAt);
  }

  protected accessed(slot: number, isWrite: boolean): void {
    this.epochs.races.note(this.id, slot, isWrite, this.pipeline.now());
  }
}

export class VerificationCore extends WaveCore {
  get epoch(): number {
    return this.epochs.state.validated;
  }

  protected mayGoOn(): number {
    const { place, team, epochs } = this;
    return place.count < team.state.clearedTo || epochs.order.clears(this) ? 0 : this.wait();
  }

  protected start(): number {
    const { pipeline, team } = this;
    this.fails = pipeline.op === Op.Sc && team.outcomes[this.place.count % team.outcomes.length] === 1;
    if (pipeline.op === Op.Sc) pipeline.hart.extras.reservation = this.fails ? null : pipeline.address;
    return this.hasRoom() ? 0 : this.wait();
  }

  protected finish(nextPc: number, address: number): void {
    const { epochs, place, team } = this;
    const { op } = this.pipeline;
    if (op >= Op.Lb && op <= Op.AmoMaxu) this.record(address);
    const isMispredicted =
      isLogged(op) && team.outcomes[place.count % team.outcomes.length] !== this.outcomeOf(nextPc);
    if (++place.count > team.leader.place.count)
      epochs.differ(`core ${this.id} did not stop where its partner did`);
    else if (isMispredicted) epochs.differ(`a branch of core ${this.id} went another way`);
    else if (place.count === team.state.clearedTo) epochs.order.reached(this.pipeline.now());
  }

  protected accessed(): void {}
}
