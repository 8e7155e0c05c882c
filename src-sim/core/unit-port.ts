import type { Disturbance } from '../circuits/disturbance.ts';
import { Field } from '../isa/decoder.ts';
import type { Hart } from '../isa/hart.ts';
import { Op, type Resource, resourceOf, type Unit } from '../isa/operations.ts';
import type { Core } from './core.ts';
import type { Wires } from './wires.ts';

/** A scheme's own hardware for some operations of one core. `word` is the instruction. */
export interface FunctionalUnit {
  /** Cycles that it takes beyond the machine's latency. */
  readonly extraLatency: number;
  /** Cycles from its result, which other instructions may use, to the earliest commit. */
  readonly commitDelay: number;
  takes(op: Op, word: number): boolean;
  /** Returns false if the instruction must not commit. It has then changed no register, and called `flush`. */
  execute(op: Op, word: number): boolean;
}

/** Where one core hands operations to the units that stand in for its own, and what those have of the core. */
export class UnitPort {
  readonly hart: Hart;
  /** What the current instruction gives for an integer register. */
  result = 0;
  private readonly units: (FunctionalUnit | undefined)[] = [];
  private current: FunctionalUnit | undefined = undefined;
  private op = Op.Illegal;
  private latency = 0;

  constructor(private readonly core: Core) {
    this.hart = core.hart;
  }

  /** With `interval`, an operation keeps the unit busy for that many cycles. */
  substitute(resource: Resource, unit: FunctionalUnit, interval?: number): void {
    this.units[resource] = unit;
    if (interval !== undefined) this.core.window?.slowDown(resource, interval);
  }

  /** For the model of a unit's hardware. */
  disturbanceOf(wires: Wires, unit: Unit): Disturbance {
    const { probes } = this.core;
    return {
      gates: () => wires.gates(),
      result: (words) => (probes.tap?.isArmed ? probes.tap.unitResult(unit, this.op, words) : undefined),
    };
  }

  /** Executes a floating-point instruction as the instruction set defines it, flags and all. */
  computeFloat(op: Op, word: number): void {
    this.core.floats.execute(op, word, 0);
  }

  /** The instruction and all after it are thrown away once the verdict is in. Returns the cycles until it starts again. */
  flush(more = 0): number {
    const { core, current } = this;
    const { mispredictPenalty, branchPenalty } = core.environment.config.core;
    const checkedAt = this.latency + (current?.extraLatency ?? 0) + (current?.commitDelay ?? 0);
    const cycles = checkedAt + more + (core.window ? mispredictPenalty : branchPenalty);
    core.awaitRetirement();
    core.stall('scheme', cycles);
    if (core.probes.tap?.isArmed) core.probes.tap.finished();
    return cycles;
  }

  // The rest is for the interpreter.

  takes(op: Op, word: number): boolean {
    const unit = (this.current = this.units[resourceOf(op)]);
    return unit !== undefined && unit.takes(op, word);
  }

  execute(fields: number, word: number, pc: number): boolean {
    const { probes } = this.core;
    probes.pc = pc;
    probes.isSubstituted = true;
    this.op = fields & Field.OpMask;
    this.latency = fields >>> Field.Latency;
    return this.current?.execute(this.op, word) === true;
  }

  /** Returns the cycles until the next instruction can start. An in-order core overlaps the wait for the verdict with that. */
  schedule(fields: number, use: number, pc: number): number {
    const { window } = this.core;
    const { extraLatency = 0, commitDelay = 0 } = this.current ?? {};
    if (!window) return this.latency + extraLatency;
    return window.scheduleChecked((fields + (extraLatency << Field.Latency)) | 0, use, pc, commitDelay);
  }
}
