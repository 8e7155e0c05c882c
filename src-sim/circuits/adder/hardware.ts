import type { Disturbance } from '../disturbance.ts';
import { Evaluator } from '../evaluator.ts';
import { type AdderDesign, adderNetlist } from './checked-adder.ts';
import { WordChecker } from './word-checker.ts';

export const enum Check {
  Passed,
  /** The operands are among those that it does not check. */
  Skipped,
  Failed,
}

/** One checked adder. Numbers are low and high words, and a single is all in the low one. */
export class AdderHardware {
  readonly a = new Int32Array(2);
  readonly b = new Int32Array(2);
  /** Before `add`, the instruction set's result, which stands in for the primary adder while no gate is faulty. */
  readonly sum = new Int32Array(2);
  private readonly checker: WordChecker;
  /** The word with the sign. */
  private readonly top: number;
  private evaluator: Evaluator | undefined;

  constructor(
    private readonly design: AdderDesign,
    private readonly disturbance: Disturbance,
  ) {
    this.checker = new WordChecker(design);
    this.top = design.format === 'double' ? 1 : 0;
  }

  add(isSubtraction: boolean, mode: number): Check {
    const { sum, disturbance } = this;
    const faults = disturbance.gates();
    if (faults.length === 0) return this.byWords(isSubtraction);
    const gates = (this.evaluator ??= new Evaluator(adderNetlist(this.design)));
    const { netlist } = gates;
    for (const name of ['a', 'b'] as const)
      this[name].forEach((word, i) => gates.set(netlist.bus(name), word, 32 * i));
    gates.set(netlist.bus('sub'), Number(isSubtraction));
    gates.set(netlist.bus('mode'), mode);
    gates.run(faults, netlist.bus('sum'), (words) => {
      sum.set(words.subarray(0, this.top + 1));
      disturbance.result(sum);
      words.set(sum);
    });
    if (gates.get(netlist.bus('error'))) return Check.Failed;
    return gates.get(netlist.bus('checked')) ? Check.Passed : Check.Skipped;
  }

  private byWords(isSubtraction: boolean): Check {
    const { sum, top, checker, design } = this;
    const low = sum[0];
    const high = sum[top];
    this.disturbance.result(sum);
    if (design.checker === 'duplicate')
      return sum[0] === low && sum[top] === high ? Check.Passed : Check.Failed;
    const a = this.a[top];
    const b = this.b[top] ^ (isSubtraction ? 1 << 31 : 0);
    if (design.checker === 'none' || !checker.isValid(a, b)) return Check.Skipped;
    return checker.objects(a, b, sum[top]) ? Check.Failed : Check.Passed;
  }
}
