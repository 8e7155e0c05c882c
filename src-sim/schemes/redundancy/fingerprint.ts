import type { Pipeline } from '../../core/pipeline.ts';
import { FIRST_FLOAT_REGISTER } from '../../isa/decoder.ts';
import { Op } from '../../isa/operations.ts';

const POLYNOMIALS: Record<number, number> = { 8: 0x07, 16: 0x1021, 32: 0x04c1_1db7 };

/** The low word of what a store or atomic writes. */
export function storedLow(pipeline: Pipeline): number {
  const { size } = pipeline;
  return pipeline.low(pipeline.source) & (size < 4 ? (1 << (8 * size)) - 1 : -1);
}

export const storedHigh = (pipeline: Pipeline): number =>
  pipeline.op === Op.Fsd ? pipeline.high(pipeline.source) : 0;

/** Reunion's hash: parity trees fold each word to `bits` bits, which feed a CRC of that width, high byte first. */
export class Fingerprint {
  /** All ones. The register is kept at the top of a word. */
  readonly initial: number;
  private readonly table: Int32Array;

  constructor(private readonly bits: number) {
    const polynomial = POLYNOMIALS[bits] << (32 - bits);
    this.initial = -1 << (32 - bits);
    this.table = Int32Array.from({ length: 256 }, (_, byte) => {
      let crc = byte << 24;
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial : 0);
      return crc;
    });
  }

  add(crc: number, word: number): number {
    const { bits, table } = this;
    if (bits < 32) word = (word ^ (word << 16)) & ~0xffff;
    if (bits < 16) word = (word ^ (word << 8)) & ~0xff_ffff;
    crc ^= word;
    for (let done = 0; done < bits; done += 8) crc = (crc << 8) ^ table[crc >>> 24];
    return crc;
  }

  /** The fingerprint that a register holds. */
  valueOf(crc: number): number {
    return crc >>> (32 - this.bits);
  }

  /** Takes in a store's width, address and data. */
  addStore(crc: number, pipeline: Pipeline, address: number): number {
    crc = this.add(this.add(this.add(crc, pipeline.op), address), storedLow(pipeline));
    return pipeline.op === Op.Fsd ? this.add(crc, storedHigh(pipeline)) : crc;
  }

  /** Takes in the register that an instruction has written, and where it went if it is a branch or jump. */
  addResult(crc: number, pipeline: Pipeline, nextPc: number): number {
    const { op, destination } = pipeline;
    if (destination !== 0) crc = this.add(this.add(crc, destination), pipeline.low(destination));
    if (destination >= FIRST_FLOAT_REGISTER) crc = this.add(crc, pipeline.high(destination));
    if (op >= Op.Fence && op < Op.Fadd) return this.add(this.add(crc, pipeline.word), pipeline.base);
    return op >= Op.Jal && op <= Op.Bgeu ? this.add(crc, nextPc) : crc;
  }
}
