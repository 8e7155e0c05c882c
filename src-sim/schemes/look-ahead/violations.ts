import { Use } from '../../isa/decoder.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Lead } from './lead.ts';

/** What a child did first with a register. */
const enum First {
  Nothing,
  Read,
  Wrote,
}

/** For `versioning: detect`: the registers that a child has relied on, which are checked as it merges. */
export class RegisterViolations {
  private readonly firsts: Uint8Array;
  private readonly inherited: Int32Array;

  constructor({ state }: Ports, hart: number) {
    this.firsts = state.numbers(`look-ahead first uses ${hart}`, new Uint8Array(64));
    this.inherited = state.numbers(`look-ahead inherited ${hart}`, new Int32Array(2 * 64));
  }

  begin({ pipeline }: Lead): void {
    this.firsts.fill(First.Nothing);
    for (let register = 0; register < 64; register++)
      this.inherited.set([pipeline.low(register), pipeline.high(register)], 2 * register);
  }

  /** Only the first operand counts, unless the instruction is kept whole. */
  reading(lead: Lead, use: number, isWhole: boolean): void {
    if (!lead.isChild) return;
    for (let operand = Use.First; operand <= (isWhole ? Use.Third : Use.First); operand += Use.Second)
      this.firsts[(use >> operand) & Use.RegisterMask] ||= First.Read;
  }

  wrote(lead: Lead, use: number): void {
    if (lead.isChild) this.firsts[(use >> Use.Destination) & Use.RegisterMask] ||= First.Wrote;
  }

  /** Whether the parent has come to the target with another value in one of them. */
  isViolatedBy({ pipeline }: Lead): boolean {
    const { inherited } = this;
    for (const [register, first] of this.firsts.entries())
      if (first === First.Read) pipeline.hart.fileOf(register).reading(register & 31);
    return this.firsts.some(
      (first, register) =>
        first === First.Read &&
        (pipeline.low(register) !== inherited[2 * register] ||
          pipeline.high(register) !== inherited[2 * register + 1]),
    );
  }
}
