import type { RunResult } from '../../experiments/result.ts';
import { Measurements, type Setup } from '../measurements.ts';
import { type Bench, figures, mean } from '../study.ts';

export const CITATION =
  'A. Garg, "Exploring Performance-Correctness Explicitly-Decoupled Architectures", PhD thesis, University of Rochester, 2011';

const FLOATING = ['fft', 'lu', 'grid', 'nbody'];

export const geometricMean = (values: number[]): number => Math.exp(mean(values.map(Math.log)));
export const percent = (ratio: number): number => 100 * (ratio - 1);

/** Several figures for the integer programs, then for the floating-point ones. */
export const bothKinds = (pairs: number[][], unit = ''): string =>
  [0, 1]
    .map((kind) =>
      figures(
        pairs.map((pair) => pair[kind]),
        unit,
      ),
    )
    .join(' / ');

/** For each 10,000 of the program's own instructions. */
export const rateOf = ({ stats, coreStats }: RunResult, ...names: string[]): number =>
  (1e4 * names.reduce((sum, name) => sum + stats[name], 0)) / coreStats.instructions[0];

const shared = new WeakMap<Bench, Measurements>();

/** Some workloads on one hart, summed up as the thesis does: the integer ones, then the floating-point ones. */
export class Suite {
  private readonly measured: Measurements;

  /** A study's parts share their runs. */
  constructor(
    bench: Bench,
    readonly names: string[],
  ) {
    this.measured = shared.get(bench) ?? new Measurements(bench, bench.isQuick ? 'test' : 'small');
    shared.set(bench, this.measured);
  }

  run(name: string, setup: Setup): RunResult {
    return this.measured.run(name, setup);
  }

  speedup(name: string, setup: Setup, base: Setup): number {
    return this.run(name, base).cycles / this.run(name, setup).cycles;
  }

  speedups(setup: Setup, base: Setup): number[] {
    return this.byKind((name) => this.speedup(name, setup, base), geometricMean);
  }

  byKind(measure: (name: string) => number, average = mean): number[] {
    return [false, true].map((isFloating) =>
      average(this.names.filter((name) => FLOATING.includes(name) === isFloating).map(measure)),
    );
  }
}
