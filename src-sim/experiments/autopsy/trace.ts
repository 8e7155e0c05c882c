import type { Core } from '../../core/core.ts';
import type { InstructionObserver } from '../../core/probes.ts';
import { Decoded, FIRST_FLOAT_REGISTER, Use } from '../../isa/decoder.ts';
import { disassemble } from '../../isa/disassembler.ts';
import { isCompressed } from '../../isa/fields.ts';
import { Op } from '../../isa/operations.ts';
import { FLOAT_NAMES, INTEGER_NAMES } from '../../isa/registers.ts';
import type { SymbolTable } from '../../program/symbols.ts';
import { hex } from '../../text.ts';

/** The first instruction that went differently from the fault-free run. */
export interface Consumer {
  core: number;
  cycle: number;
  pc: number;
  /** Such as `butterfly+0x1c`. */
  function: string | null;
  disassembly: string;
  /** Such as `operand a0`, `result fa5`, `address`, `instruction` or `pc`. */
  what: string;
  right: string;
  wrong: string;
}

/** The numbers kept for each instruction. Each operand and the result take two. */
const enum Kept {
  Pc,
  Word,
  Operands,
  Address = Operands + 6,
  Result,
  Use = Result + 2,
  Cycle,
  Size,
}

const REGISTER_NAMES = [...INTEGER_NAMES, ...FLOAT_NAMES];

/** Records one core's instructions, to be compared with the same core's in another run. */
export class Trace implements InstructionObserver {
  isWatching = true;
  /** Those not yet compared. The last may have started and not completed. */
  private readonly kept: number[] = [];
  private complete = 0;

  constructor(private readonly core: Core) {
    core.probes.observers.push(this);
  }

  starting(op: Op, pc: number, address: number): void {
    const { kept, core } = this;
    const { entries, uses } = core.environment.decoded;
    const use = uses[core.probes.entry / Decoded.Size];
    const word = entries[core.probes.entry + Decoded.Word];
    // An instruction that trapped stays on record. One that gave up starts again at the same address.
    if (kept.length > this.complete && kept[this.complete + Kept.Pc] !== pc) this.complete = kept.length;
    kept.length = this.complete;
    kept.push(pc, isCompressed(word) ? word & 0xffff : word);
    for (let operand = Use.First; operand < Use.Destination; operand += Use.Second)
      this.keep(kept.length, use >> operand);
    kept.push(op >= Op.Lb && op <= Op.AmoMaxu ? address : 0, 0, 0, use, core.now());
  }

  completed(): void {
    // An instruction that raised an alarm never delivered its result.
    if (this.core.environment.scheduler.clock.isStopped) return;
    this.keep(this.complete + Kept.Result, this.kept[this.complete + Kept.Use] >> Use.Destination);
    this.complete = this.kept.length;
  }

  /** Compares what both have run, and forgets it. At the end, an instruction that only started counts too. */
  firstDifference(right: Trace, symbols: SymbolTable, isAtEnd: boolean): Consumer | undefined {
    const length = Math.min(isAtEnd ? this.kept.length : this.complete, right.complete);
    for (let at = 0; at < length; at += Kept.Size) {
      const fields = at < this.complete ? Kept.Use : Kept.Result;
      for (let field = 0; field < fields; field++) {
        if (this.kept[at + field] !== right.kept[at + field]) return this.describe(right, at, field, symbols);
      }
    }
    for (const trace of [this, right]) {
      trace.kept.splice(0, length);
      trace.complete -= length;
    }
    return undefined;
  }

  private keep(at: number, packed: number): void {
    const register = packed & Use.RegisterMask;
    const { x, floatWords } = this.core.hart;
    const float = 2 * (register - FIRST_FLOAT_REGISTER);
    this.kept[at] = float < 0 ? x[register] : floatWords[float];
    this.kept[at + 1] = float < 0 ? 0 : floatWords[float + 1];
  }

  private describe(right: Trace, at: number, field: number, symbols: SymbolTable): Consumer {
    const { kept } = this;
    const pc = kept[at + Kept.Pc];
    const text = (word: number): string => disassemble(word, pc, (target) => symbols.describe(target));
    const both = (show: (numbers: number[]) => string): Pick<Consumer, 'right' | 'wrong'> => ({
      right: show(right.kept.slice(at, at + Kept.Size)),
      wrong: show(kept.slice(at, at + Kept.Size)),
    });
    const place = {
      core: this.core.id,
      cycle: kept[at + Kept.Cycle],
      pc: pc >>> 0,
      function: symbols.label(pc) ?? null,
      disassembly: text(kept[at + Kept.Word]),
    };
    if (field === Kept.Word)
      return { ...place, what: 'instruction', ...both((numbers) => text(numbers[field])) };
    if (field === Kept.Pc || field === Kept.Address) {
      return {
        ...place,
        what: field === Kept.Pc ? 'pc' : 'address',
        ...both((numbers) => symbols.describe(numbers[field])),
      };
    }
    const isResult = field >= Kept.Result;
    const first = isResult ? Kept.Result : field - ((field - Kept.Operands) % 2);
    const register =
      (kept[at + Kept.Use] >> (isResult ? Use.Destination : (Use.Second * (first - Kept.Operands)) / 2)) &
      Use.RegisterMask;
    const value = (numbers: number[]): string => valueText(register, numbers[first], numbers[first + 1]);
    return {
      ...place,
      what: `${isResult ? 'result' : 'operand'} ${REGISTER_NAMES[register]}`,
      ...both(value),
    };
  }
}

function valueText(register: number, low: number, high: number): string {
  if (register < FIRST_FLOAT_REGISTER) return `${hex(low)} (${low})`;
  const { buffer } = Int32Array.of(low, high);
  return high === -1
    ? `${hex(low)} (${new Float32Array(buffer)[0]})`
    : `${hex(high)}${hex(low).slice(2)} (${new Float64Array(buffer)[0]})`;
}
