import { Field } from '../../isa/decoder.ts';
import { Op } from '../../isa/operations.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import type { Core } from '../core.ts';

export const enum Prediction {
  Right,
  /** Rightly taken, with a target that only decoding found. */
  Late,
  Wrong,
}

/** What a scheme has said of the next conditional branch, in the predictor's place. */
export const enum Forecast {
  None = -1,
  NotTaken,
  Taken,
  /** Fetch waits for it to resolve. */
  Unknown,
}

const WEAKLY_TAKEN = 2;

function countAt(counters: DenseArray, index: number): number {
  const at = index & (counters.rawBytes.length - 1);
  counters.tracer?.used(at, 0, 2);
  return counters.rawBytes[at];
}

/** Moves a two-bit counter, and returns what it said before. */
function train(counters: DenseArray, index: number, goesUp: boolean): boolean {
  const count = countAt(counters, index);
  counters.rawBytes[index & (counters.rawBytes.length - 1)] = goesUp
    ? Math.min(count + 1, 3)
    : Math.max(count - 1, 0);
  return count >= WEAKLY_TAKEN;
}

const isUp = (counters: DenseArray | undefined, index: number): boolean =>
  counters !== undefined && countAt(counters, index) >= WEAKLY_TAKEN;

/** x1 and x5 hold return addresses. */
const isLink = (register: number): boolean => register === 1 || register === 5;

/** Direction counters, a branch target buffer and a return stack, all trained as each branch is scheduled. */
export class Predictor {
  /** Where the last jump whose target it did not know was thought to go, or 0 if it had no idea. */
  wrongTarget = 0;
  private readonly bimodal: DenseArray | undefined;
  private readonly gshare: DenseArray | undefined;
  /** High counts choose gshare. */
  private readonly chooser: DenseArray | undefined;
  /** The address of a branch, then its target. */
  private readonly btb: Int32Array;
  private readonly returns: Int32Array;
  private readonly btbArray: DenseArray;
  private readonly returnArray: DenseArray;
  private readonly state: { history: number; top: number };
  private readonly historyMask: number;

  /** Not for the perfect predictor, which has no state. */
  constructor({ id: core, environment: { state, config } }: Core) {
    const { kind, history, btb, returnStack, ...sizes } = config.predictor;
    const declare = (name: string, entries: number, width: number, help: string): DenseArray =>
      state.array({ name: `predictor.${name}`, core, entries, width, help });
    const counters = (name: keyof typeof sizes): DenseArray | undefined => {
      if (kind !== name && kind !== 'tournament') return undefined;
      const array = declare(name, sizes[name], 2, `The ${name} counters of the branch predictor.`);
      array.rawBytes.fill(WEAKLY_TAKEN - 1);
      return array;
    };
    this.bimodal = counters('bimodal');
    this.gshare = counters('gshare');
    this.chooser = counters('chooser');
    this.btbArray = declare('btb', btb, 64, 'The address and target of each branch in the BTB.');
    this.returnArray = declare('returns', returnStack, 32, 'The return address stack.');
    this.btb = new Int32Array(this.btbArray.rawBytes.buffer);
    this.returns = new Int32Array(this.returnArray.rawBytes.buffer);
    this.state = state.data(`predictor ${core}`, { history: 0, top: 0 });
    this.historyMask = (1 << history) - 1;
  }

  /** `next` is where it went, if it was taken. */
  resolve(fields: number, pc: number, next: number, isTaken: boolean, forecast: Forecast): Prediction {
    const op: Op = fields & Field.OpMask;
    if (op > Op.Jalr) {
      const isRight =
        forecast === Forecast.None
          ? this.guessDirection(pc >>> 1, isTaken) === isTaken
          : forecast === (isTaken ? Forecast.Taken : Forecast.NotTaken);
      const hasTarget = !isTaken || this.knowsTarget(pc, next);
      return !isRight ? Prediction.Wrong : hasTarget ? Prediction.Right : Prediction.Late;
    }
    const { returns, state } = this;
    const rd = (fields >> Field.Rd) & 63;
    const rs1 = (fields >> Field.Rs1) & 31;
    let isRight: boolean;
    if (isLink(rs1) && rs1 !== rd) {
      this.returnArray.tracer?.used(state.top, 0, 32);
      isRight = (this.wrongTarget = returns[state.top]) === next;
      state.top = (state.top - 1) & (returns.length - 1);
    } else isRight = this.knowsTarget(pc, next);
    if (isLink(rd)) {
      returns[(state.top = (state.top + 1) & (returns.length - 1))] = pc + (fields & Field.IsLong ? 4 : 2);
      this.returnArray.tracer?.replaced(state.top, 0, 32);
    }
    return isRight ? Prediction.Right : op === Op.Jal ? Prediction.Late : Prediction.Wrong;
  }

  /** The direction that it would give a conditional branch. Asking trains nothing. */
  expectsTaken(pc: number): boolean {
    const { bimodal, gshare, chooser, state } = this;
    const local = isUp(bimodal, pc >>> 1);
    const global = isUp(gshare, (pc >>> 1) ^ state.history);
    return !chooser ? local || global : isUp(chooser, pc >>> 1) ? global : local;
  }

  private guessDirection(index: number, isTaken: boolean): boolean {
    const { bimodal, gshare, chooser, state } = this;
    const local = bimodal !== undefined && train(bimodal, index, isTaken);
    const global = gshare !== undefined && train(gshare, index ^ state.history, isTaken);
    state.history = ((state.history << 1) | (isTaken ? 1 : 0)) & this.historyMask;
    if (!chooser || local === global) return local || global;
    return train(chooser, index, global === isTaken) ? global : local;
  }

  private knowsTarget(pc: number, target: number): boolean {
    const { btb } = this;
    const at = pc & (btb.length - 2);
    this.btbArray.tracer?.used(at >> 1, 0, 64);
    if (btb[at] === pc && btb[at + 1] === target) return true;
    this.wrongTarget = btb[at] === pc ? btb[at + 1] : 0;
    btb[at] = pc;
    btb[at + 1] = target;
    return false;
  }
}
