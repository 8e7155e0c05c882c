import { isMapping } from '../declarations/schema.ts';
import type { Experiment } from './experiment.ts';
import type { RunResult } from './result.ts';
import { total } from './simulation.ts';

export interface ComparedRun {
  experiment: Experiment;
  /** Tells programs and their inputs apart by content. */
  inputsDigest: string;
  simulatorVersion: string;
  result: RunResult;
}

export interface Comparison {
  /** The settings that differ, with each run's value; null where a run has none. */
  differences: { path: string; values: (string | null)[] }[];
  /** For each run, its cost over the first run's as a fraction; null where that would mean nothing. */
  overheads: { cycles: number | null; traffic: number | null; storage: number }[];
  /** Reasons to distrust the comparison. */
  warnings: string[];
}

export function flatten(value: unknown, path: string): [string, string][] {
  if (isMapping(value))
    return Object.entries(value).flatMap(([key, item]) => flatten(item, path ? `${path}.${key}` : key));
  return [[path, Array.isArray(value) ? value.join(', ') : String(value)]];
}

function settingsOf({
  machine,
  workload,
  seed,
  measure,
  limits,
  schemes,
  faults,
  ignore,
  campaign,
}: Experiment): Map<string, string> {
  return new Map([
    ...flatten({ machine, workload, seed, measure, limits, ignore, ...(campaign && { campaign }) }, ''),
    ['schemes', schemes.map(({ id }) => id).join(', ') || 'none'],
    ...schemes.flatMap(({ id, ...settings }) => flatten(settings, `schemes.${id}`)),
    ...faults.map((fault, index): [string, string] => [
      `faults[${index}]`,
      flatten(fault, '')
        .map(([key, value]) => (key === 'site' ? value : `${key} ${value}`))
        .join(', '),
    ]),
  ]);
}

const ranToEnd = ({ result }: ComparedRun): boolean => result.exitCode !== null;

function warningsAbout(runs: readonly ComparedRun[]): string[] {
  const varies = (aspect: (run: ComparedRun) => string): boolean => new Set(runs.map(aspect)).size > 1;
  return [
    varies((run) => run.inputsDigest) &&
      'The runs are of different programs or inputs, so their costs are not comparable.',
    varies((run) => run.experiment.measure) &&
      'Some runs measure the region of interest and others the whole run.',
    runs.some((run) => run.experiment.campaign) &&
      'The cycles and statistics of a campaign are those of its fault-free run.',
    varies((run) => run.simulatorVersion) && 'The runs come from different versions of the simulator.',
    ...runs.map(
      (run) =>
        !ranToEnd(run) &&
        `"${run.experiment.name}" stopped early (${run.result.outcome}), so its cycles are not a run time.`,
    ),
  ].filter((warning) => warning !== false);
}

/** The first run is the baseline. */
export function compareRuns(runs: readonly ComparedRun[]): Comparison {
  const [baseline] = runs;
  const settings = runs.map(({ experiment }) => settingsOf(experiment));
  const paths = [...new Set(settings.flatMap((values) => [...values.keys()]))];
  return {
    differences: paths
      .map((path) => ({ path, values: settings.map((values) => values.get(path) ?? null) }))
      .filter(({ values }) => new Set(values).size > 1),
    overheads: runs.map((run) => {
      const excess = (measure: (result: RunResult) => number): number =>
        measure(run.result) / measure(baseline.result) - 1;
      const isComparable =
        ranToEnd(run) &&
        ranToEnd(baseline) &&
        run.inputsDigest === baseline.inputsDigest &&
        run.experiment.measure === baseline.experiment.measure;
      return {
        cycles: isComparable ? excess((result) => result.cycles) : null,
        traffic: isComparable ? excess((result) => result.stats['traffic.bytes']) : null,
        storage: excess((result) => total(Object.values(result.storage))),
      };
    }),
    warnings: warningsAbout(runs),
  };
}
