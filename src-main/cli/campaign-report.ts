/** A campaign, for a script and for a person. */
import { once } from 'node:events';
import { binAt } from '../../src-sim/experiments/campaign/distribution.ts';
import type { Estimate } from '../../src-sim/experiments/campaign/intervals.ts';
import { reachedText } from '../../src-sim/experiments/campaign/precision/wording.ts';
import {
  type CampaignSummary,
  type Distribution,
  JUDGED,
  type StorageSummary,
} from '../../src-sim/experiments/campaign/summary.ts';
import { TRIAL_OUTCOMES } from '../../src-sim/experiments/campaign/trial.ts';
import { jsonPieces, toJson } from '../../src-sim/json.ts';
import { fewListed, grouped, percentage, plural } from '../../src-sim/text.ts';
import type { CampaignView, LabApi } from '../lab/api.ts';
import { censusText } from './census-report.ts';
import { print, table } from './print.ts';

const short = (value: number): string => {
  const rounded = Number(value.toPrecision(3));
  return rounded >= 1e6 ? rounded.toExponential(2) : String(rounded);
};

/** With nothing seen, there is only a bound. */
export function estimateText({ value, low, high }: Estimate, scale = 1, unit = ''): string {
  const write = (number: number): string => (unit === '%' ? percentage(number, short) : short(number));
  const [middle, from, to] = [value, low, high].map((number) => write(scale * number));
  return value === 0 && low === 0 && high > 0 ? `under ${to}${unit}` : `${middle}${unit} [${from}, ${to}]`;
}

export const shareText = (share: Estimate): string => estimateText(share, 100, '%');

type Failures = Partial<Pick<CampaignSummary, 'pooled' | 'outsideStorage' | 'storage' | 'precision'>>;

/** The failures of several campaigns side by side: for each measure that any has, its title and a cell for each. */
export function failureColumns(campaigns: readonly (Failures | null)[]): string[][] {
  const isAllStorage = campaigns.every((one) => !one?.pooled || (one.storage && !one.outsideStorage));
  const storageOf = ({ storage, pooled, outsideStorage }: Failures): Failures['storage'] =>
    (pooled?.judged ?? 0) > (outsideStorage?.judged ?? 0) || storage?.liveShare !== undefined
      ? storage
      : undefined;
  const column = <T>(
    title: string,
    of: (one: Failures) => T | undefined,
    write: (part: T) => string,
  ): string[][] => {
    const parts = campaigns.map((one) => (one ? of(one) : undefined));
    return parts.some(Boolean) ? [[title, ...parts.map((part) => (part ? write(part) : '-'))]] : [];
  };
  const pooledOf = ({ pooled }: Failures): Failures['pooled'] => (pooled?.judged ? pooled : undefined);
  return [
    ...column('precision', ({ precision }) => precision, reachedText),
    // The trials of a campaign by precision are weighted, so a count of those that failed would mislead.
    ...column(
      'trials',
      (one) => one.precision && one.pooled,
      ({ judged }) => grouped(judged),
    ),
    ...column(
      'failed trials',
      (one) => (one.precision ? undefined : pooledOf(one)),
      ({ failed, judged }) => `${grouped(failed)} of ${grouped(judged)}`,
    ),
    ...(isAllStorage ? [] : column('any failure', pooledOf, ({ shares }) => shareText(shares.failure))),
    ...column(isAllStorage ? 'any failure' : 'storage faults that fail', storageOf, ({ shares }) =>
      shareText(shares.failure),
    ),
    ...column(
      isAllStorage ? 'expected failures' : 'expected failures in storage',
      storageOf,
      ({ expectedFailures }) => estimateText(expectedFailures),
    ),
  ];
}

export function campaignAsJson({
  run,
  window,
  summary,
  headline,
  method,
  census,
  faultModels,
  warnings,
}: Omit<CampaignView, 'secondsLeft'>): object {
  const {
    id,
    name,
    kind,
    createdAt,
    status,
    error,
    simulatorVersion,
    hostSeconds,
    planned,
    finished,
    experiment,
    result,
  } = run;
  const counts = Object.fromEntries(TRIAL_OUTCOMES.map((outcome) => [outcome, 0]));
  const faultFree = result && {
    cycles: result.cycles,
    instructions: result.instructions,
    output: result.output,
    outputBase64: result.outputBase64,
    exitCode: result.exitCode,
    stats: result.stats,
  };
  return {
    id,
    name,
    kind,
    createdAt,
    status,
    error,
    planned,
    finished,
    counts,
    ...summary,
    headline,
    method,
    ...(census && { census }),
    faultModels,
    window,
    warnings,
    faultFree,
    hostSeconds: hostSeconds ?? 0,
    simulatorVersion,
    experiment,
  };
}

/** The trials are written as they are read, so that there may be millions. */
export async function printCampaignJson(api: LabApi, view: CampaignView, more = {}): Promise<void> {
  const write = async (text: string): Promise<unknown> =>
    process.stdout.write(text) || once(process.stdout, 'drain').catch(() => undefined);
  const head = [...jsonPieces({ ...campaignAsJson(view), ...more }, 2)];
  head.push(`${head.pop()?.slice(0, -2)},\n  "trials": [`);
  for (const piece of head) await write(piece);
  for (let from = 0; !process.stdout.destroyed;) {
    const trials = await api.trials(view.run.id, { from, limit: 10_000 });
    if (trials.length === 0) break;
    await write(`${from > 0 ? ',' : ''}\n    ${trials.map((trial) => toJson(trial)).join(',\n    ')}`);
    from = trials[trials.length - 1].index + 1;
  }
  await write('\n  ]\n}\n');
}

function storageRows(
  { bits, size, shares, expectedFailures, fit, mttf }: StorageSummary,
  rawFit: number,
): string[][] {
  const hours = (key: 'sdc' | 'due' | 'failure'): string => {
    const { value, low, high } = mttf?.[key] ?? {};
    return value && low && high ? estimateText({ value, low, high }, 1, ' h') : `over ${short(low ?? 0)} h`;
  };
  return [
    ['fault space', `${short(size)} bit-cycles, in ${grouped(bits)} bits`],
    ...JUDGED.map((outcome) => [outcome, shareText(shares[outcome])]),
    ['expected failures', estimateText(expectedFailures)],
    ...(fit
      ? (['sdc', 'due', 'failure'] as const).map((key) => [
          `FIT, ${key}`,
          `${estimateText(fit[key])}, MTTF ${hours(key)}`,
        ])
      : []),
    ...(fit ? [['assuming', `${rawFit} FIT for each bit`]] : []),
  ];
}

function distributionText(distribution: Distribution): string {
  const { count, bins } = distribution;
  const at = (share: number): string => {
    const { from, to } = (share < 1 && binAt(distribution, share)) || bins[bins.length - 1];
    return to - from > 1 ? `${grouped(from)} to ${grouped(to - 1)}` : grouped(from);
  };
  return `median ${at(0.5)}; 95th percentile ${at(0.95)}; longest ${at(1)} cycles, in ${grouped(count)} trials`;
}

export function printCampaign(view: CampaignView, isSaved: boolean): void {
  const { run, summary, window, headline, faultModels, census, method } = view;
  const isForecast = run.isByPrecision && run.status !== 'done';
  const { confidence = 0, rawFit = 0, meanInterval } = run.experiment.campaign ?? {};
  print(
    table([
      ['campaign', isSaved ? `${run.id}  ${run.name}` : `${run.name} (not saved)`],
      [
        'trials',
        `${grouped(run.finished)} of ${isForecast ? 'about ' : ''}${grouped(run.planned ?? 0)}, ${run.error ? `${run.status}: ${run.error}` : run.status}`,
      ],
      ...(window ? [['window', `cycles ${grouped(window.from)} to ${grouped(window.to)}`]] : []),
      ...faultModels.map(({ sites, text }) => ['fault', `${fewListed(sites, 'site')}: ${text}`]),
      ...(meanInterval ? [['arrivals', `one every ${plural(meanInterval, 'cycle')} on average`]] : []),
      ['host time', `${(run.hostSeconds ?? 0).toFixed(1)} s`],
    ]),
  );
  if (!summary) return;
  if (headline) print(`\n${headline}`);
  if (census)
    print(`\n${censusText(view)}\n\nTrials strike only live bits. Shares and totals are of all faults.`);
  const seen = TRIAL_OUTCOMES.filter((outcome) => summary.counts[outcome] > 0);
  for (const isStorage of [true, false]) {
    const sites = summary.sites.filter(({ kind }) => (kind === 'storage') === isStorage);
    const head = [
      isStorage ? 'storage' : 'events and components',
      ...seen,
      ...(sites[0]?.avf ? ['SDC AVF', 'DUE AVF'] : ['sdc share', 'due share']),
      'any failure',
      'expected failures',
    ];
    const rows = sites.map(({ id, counts, judged, liveShare, shares, expectedFailures }) => {
      const isKnown = judged > 0 || liveShare !== undefined;
      return [
        id,
        ...seen.map((outcome) => grouped(counts[outcome])),
        ...[shares.sdc, shares.due, shares.failure].map((share) => (isKnown ? shareText(share) : '-')),
        expectedFailures && isKnown ? estimateText(expectedFailures) : '-',
      ];
    });
    if (rows.length > 0) print(`\n${table([head, ...rows])}`);
  }
  if (summary.storage)
    print(`\nAll storage, each site weighted by its size\n${table(storageRows(summary.storage, rawFit))}`);
  const titles = {
    detectionLatency: 'detection latency',
    recoveryTime: 'recovery time',
    lostWork: 'lost work',
  };
  const times = (Object.keys(titles) as (keyof typeof titles)[]).filter(
    (key) => summary.distributions[key].count > 0,
  );
  if (times.length > 0)
    print(`\n${table(times.map((key) => [titles[key], distributionText(summary.distributions[key])]))}`);
  print(`\nIntervals and bounds are at ${Number((100 * confidence).toFixed(2))}% confidence.`);
  if (summary.precision) print(`\nMethod\n${method}`);
}
