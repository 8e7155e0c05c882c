import { type BlockSize, memoised } from '../../circuits/netlist.ts';
import type { Mapping } from '../../declarations/schema.ts';
import { BenchRun, resolveBench } from '../../experiments/bench/experiment.ts';
import { addResults, type BenchPlan } from '../../experiments/bench/summary.ts';
import { total } from '../../experiments/simulation.ts';
import { type Bench, rounded, type Study } from '../study.ts';

const NOTHING = new Uint8Array();
/** Faults at a time, so that their results need not all be held. */
const CHUNK = 20_000;

/** `bench` is written as in an experiment file. */
export const openBench = (bench: Mapping): BenchRun =>
  new BenchRun(resolveBench({ bench }), { name: '', elf: NOTHING, args: [], stdin: NOTHING, files: [] });

export const runBench = memoised((bench: Mapping): BenchPlan => {
  const run = openBench(bench);
  const plan = run.outline();
  for (let from = 0; from < run.faults; from += CHUNK)
    addResults(plan, run.simulate(from, Math.min(run.faults, from + CHUNK)));
  return plan;
});

/** A part that makes one long run ahead of the part that reads it, so that a study's progress moves. */
export const runAhead = (title: string, benchOf: (bench: Bench) => Mapping): Study['parts'][number] => ({
  title,
  find: (bench) => (runBench(benchOf(bench)), { claims: [], tables: [] }),
});

/** Of the blocks of some parts, or of all. */
export const sizeOf = (
  blocks: readonly BlockSize[],
  unit: 'gates' | 'transistors',
  ...parts: string[]
): number =>
  total(blocks.filter(({ part }) => parts.length === 0 || parts.includes(part)).map((block) => block[unit]));

export const percentOf = (part: number, whole: number): number => rounded((100 * part) / whole);
