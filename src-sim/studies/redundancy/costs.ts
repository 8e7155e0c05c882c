import type { RunResult } from '../../experiments/result.ts';
import { total } from '../../experiments/simulation.ts';
import { Measurements, type Setup } from '../measurements.ts';
import type { Bench, StudyTable } from '../study.ts';

/** Quick studies use the test size, in which barriers and cold misses weigh more. */
export const measurementsOf = (bench: Bench): Measurements =>
  new Measurements(bench, bench.isQuick ? 'test' : 'small');

export const workloadsOf = ({ isQuick }: Bench): string[] =>
  isQuick ? ['radix', 'sha'] : ['fft', 'grid', 'radix', 'kv'];

/** Those of the cores that the program sees, without their replicas'. */
export const programInstructions = ({ coreStats }: RunResult, harts: number): number =>
  total(coreStats.instructions.slice(0, harts));

/** The schemes' cost with as many threads as the unprotected machine, and with as many cores. */
export function costTable(
  bench: Bench,
  measured: Measurements,
  harts: number,
  preset: string,
  schemes: [string, number][],
): StudyTable {
  const under = (cores: number, ids: string[]): Setup => ({ preset, machine: { cores }, schemes: ids });
  const rows = workloadsOf(bench).flatMap((name) =>
    schemes.map(([id, copies]) => [
      name,
      id,
      ...[1, copies].map(
        (factor) => measured.overhead(name, under(harts, [id]), under(factor * harts, [])).text,
      ),
    ]),
  );
  return {
    title: `Overhead with ${harts} threads, in percent`,
    columns: ['Workload', 'Scheme', 'At equal threads', 'At equal cores'],
    rows,
    note: 'At equal cores, the unprotected machine runs a thread on every core that the scheme takes for a replica. A quick study’s runs are so short that barriers rule them, and more threads may not help.',
  };
}
