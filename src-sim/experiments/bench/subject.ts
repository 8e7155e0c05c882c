/** What the bench needs of a circuit, whichever way that is simulated. */
import type { Mapping } from '../../declarations/schema.ts';
import type { BlockSize, Netlist } from '../../circuits/netlist.ts';

/** What one fault does to one set of operands, from the best to the worst. */
export const VERDICTS = {
  masked: 'The result is right, and there is no alarm.',
  unknown: 'A faulty cell floats or sits between the levels, so the result cannot be told.',
  falseAlarm: 'The result is right, but the checker objects.',
  detected: 'The fault shows.',
  unchecked: 'The result is wrong, for operands that the checker does not check.',
  escaped: 'The result is wrong, and the checker does not notice.',
};
export type Verdict = keyof typeof VERDICTS;
export const VERDICT_NAMES = Object.keys(VERDICTS) as Verdict[];

export type Counts = Record<Verdict, number>;

/** The relative errors of the escapes whose right result is a normal number. */
export interface ErrorSums {
  count: number;
  sum: number;
  squares: number;
  peak: number;
}

export interface Tally {
  counts: Counts;
  errors: ErrorSums;
}

export interface FaultTally extends Tally {
  /** The worst verdict, and the first vector that has it. */
  worst: Verdict;
  vector: number;
}

export const emptyTally = (): FaultTally => ({
  counts: Object.fromEntries(VERDICT_NAMES.map((name) => [name, 0])) as Counts,
  errors: { count: 0, sum: 0, squares: 0, peak: 0 },
  worst: 'masked',
  vector: 0,
});

/** `vector` is the first of the `count` that have this verdict. */
export function note(tally: FaultTally, verdict: Verdict, vector: number, count = 1): void {
  const isWorst =
    tally.counts[verdict] === 0 && VERDICT_NAMES.indexOf(verdict) > VERDICT_NAMES.indexOf(tally.worst);
  if (isWorst) Object.assign(tally, { worst: verdict, vector });
  tally.counts[verdict] += count;
}

export interface OperandField {
  name: string;
  label: string;
  help: string;
  /** If it is one of a few. */
  options?: string[];
}

export type Operands = Record<string, string>;

export interface Probe {
  verdict: Verdict;
  /** Outputs, without the fault and with it. */
  rows: { label: string; right: string; actual: string }[];
  /** What follows, such as the steps of a diagnosis. */
  story: string[];
  /** The blocks in which some net is wrong. */
  disturbed: string[];
  /** An experiment that runs a program with the same fault in a core. */
  inCore?: Mapping;
}

export interface Fact {
  label: string;
  value: string;
}

export interface Subject {
  blocks: BlockSize[];
  /** What escapes are counted among: wrong `results` where a checker watches, and `faults` where a test looks for them. */
  measure: 'results' | 'faults';
  vectors: number;
  /** The vectors are all that there are. */
  isExhaustive: boolean;
  operands: OperandField[];
  /** If it is made of gates. */
  netlist?: Netlist;
  faultCount: number;
  faultAt(place: number): { name: string; block: string };
  /** What is known without any fault. It may take a moment. */
  facts(): Fact[];
  simulate(faults: string[]): FaultTally[];
  operandsOf(vector: number): Operands;
  /** An empty `fault` is none. */
  probe(fault: string, operands: Operands): Probe;
}
