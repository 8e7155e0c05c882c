/** The rows that are exported. Columns keep their names and order from release to release; a cell that does not apply is null. */
import type { Store } from '../../db/store.ts';
import { leavesOf } from '../../src-sim/declarations/parameters.ts';
import type { Figure } from '../../src-sim/experiments/campaign/intervals.ts';
import { JUDGED, SHARES } from '../../src-sim/experiments/campaign/summary.ts';
import { type Trial, TRIAL_OUTCOMES } from '../../src-sim/experiments/campaign/trial.ts';
import { CATALOGUE } from '../../src-sim/experiments/catalogue.ts';
import { flatten } from '../../src-sim/experiments/comparison.ts';
import type { Compared, RunSummary } from './api.ts';
import { viewCampaign } from './views.ts';

export type Row = Record<string, string | number | boolean | null>;

export function interval(name: string, estimate: Record<Figure, number | null> | undefined): Row {
  return {
    [name]: estimate?.value ?? null,
    [`${name}_low`]: estimate?.low ?? null,
    [`${name}_high`]: estimate?.high ?? null,
  };
}

const merged = (rows: Row[]): Row => Object.assign({}, ...rows) as Row;
const counted = (counts: Record<string, number> | undefined): Row =>
  merged(TRIAL_OUTCOMES.map((outcome) => ({ [outcome.replace('-', '_')]: counts?.[outcome] ?? null })));
const FAILURE_KINDS = ['sdc', 'due', 'failure'] as const;

export function trialRow(id: string, trial: Partial<Trial>): Row {
  const { fault } = trial;
  const row = {
    campaign: id,
    trial: trial.index,
    outcome: trial.outcome,
    site: fault?.site,
    core: fault?.core,
    index: fault?.index,
    bit: fault?.bit as number | undefined,
    cycle: fault?.cycle,
    struck: trial.struck,
    function: trial.function,
    detection_latency: trial.detectionLatency,
    recovery_time: trial.recoveryTime,
    lost_work: trial.lostWork,
    relative_error: trial.relativeError,
    follows_recovery: trial.followsRecovery,
  };
  return Object.fromEntries(Object.entries(row).map(([column, cell]) => [column, cell ?? null]));
}

export function siteRow(
  id: string,
  site?: NonNullable<ReturnType<typeof viewCampaign>['summary']>['sites'][number],
): Row {
  return {
    campaign: id,
    site: site?.id ?? null,
    kind: site?.kind ?? null,
    bits: site?.bits ?? null,
    fault_space: site?.size ?? null,
    ...counted(site?.counts),
    ...merged(SHARES.map((key) => interval(`share_${key}`, site?.shares[key]))),
    ...interval('expected_failures', site?.expectedFailures),
    ...merged(
      FAILURE_KINDS.map((key) => ({
        ...interval(`avf_${key}`, site?.avf?.[key]),
        ...interval(`fit_${key}`, site?.fit?.[key]),
      })),
    ),
  };
}

export const censusRow = (id: string, site?: string, from?: number, to?: number, bits?: number): Row => ({
  campaign: id,
  site: site ?? null,
  from_cycle: from ?? null,
  to_cycle: to ?? null,
  live_bits: bits ?? null,
});

/** Each followed site's mean number of live bits in each period of the window. */
export function censusRows({ run, census, window }: ReturnType<typeof viewCampaign>): Row[] {
  if (!census || !window) return [];
  const startOf = (period: number): number => Math.min(window.to, window.from + period * census.period);
  return Object.entries(census.sites).flatMap(([site, found]) =>
    (found?.overTime ?? []).map((bits, period) =>
      censusRow(run.id, site, startOf(period), startOf(period + 1), bits),
    ),
  );
}

/** A campaign's cycles and statistics are those of its fault-free run. */
export function runRow(store: Store, { id, kind }: RunSummary): Row {
  const view = kind === 'campaign' ? viewCampaign(store, id) : undefined;
  const run = view?.run ?? store.get(id);
  const { result, experiment } = run;
  const { storage, counts, pooled, outsideStorage, precision } = view?.summary ?? {};
  const settings = new Map([
    ...flatten(experiment.machine, 'machine'),
    ...experiment.schemes.flatMap((scheme) => flatten(scheme, `schemes.${scheme.id}`)),
  ]);
  const parameters = [
    ...leavesOf(CATALOGUE.machine, 'machine.'),
    ...CATALOGUE.schemes.flatMap((scheme) => leavesOf(scheme.parameters, `schemes.${scheme.id}.`)),
  ];
  const valueOf = (text: string | undefined, isNumber: boolean): Row[string] =>
    text === undefined ? null : isNumber ? Number(text) : text;
  return {
    id,
    name: run.name,
    kind,
    sweep: run.parent,
    status: run.status,
    simulator_version: run.simulatorVersion,
    workload: run.workload,
    schemes: run.schemes.join('+') || 'none',
    seed: experiment.seed,
    measure: experiment.measure,
    outcome: run.outcome,
    exit_code: result?.exitCode ?? null,
    cycles: run.cycles,
    alarms: result?.alarms ?? null,
    recoveries: result?.recoveries ?? null,
    trials: view ? run.finished : null,
    ...counted(counts),
    ...interval('share_failure', storage?.shares.failure),
    ...interval('expected_failures', storage?.expectedFailures),
    ...merged(
      FAILURE_KINDS.map((key) => ({
        ...interval(`fit_${key}`, storage?.fit?.[key]),
        ...interval(`mttf_hours_${key}`, storage?.mttf?.[key]),
      })),
    ),
    ...Object.fromEntries(
      parameters.map(([path, { kind: type }]) => [
        path,
        valueOf(settings.get(path), type === 'integer' || type === 'size'),
      ]),
    ),
    ...Object.fromEntries(
      CATALOGUE.statistics.map(({ name }) => [`stats.${name}`, result?.stats[name] ?? null]),
    ),
    judged_trials: pooled?.judged ?? null,
    failed_trials: pooled?.failed ?? null,
    ...interval('pooled_share_failure', pooled?.judged ? pooled.shares.failure : undefined),
    judged_outside_storage: outsideStorage?.judged ?? null,
    failed_outside_storage: outsideStorage?.failed ?? null,
    error_message: run.error,
    assumed_detector_latency: run.assumedLatency,
    tags: run.tags.join(', '),
    note: run.note,
    live_share: storage?.liveShare ?? null,
    precision_kind: precision?.kind ?? null,
    precision_target: precision?.target ?? null,
    precision_reached: precision?.reached ?? null,
    stopped_by: precision?.stoppedBy ?? null,
  };
}

/** How a run stands against the baseline, and then its own row. Overheads are fractions. */
export function comparedRow(store: Store, compared: Compared, index: number): Row {
  const { runs, overheads, failureRatios, responses, summaries } = compared;
  const { id, name } = runs[index];
  const { cycles, traffic, storage } = overheads[index];
  const { detectionLatency, recoveryTime, lostWork } = responses[index];
  return {
    id,
    name,
    baseline: runs[0].id,
    cycles_overhead: cycles,
    traffic_overhead: traffic,
    storage_overhead: storage,
    ...interval('expected_failures_ratio', failureRatios[index] ?? undefined),
    ...merged(
      Object.entries({
        detection_latency: detectionLatency,
        recovery_time: recoveryTime,
        lost_work: lostWork,
      }).map(([column, response]) => ({
        [`${column}_low`]: response?.low ?? null,
        [`${column}_high`]: response?.high ?? null,
        [`${column}_p95`]: response?.tail ?? null,
      })),
    ),
    ...merged(JUDGED.map((key) => interval(`share_${key}`, summaries[index]?.storage?.shares[key]))),
    warnings: compared.warnings.join(' '),
    ...runRow(store, runs[index]),
  };
}
