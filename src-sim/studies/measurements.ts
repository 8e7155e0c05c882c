import type { Mapping } from '../declarations/schema.ts';
import { meanOf } from '../experiments/campaign/intervals.ts';
import type { RunResult } from '../experiments/result.ts';
import { type Bench, mean, rounded } from './study.ts';

/** An experiment as written, but for its workload. */
export type Setup = Mapping & { machine?: Mapping & { memory?: Mapping } };

export interface Overhead {
  /** In percent. */
  value: number;
  /** With its 95% interval, unless the study is quick. */
  text: string;
}

const SEEDS = [1, 2, 3];
const JITTER = 4;

/** Runs of the built-in workloads' regions of interest, each made once. */
export class Measurements {
  private readonly results = new Map<string, RunResult>();

  constructor(
    private readonly bench: Bench,
    private readonly size = 'small',
  ) {}

  run(name: string, setup: Setup, seed = 1): RunResult {
    const machine = { ...setup.machine, memory: { ...setup.machine?.memory, jitter: JITTER } };
    const written = { measure: 'region', ...setup, machine, workload: { name, size: this.size }, seed };
    const result = this.results.get(JSON.stringify(written)) ?? this.bench.run(written);
    this.results.set(JSON.stringify(written), result);
    if (!setup.faults && result.outcome !== 'completed')
      throw new Error(`${name} ended in a ${result.outcome}: ${result.detail}`);
    return result;
  }

  /** Cycles over those of the same machine unprotected, or of `base`: a mean over timing perturbations. */
  overhead(name: string, setup: Setup, base: Setup = { ...setup, schemes: [] }): Overhead {
    const values = SEEDS.slice(0, this.bench.isQuick ? 1 : undefined).map(
      (seed) => 100 * (this.run(name, setup, seed).cycles / this.run(name, base, seed).cycles - 1),
    );
    const value = mean(values);
    const reach = values.length > 1 ? ` ± ${rounded(meanOf(values, 0.95).high - value, 2)}` : '';
    return { value, text: `${value.toFixed(1)}${reach}` };
  }
}

/** For each column of some rows of overheads, its mean. */
export const columnMeans = (rows: Overhead[][]): number[] =>
  rows[0].map((_, column) => mean(rows.map((row) => row[column].value)));

export const texts = (overheads: Overhead[]): string[] => overheads.map(({ text }) => text);
