import type { Pipeline } from '../../../core/pipeline.ts';
import { isLoad, isStore, Op } from '../../../isa/operations.ts';
import type { Ports } from '../../../machine/ports.ts';
import type { DenseArray } from '../../../state/bit-array.ts';
import { type Fingerprint, storedHigh, storedLow } from '../fingerprint.ts';

/** What one replica shows its partners of each interval, in a ring. Each method concerns the open interval. */
export interface Outputs {
  /** The instruction that has just committed. */
  addResult(slot: number, nextPc: number, address: number): void;
  /** A store, atomic or synchronizing load that has yet to be performed, with anything else that it depends on. */
  addIntent(slot: number, extra: number): void;
  /** The arrival at a meeting. */
  addMeeting(slot: number): void;
  close(slot: number): void;
  discard(): void;
  equals(other: this, slot: number): boolean;
}

const MEETING = -1;
const LANES = 4;

/** An atomic cannot be undone, so where its result goes must be agreed beforehand too. */
const intentOf = ({ op, destination }: Pipeline): number => (op << 8) | destination;

/** Every bit of one instruction's outputs, as a comparator sees them. */
export class FullOutputs implements Outputs {
  readonly lanes: Int32Array;

  constructor(
    { state, id }: Ports,
    private readonly pipeline: Pipeline,
    size: number,
  ) {
    this.lanes = state.numbers(`${id} outputs ${pipeline.id}`, new Int32Array(size * LANES));
  }

  addResult(slot: number, nextPc: number, address: number): void {
    const { pipeline } = this;
    const { op, destination } = pipeline;
    const isSystem = op >= Op.Fence && op < Op.Fadd;
    const high = isSystem ? pipeline.word ^ pipeline.base : pipeline.high(destination);
    this.set(slot, destination, pipeline.low(destination), high, isLoad(op) ? address ^ nextPc : nextPc);
  }

  addIntent(slot: number): void {
    const { pipeline } = this;
    this.set(slot, intentOf(pipeline), storedLow(pipeline), storedHigh(pipeline), pipeline.address);
  }

  addMeeting(slot: number): void {
    this.set(slot, MEETING, 0, 0, 0);
  }

  close(): void {}

  discard(): void {}

  equals({ lanes: theirs }: this, slot: number): boolean {
    const { lanes } = this;
    const at = slot * LANES;
    return (
      lanes[at] === theirs[at] &&
      lanes[at + 1] === theirs[at + 1] &&
      lanes[at + 2] === theirs[at + 2] &&
      lanes[at + 3] === theirs[at + 3]
    );
  }

  private set(slot: number, what: number, low: number, high: number, where: number): void {
    const { lanes } = this;
    const at = slot * LANES;
    lanes[at] = what;
    lanes[at + 1] = low;
    lanes[at + 2] = high;
    lanes[at + 3] = where;
  }
}

export interface HashOptions {
  hash: Fingerprint;
  bits: number;
  /** For a replica that is given its loads' values, and so could not tell a wrong address otherwise. */
  hashesLoadAddresses: boolean;
  hashesStoreData: boolean;
}

/** Reunion's queue of fingerprints that await comparison. */
export class FingerprintQueue implements Outputs {
  private readonly queue: DenseArray;
  private readonly open: { crc: number };

  constructor(
    { state, id }: Ports,
    private readonly pipeline: Pipeline,
    size: number,
    private readonly options: HashOptions,
  ) {
    const help = 'The fingerprints that await comparison.';
    this.queue = state.array({
      name: `${id}.fingerprints`,
      help,
      core: pipeline.id,
      entries: size,
      width: options.bits,
    });
    this.open = state.data(`${id} fingerprint ${pipeline.id}`, { crc: options.hash.initial });
  }

  addResult(_: number, nextPc: number, address: number): void {
    const { pipeline, open, options } = this;
    if (isStore(pipeline.op)) return this.addStore(address);
    if (options.hashesLoadAddresses && isLoad(pipeline.op)) open.crc = options.hash.add(open.crc, address);
    open.crc = options.hash.addResult(open.crc, pipeline, nextPc);
  }

  addIntent(_: number, extra: number): void {
    const { hash } = this.options;
    this.open.crc = hash.add(hash.add(this.open.crc, intentOf(this.pipeline)), extra);
    this.addStore(this.pipeline.address);
  }

  addMeeting(): void {
    this.open.crc = this.options.hash.add(this.open.crc, MEETING >>> 8);
  }

  close(slot: number): void {
    this.queue.set(slot, this.options.hash.valueOf(this.open.crc));
    this.discard();
  }

  discard(): void {
    this.open.crc = this.options.hash.initial;
  }

  equals(other: this, slot: number): boolean {
    return this.queue.get(slot) === other.queue.get(slot);
  }

  private addStore(address: number): void {
    const { open, pipeline } = this;
    const { hash, hashesStoreData } = this.options;
    open.crc = hashesStoreData ? hash.addStore(open.crc, pipeline, address) : hash.add(open.crc, address);
  }
}
