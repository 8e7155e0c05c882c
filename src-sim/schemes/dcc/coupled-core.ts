import { FIRST_FLOAT_REGISTER } from '../../isa/decoder.ts';
import { CONTEXT_WORDS } from '../../isa/hart.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { Checkpoints } from '../redundancy/checkpoints.ts';
import { CRC_START, crc32, crc32Of } from '../redundancy/crc32.ts';
import { storedHigh, storedLow } from '../redundancy/fingerprint.ts';
import { RESERVED_RUN } from '../redundancy/pins.ts';
import { Replica } from '../redundancy/replica.ts';
import type { Controller } from './controller.ts';
import type { Node } from './node.ts';

const enum Crc {
  Addresses,
  Data,
}

interface State {
  /** Loads, stores and atomics since the checkpoint. */
  operations: number;
  /** The address of its `lr.w`. Only a remote write, a checkpoint or a rollback takes it away. */
  reservation: number | null;
  /** The count by which the `sc.w` of that `lr.w` must have come. */
  reservedUntil: number;
  /** Its cache has no room for the next access. */
  isOverflowing: boolean;
  /** Its write has been refused, and it goes on asking. */
  isRefused: boolean;
  /** It has not sent the count or the signature that it was last asked for. */
  isSilent: boolean;
  /** When the instructions so far are complete. */
  completedAt: number;
}

/** Any core of the machine, as a master, a slave or a spare. */
export class CoupledCore extends Replica {
  team!: Node;
  readonly state: State;
  readonly ages: DenseArray;
  readonly checkpoint: Checkpoints;
  private readonly signatures: DenseArray;
  private readonly words = new Int32Array(CONTEXT_WORDS);
  private readonly lineBits: number;
  /** The current instruction's operand, which an atomic may overwrite with its result. */
  private stored = 0;

  constructor(
    ports: Ports,
    core: number,
    private readonly controller: Controller,
  ) {
    super(ports, core);
    const declare = (name: string, entries: number, help: string): DenseArray =>
      ports.state.array({ name: `dcc.${name}`, help, core, entries, width: 32 });
    this.state = ports.state.data<State>(`dcc core ${core}`, {
      operations: 0,
      reservation: null,
      reservedUntil: 0,
      isOverflowing: false,
      isRefused: false,
      isSilent: false,
      completedAt: 0,
    });
    this.ages = declare(
      'ages',
      controller.settings.ageEntries,
      'For each group of lines, the count of the last memory operation on it.',
    );
    this.signatures = declare('signatures', 2, 'The CRCs of store addresses and of store data.');
    this.checkpoint = new Checkpoints(ports, this, 1);
    this.lineBits = Math.log2(ports.lines.size);
    this.clear();
  }

  /** Whether it is executing, or waiting for memory or the bus: neither silent, asleep, nor stopped by the scheme. */
  get isBusy(): boolean {
    const { pipeline, state } = this;
    return !state.isSilent && pipeline.status === 'running' && !pipeline.isWaiting;
  }

  ageOf(address: number): number {
    return this.ages.get(this.entryOf(address));
  }

  /** With its registers fed in. */
  signature(): string {
    const { signatures, words, place } = this;
    this.pipeline.hart.save(words);
    this.controller.counts.hashed[this.id] += 32 * CONTEXT_WORDS;
    const halves = [words.subarray(0, CONTEXT_WORDS >> 1), words.subarray(CONTEXT_WORDS >> 1)];
    return [place.count, ...halves.map((half, crc) => crc32Of(signatures.get(crc), half))].join();
  }

  /** At a checkpoint or a rollback. */
  clear(): void {
    Object.assign(this.state, {
      operations: 0,
      reservation: null,
      reservedUntil: 0,
      isOverflowing: false,
      isRefused: false,
    });
    this.ages.clear();
    for (const crc of [Crc.Addresses, Crc.Data]) this.signatures.set(crc, CRC_START);
  }

  protected mayGoOn(): number {
    return this.controller.mustStop(this) ? this.stop() : 0;
  }

  protected override mayTrap(): boolean {
    return this.mayGoOn() === 0;
  }

  protected start(): number {
    const { pipeline, team } = this;
    const { op } = pipeline;
    if (op < Op.Lb || op > Op.AmoMaxu) return 0;
    if (team.holdsBack(this, op)) return this.stop();
    if (op >= Op.Sb) this.stored = storedLow(pipeline);
    if (op === Op.Sc) pipeline.hart.extras.reservation = this.state.reservation;
    return 0;
  }

  protected finish(_: number, address: number, cycles: number): void {
    const { pipeline, state, controller, place } = this;
    const { op, destination } = pipeline;
    if (destination !== 0) controller.counts.results[this.id] += destination < FIRST_FLOAT_REGISTER ? 32 : 64;
    if (op >= Op.Lb && op <= Op.AmoMaxu) this.accessed(op, address);
    state.completedAt = pipeline.completedAt(cycles);
    place.count++;
    if (controller.state.phase !== 'running') controller.moved(this);
  }

  private stop(): number {
    this.controller.review();
    return this.wait();
  }

  private entryOf(address: number): number {
    return (address >>> this.lineBits) & (this.ages.entries - 1);
  }

  private accessed(op: Op, address: number): void {
    const { pipeline, state, ages, signatures } = this;
    const { counts } = this.controller;
    ages.set(this.entryOf(address), ++state.operations);
    if (address & (pipeline.size - 1)) ages.set(this.entryOf(address + pipeline.size - 1), state.operations);
    if (op === Op.Lr || op === Op.Sc) state.reservation = op === Op.Lr ? address : null;
    if (op === Op.Lr) state.reservedUntil = this.place.count + RESERVED_RUN;
    if (op >= Op.Sb && op !== Op.Lr) {
      const data = crc32(signatures.get(Crc.Data), this.stored);
      signatures.set(Crc.Addresses, crc32(crc32(signatures.get(Crc.Addresses), op), address));
      signatures.set(Crc.Data, op === Op.Fsd ? crc32(data, storedHigh(pipeline)) : data);
      counts.hashed[this.id] += op === Op.Fsd ? 96 : 64;
      counts.results[this.id] += op === Op.Fsd ? 96 : 64;
    }
    this.team.accessed(this);
  }
}
