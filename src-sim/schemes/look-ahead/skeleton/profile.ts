import { Field, Use } from '../../../isa/decoder.ts';
import type { Op } from '../../../isa/operations.ts';
import { type CodeIndex, NOWHERE } from './code-index.ts';

export const OPERANDS = 3;

/** What a training run has seen of each instruction, by its place in the code. */
export class Profile {
  /** The places that were executed. */
  readonly seen: number[] = [];
  readonly executions: Int32Array;
  readonly taken: Int32Array;
  /** Executions whose result was read. */
  readonly used: Int32Array;
  /** The cycles of its accesses that went to memory. */
  readonly missCycles: Float64Array;
  // As decoded when it was first seen.
  readonly pcs: Int32Array;
  readonly fields: Int32Array;
  readonly uses: Int32Array;
  readonly immediates: Int32Array;
  /** By place × `OPERANDS` + operand: the instructions whose results it has read. */
  readonly producers = new Map<number, Set<number>>();
  /** For each store, its short instances by the load that read them. */
  readonly shortInstances = new Map<number, Map<number, number>>();

  constructor(readonly index: CodeIndex) {
    const table = (): Int32Array => new Int32Array(index.size);
    this.executions = table();
    this.taken = table();
    this.used = table();
    this.missCycles = new Float64Array(index.size);
    this.pcs = table();
    this.fields = table();
    this.uses = table();
    this.immediates = table();
  }

  get instructions(): number {
    return this.seen.reduce((sum, place) => sum + this.executions[place], 0);
  }

  opAt(place: number): Op {
    return this.fields[place] & Field.OpMask;
  }

  destinationAt(place: number): number {
    return (this.uses[place] >> Use.Destination) & Use.RegisterMask;
  }

  /** The address after an instruction. */
  following(place: number): number {
    return (this.pcs[place] + (this.fields[place] & Field.IsLong ? 4 : 2)) | 0;
  }

  /** Of a direct branch or jump. */
  target(place: number): number {
    return (this.pcs[place] + this.immediates[place]) | 0;
  }

  /** The place of an instruction that was executed. */
  seenAt(pc: number): number {
    const place = this.index.placeOf(pc);
    return place !== NOWHERE && this.executions[place] > 0 ? place : NOWHERE;
  }

  /** Those of the first so many operands. The first is an access's or a jump's base. */
  producersOf(place: number, operands = OPERANDS): number[] {
    return Array.from({ length: operands }, (_, operand) => [
      ...(this.producers.get(place * OPERANDS + operand) ?? []),
    ]).flat();
  }

  /** The share of a branch's executions that went its usual way. */
  bias(place: number): number {
    return Math.max(this.taken[place], this.executions[place] - this.taken[place]) / this.executions[place];
  }

  isUsuallyTaken(place: number): boolean {
    return 2 * this.taken[place] > this.executions[place];
  }
}
