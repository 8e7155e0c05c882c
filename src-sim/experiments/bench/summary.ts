/** What a bench run's faults add up to. */
import type { BlockSize } from '../../circuits/netlist.ts';
import { type Estimate, type Figure, wilson } from '../campaign/intervals.ts';
import { total } from '../simulation.ts';
import {
  type Counts,
  emptyTally,
  type Fact,
  type FaultTally,
  type Subject,
  type Tally,
  VERDICT_NAMES,
} from './subject.ts';

/** For 95% intervals. */
const Z = 1.959964;

export interface FaultResult extends FaultTally {
  index: number;
  fault: { name: string; block: string };
}

export interface Totals extends Tally {
  faults: number;
  /** Those that some vector makes show. */
  exposed: number;
}

/** All that is kept of a run but its single faults. */
export interface BenchPlan extends Pick<
  Subject,
  'blocks' | 'measure' | 'vectors' | 'isExhaustive' | 'faultCount'
> {
  facts: Fact[];
  /** By block, of the faults so far. */
  totals: Record<string, Totals>;
}

export interface Figures {
  gates: number;
  transistors: number;
  faults: number;
  exposed: number;
  counts: Counts;
  /** The share of wrong results that pass the check, or of faults that the test misses. Null if there are none. */
  escapes: Estimate | null;
  /** Of the escapes, where the result is a number. */
  relativeError: { peak: number; mean: number; deviation: number } | null;
}

export interface BenchSummary extends Omit<BenchPlan, 'blocks' | 'totals'> {
  blocks: (BlockSize & Figures)[];
  /** Its escapes among results weight each block that has wrong results by its transistors. */
  overall: Figures;
}

const noTotals = (): Totals => ({
  counts: emptyTally().counts,
  errors: emptyTally().errors,
  faults: 0,
  exposed: 0,
});

function merge(into: Totals, { counts, errors, faults, exposed }: Totals): Totals {
  for (const verdict of VERDICT_NAMES) into.counts[verdict] += counts[verdict];
  for (const key of ['count', 'sum', 'squares'] as const) into.errors[key] += errors[key];
  into.errors.peak = Math.max(into.errors.peak, errors.peak);
  into.faults += faults;
  into.exposed += exposed;
  return into;
}

/** Results must come in order, so that sums are rounded the same way however the work was shared. */
export function addResults(plan: BenchPlan, results: readonly FaultResult[]): BenchPlan {
  for (const { fault, counts, errors } of results) {
    const exposed = Math.sign(counts.detected + counts.falseAlarm);
    merge((plan.totals[fault.block] ??= noTotals()), { counts, errors, faults: 1, exposed });
  }
  return plan;
}

/** Pairs that share a vector or a sampled fault are not independent, so an interval counts only the fewest of those. */
function escapesOf(plan: BenchPlan, { counts, faults, exposed }: Totals): Estimate | null {
  const isEveryFault = total(Object.values(plan.totals).map((some) => some.faults)) === plan.faultCount;
  const byResult = plan.measure === 'results';
  const [hits, cases] = byResult
    ? [counts.escaped, counts.escaped + counts.detected]
    : [faults - exposed, faults];
  if (cases === 0) return null;
  const value = hits / cases;
  const samples = Math.min(
    isEveryFault ? Infinity : faults,
    plan.isExhaustive || !byResult ? Infinity : plan.vectors,
  );
  if (samples === Infinity) return { value, low: value, high: value };
  const size = Math.min(cases, samples);
  return { ...wilson(value === 1 ? size : value * size, size, Z), value };
}

/** Of some blocks taken together. */
export function figuresOf(plan: BenchPlan, blocks: readonly BlockSize[]): Figures {
  const totals = blocks.reduce((sum, { id }) => merge(sum, plan.totals[id] ?? noTotals()), noTotals());
  const { count, sum, squares, peak } = totals.errors;
  const mean = sum / count;
  return {
    gates: total(blocks.map(({ gates }) => gates)),
    transistors: total(blocks.map(({ transistors }) => transistors)),
    faults: totals.faults,
    exposed: totals.exposed,
    counts: totals.counts,
    escapes: escapesOf(plan, totals),
    relativeError:
      count > 0 ? { peak, mean, deviation: Math.sqrt(Math.max(0, squares / count - mean * mean)) } : null,
  };
}

export function summariseBench(plan: BenchPlan): BenchSummary {
  const { measure, vectors, isExhaustive, faultCount, facts } = plan;
  const blocks = plan.blocks.map((block) => ({ ...block, ...figuresOf(plan, [block]) }));
  const overall = figuresOf(plan, plan.blocks);
  const erring = blocks.flatMap(({ escapes, transistors }): [number, Estimate][] =>
    escapes ? [[transistors, escapes]] : [],
  );
  const weight = total(erring.map(([transistors]) => transistors));
  // The blocks share their vectors, so their bounds are averaged, and not added in quadrature.
  const mean = (side: Figure): number =>
    total(erring.map(([size, escapes]) => size * escapes[side])) / weight;
  if (measure === 'results' && weight > 0)
    overall.escapes = { value: mean('value'), low: mean('low'), high: mean('high') };
  return { measure, vectors, isExhaustive, faultCount, facts, blocks, overall };
}
