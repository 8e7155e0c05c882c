/** The part of the lab's API for the circuit bench. `start` takes a bench experiment too. This file holds types only. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import type { Circuit } from '../../src-sim/experiments/bench/circuits.ts';
import type { BenchExperiment } from '../../src-sim/experiments/bench/experiment.ts';
import type { OperandField, Operands, Probe } from '../../src-sim/experiments/bench/subject.ts';
import type { BenchSummary, FaultResult } from '../../src-sim/experiments/bench/summary.ts';
import type { Draft, DraftOptions, SavedRun } from './api.ts';

/** A circuit as it would be run. */
export interface BenchOutline {
  experiment: BenchExperiment;
  /** Of no faults yet. */
  summary: BenchSummary;
  faults: number;
  operands: OperandField[];
  /** It can be exported as Verilog. */
  hasGates: boolean;
}

export interface BenchView {
  run: Omit<SavedRun, 'experiment'> & { experiment: BenchExperiment };
  /** Of the faults so far; null until the work has begun. */
  summary: BenchSummary | null;
  warnings: string[];
  secondsLeft: number | null;
}

export interface FaultQuery {
  block?: string;
  /** Part of a fault's name. */
  search?: string;
  /** 100 if absent. */
  limit?: number;
}

export interface ProbeRequest {
  /** None if absent or empty. */
  fault?: string;
  /** As typed. Those left out are the ones of `vector`, which is 0 if absent. */
  operands?: Operands;
  vector?: number;
}

export interface ComparedBenches {
  /** The first is the baseline. */
  views: (BenchView & { summary: BenchSummary })[];
  differences: { path: string; values: (string | null)[] }[];
  /** Each one's transistors over the baseline's, as a fraction. */
  overheads: (number | null)[];
  warnings: string[];
}

export interface BenchApi {
  circuits(): Promise<Omit<Circuit, 'open'>[]>;
  outlineBench(
    draft: Draft,
    options?: DraftOptions,
  ): Promise<{ problems: Problem[]; outline?: BenchOutline }>;
  /** In the order in which they would be run. */
  listFaults(draft: Draft, query?: FaultQuery, options?: DraftOptions): Promise<FaultResult['fault'][]>;
  /** One fault and one set of operands. A problem's path is `fault` or an operand's name. */
  probe(
    draft: Draft,
    request: ProbeRequest,
    options?: DraftOptions,
  ): Promise<{ problems: Problem[]; operands: Operands; probe?: Probe }>;
  verilog(draft: Draft, fault?: string, options?: DraftOptions): Promise<string>;

  bench(id: string): Promise<BenchView>;
  /** The worst first. */
  benchFaults(id: string, query?: FaultQuery): Promise<FaultResult[]>;
  compareBenches(ids: string[]): Promise<ComparedBenches>;
}
