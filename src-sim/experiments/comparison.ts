import { isMapping } from '../declarations/schema.ts';
import { binAt } from './campaign/distribution.ts';
import type { Estimate } from './campaign/intervals.ts';
import type { CampaignSummary, Distribution } from './campaign/summary.ts';
import { failuresAreComparable, ranToEnd, warningsAbout } from './comparability.ts';
import type { Experiment } from './experiment.ts';
import type { RunResult } from './result.ts';
import { total } from './simulation.ts';

export interface ComparedRun {
  experiment: Experiment;
  /** Tells programs and their inputs apart by content. */
  inputsDigest: string;
  simulatorVersion: string;
  result: RunResult;
  /** Of a campaign, with how many trials it is meant to have. */
  summary?: CampaignSummary | null;
  planned?: number | null;
}

export type Cost = 'cycles' | 'traffic' | 'storage';

/** In cycles. A run has one value. For a campaign, the median lies from `low` to `high`. */
export interface Response {
  low: number;
  high: number;
  /** Of a campaign: 95% of its trials that have one take at most this. */
  tail?: number;
}

export interface Comparison {
  /** The settings that differ, with each run's value; null where a run has none. */
  differences: { path: string; values: (string | null)[] }[];
  /** For each run, its cost over the first run's as a fraction; null where that would mean nothing. */
  overheads: Record<Cost, number | null>[];
  /** Each overhead in parts that sum to it: by cause of cycles, kind of message and site. A part that is 0 is left out. */
  sources: Record<Cost, Record<string, number> | null>[];
  /** Expected failures over the first run's; null where that would mean nothing, or either has seen none. */
  failureRatios: (Estimate | null)[];
  /** The places of the campaigns whose expected failures can be compared with one another. */
  ranked: number[];
  /** For each cost, those of them that no other beats in both that and expected failures, cheapest first. */
  fronts: Record<Cost, number[]>;
  responses: Record<keyof CampaignSummary['distributions'], Response | null>[];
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
  detector,
  limits,
  schemes,
  faults,
  ignore,
  campaign,
}: Experiment): Map<string, string> {
  return new Map([
    ...flatten(
      { machine, workload, seed, measure, detector, limits, ignore, ...(campaign && { campaign }) },
      '',
    ),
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

const under = (prefix: string, stats: RunResult['stats']): [string, number][] =>
  Object.entries(stats).filter(([name]) => name.startsWith(prefix));

/** Each cost, and its parts by name. Causes of cycles are means over the cores. */
const COSTS: Record<Cost, (result: RunResult) => { whole: number; parts: [string, number][] }> = {
  cycles({ cycles, stats }) {
    const causes = under('cycles.', stats);
    const all = total(causes.map(([, count]) => count));
    return { whole: cycles, parts: causes.map(([name, count]) => [name, (cycles * count) / all]) };
  },
  traffic: ({ stats }) => ({ whole: stats['traffic.bytes'], parts: under('traffic.bytes.', stats) }),
  storage: ({ storage }) => ({ whole: total(Object.values(storage)), parts: Object.entries(storage) }),
};

const byCost = <T>(valueOf: (cost: Cost) => T): Record<Cost, T> => ({
  cycles: valueOf('cycles'),
  traffic: valueOf('traffic'),
  storage: valueOf('storage'),
});

/** Far below one cycle, byte or bit of any run. */
const ROUNDING = 1e-13;

function excessOf(
  cost: Cost,
  run: ComparedRun,
  baseline: ComparedRun,
): { whole: number; parts: Record<string, number> } | null {
  const isComparable =
    ranToEnd(run) &&
    ranToEnd(baseline) &&
    run.inputsDigest === baseline.inputsDigest &&
    run.experiment.measure === baseline.experiment.measure;
  const [ours, base] = [run, baseline].map(({ result }) => COSTS[cost](result));
  if ((cost !== 'storage' && !isComparable) || !(base.whole > 0)) return null;
  const whole = ours.whole / base.whole - 1;
  const changes = new Map(ours.parts);
  for (const [name, count] of base.parts) changes.set(name, (changes.get(name) ?? 0) - count);
  const parts = [...changes].map(([name, change]): [string, number] => [name, change / base.whole]);
  parts.push(['other', whole - total(parts.map(([, part]) => part))]);
  return { whole, parts: Object.fromEntries(parts.filter(([, part]) => Math.abs(part) > ROUNDING)) };
}

function responseOfTrials(distribution: Distribution): Response | null {
  const [median, tail] = [0.5, 0.95].map((share) => binAt(distribution, share));
  return median && tail ? { low: median.from, high: median.to - 1, tail: tail.to - 1 } : null;
}

function responsesOf({ result: { faults, events }, summary }: ComparedRun): Comparison['responses'][number] {
  const struck = Math.min(...faults.map((record) => record.struck ?? Infinity));
  const noticed = events.find(
    ({ kind, cycle }) => (kind === 'alarm' || kind === 'recovery') && cycle >= struck,
  );
  const costs = events.flatMap(({ kind, cost }) => (kind === 'recovery' && cost) || []);
  const of = (key: keyof CampaignSummary['distributions'], parts: number[]): Response | null => {
    if (summary) return responseOfTrials(summary.distributions[key]);
    return parts.length > 0 ? { low: total(parts), high: total(parts) } : null;
  };
  return {
    detectionLatency: of('detectionLatency', noticed ? [noticed.cycle - struck] : []),
    recoveryTime: of(
      'recoveryTime',
      costs.map(({ cycles }) => cycles),
    ),
    lostWork: of(
      'lostWork',
      costs.map(({ lostWork }) => lostWork),
    ),
  };
}

/** Of independent estimates. On a logarithmic scale, the distances to their bounds add in quadrature. */
export function ratioOf(a: Estimate | undefined, b: Estimate | undefined): Estimate | null {
  if (!a?.low || !b?.low) return null;
  const value = a.value / b.value;
  const reach = (ours: number, theirs: number): number =>
    Math.exp(Math.hypot(Math.log(ours / a.value), Math.log(theirs / b.value)));
  return { value, low: value / reach(a.low, b.high), high: value * reach(a.high, b.low) };
}

/** The places of the points that no other is at least as low as in both, and lower in one; by rising `cost`. */
export function frontOf(points: ({ cost: number; failures: number } | null)[]): number[] {
  const known = points.flatMap((point, place) => (point ? { ...point, place } : []));
  return known
    .filter(({ cost, failures }) =>
      known.every(
        (other) =>
          other.cost > cost ||
          other.failures > failures ||
          (other.cost === cost && other.failures === failures),
      ),
    )
    .sort((a, b) => a.cost - b.cost)
    .map(({ place }) => place);
}

/** The first run is the baseline. */
export function compareRuns(runs: readonly ComparedRun[]): Comparison {
  const [baseline] = runs;
  const settings = runs.map(({ experiment }) => settingsOf(experiment));
  const paths = [...new Set(settings.flatMap((values) => [...values.keys()]))];
  const excesses = runs.map((run) => byCost((cost) => excessOf(cost, run, baseline)));
  const standard = runs.find(({ summary }) => summary?.storage) ?? baseline;
  const failures = runs.map((run) =>
    failuresAreComparable(run, standard) ? run.summary?.storage?.expectedFailures : undefined,
  );
  return {
    differences: paths
      .map((path) => ({ path, values: settings.map((values) => values.get(path) ?? null) }))
      .filter(({ values }) => new Set(values).size > 1),
    overheads: excesses.map((excess) => byCost((cost) => excess[cost]?.whole ?? null)),
    sources: excesses.map((excess) => byCost((cost) => excess[cost]?.parts ?? null)),
    failureRatios: failures.map((estimate, i) => (i > 0 ? ratioOf(estimate, failures[0]) : null)),
    ranked: failures.flatMap((value, place) => (value === undefined ? [] : place)),
    fronts: byCost((cost) =>
      frontOf(
        excesses.map(({ [cost]: excess }, i) =>
          excess && failures[i] !== undefined ? { cost: excess.whole, failures: failures[i].value } : null,
        ),
      ),
    ),
    responses: runs.map(responsesOf),
    warnings: warningsAbout(runs),
  };
}
