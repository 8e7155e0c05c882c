/** Campaigns and sweeps as they stand in the library. */
import type { Store } from '../../db/store.ts';
import { InputError } from '../../src-sim/errors.ts';
import { type Estimate, meanOf } from '../../src-sim/experiments/campaign/intervals.ts';
import { type CampaignPlan, reportOf, weigherOf } from '../../src-sim/experiments/campaign/plan.ts';
import { shortfallOf } from '../../src-sim/experiments/campaign/precision/wording.ts';
import { summarise } from '../../src-sim/experiments/campaign/summary.ts';
import type { Campaign } from '../../src-sim/experiments/campaign/survey.ts';
import { type Dimension, DISTRIBUTIONS, type Tally } from '../../src-sim/experiments/campaign/tally.ts';
import type { Trial } from '../../src-sim/experiments/campaign/trial.ts';
import { grouped, plural } from '../../src-sim/text.ts';
import type {
  CampaignView,
  ConvergenceStep,
  RunKind,
  RunSummary,
  SavedRun,
  SweepRow,
  SweepView,
  TrialQuery,
} from './api.ts';
import { currentPlanOf } from './sweep-edits.ts';
import { unchangedBy, withOverrides } from './sweep-notes.ts';

const SEED_CONFIDENCE = 0.95;

export function getOfKind(store: Store, id: string, ...kinds: RunKind[]): SavedRun {
  const run = store.get(id);
  if (kinds.includes(run.kind)) return run;
  const hint = run.kind === 'sweep' ? `; "faultline show ${run.id}" lists what is in it` : '';
  const nounOf = (kind: RunKind): string => (kind === 'bench' ? 'bench run' : kind);
  throw new InputError(
    `"${run.name}" is a ${nounOf(run.kind)}, not a ${kinds.map(nounOf).join(' or ')}${hint}`,
  );
}

export const assumptionsOf = ({ assumedLatency }: RunSummary): string[] =>
  assumedLatency === null
    ? []
    : [
        `detection is assumed, not simulated: an alarm follows every fault after ${plural(assumedLatency, 'cycle')}, at no cost`,
      ];

/** A program that reports a failure of its own has often done none of its work, such as when an input is missing. */
export function exitDoubtsOf({ kind, outcome, exitCode }: RunSummary): string[] {
  if (!exitCode || outcome === 'sdc') return [];
  const subject = kind === 'campaign' ? 'even without faults the program' : 'the program';
  return [`${subject} exits with code ${exitCode}, which usually means that it failed; check its output`];
}

export function viewCampaign(store: Store, id: string): Omit<CampaignView, 'secondsLeft'> {
  const run = getOfKind(store, id, 'campaign');
  const plan = store.batches.planOf<CampaignPlan>(run.id);
  if (!plan || !run.experiment.campaign) {
    const nothing = { window: null, summary: null, headline: '', method: '', faultModels: [], census: null };
    return { run, ...nothing, warnings: assumptionsOf(run) };
  }
  const tallies = store.trials.tallies(run.id, ['settling', ...DISTRIBUTIONS]);
  const report = reportOf(run.experiment as Campaign, plan, tallies, run.simulatorVersion);
  return { run, ...report, warnings: [...assumptionsOf(run), ...exitDoubtsOf(run), ...report.warnings] };
}

/** undefined for a campaign that is not by precision, whose trials have no weights. */
function savedWeigherOf(store: Store, id: string): ReturnType<typeof weigherOf> | undefined {
  const plan = store.batches.planOf<CampaignPlan>(id);
  if (!plan?.sampling) return undefined;
  return weigherOf(store.get(id).experiment as Campaign, plan, store.trials.tallies(id, ['settling']));
}

export function viewTrials(store: Store, id: string, query: TrialQuery): Trial[] {
  const trials = store.trials.list(id, query);
  return trials.map(savedWeigherOf(store, id)?.trial ?? ((trial) => trial));
}

export function viewBreakdown(store: Store, id: string, by: Dimension | 'site'): Tally[] {
  const tallies =
    by === 'site'
      ? store.trials.tallies(id, ['settling']).map((tally) => ({ ...tally, key: tally.site }))
      : store.trials.tallies(id, [by]);
  return tallies.map(savedWeigherOf(store, id)?.tally ?? ((tally) => tally));
}

export function viewConvergence(store: Store, id: string): ConvergenceStep[] {
  const run = getOfKind(store, id, 'campaign');
  const plan = store.batches.planOf<CampaignPlan>(run.id);
  const { campaign } = run.experiment;
  if (!plan || !campaign) return [];
  const bins = Map.groupBy(store.trials.tallies(run.id, ['order']), ({ key }) => Number(key));
  const soFar = new Map<string, Tally>();
  let trials = 0;
  return [...bins]
    .sort(([a], [b]) => a - b)
    .map(([, tallies]) => {
      for (const tally of tallies) {
        const name = `${tally.site} ${tally.outcome}`;
        soFar.set(name, {
          ...tally,
          dimension: 'settling',
          count: tally.count + (soFar.get(name)?.count ?? 0),
        });
        trials += tally.count;
      }
      const { storage, pooled, sites, precision } = summarise(
        campaign,
        plan.survey,
        [...soFar.values()],
        plan.sampling,
      );
      return {
        trials,
        storage: storage?.shares.failure,
        pooled: pooled.shares.failure,
        sites: Object.fromEntries(sites.map((site) => [site.id, site.shares.failure])),
        ...(precision && { precision }),
      };
    });
}

/** The cycles of one that ran to the program's end. */
const runTimeOf = ({ exitCode, cycles }: RunSummary): number | null => (exitCode === null ? null : cycles);

function meansOverSeeds(rows: SweepRow[]): SweepView['overSeeds'] {
  const others = ({ settings }: SweepRow): Record<string, string> =>
    Object.fromEntries(Object.entries(settings).filter(([path]) => path.toLowerCase() !== 'seed'));
  // An edit to the trials or the raw rate can leave rows that repeat one another, and a repeat is not another seed.
  const distinct = [...new Map(rows.map((row) => [JSON.stringify(row.settings), row])).values()];
  const finished = distinct.filter(({ run }) => runTimeOf(run) !== null);
  const groups = [...Map.groupBy(finished, (row) => JSON.stringify(others(row))).values()].filter(
    (group) => group.length > 1,
  );
  const mean = (values: number[]): Estimate => meanOf(values, SEED_CONFIDENCE);
  return groups.map((group) => {
    const overheads = group.flatMap(({ overhead }) => overhead ?? []);
    return {
      settings: others(group[0]),
      seeds: group.length,
      cycles: mean(group.map(({ run }) => run.cycles ?? NaN)),
      overhead: overheads.length > 1 ? mean(overheads) : null,
    };
  });
}

function sweepDoubtsOf({ failedExperiments, planned }: RunSummary, rows: SweepRow[]): string[] {
  const corrupted = new Set(rows.flatMap(({ run }) => (run.outcome === 'sdc' ? run.id : [])));
  const skewed = rows.filter(
    ({ run, baseline, overhead }) =>
      overhead !== null && (corrupted.has(run.id) || corrupted.has(baseline ?? '')),
  );
  return [
    failedExperiments > 0 &&
      `${grouped(failedExperiments)} of its ${plural(planned ?? 0, 'experiment')} failed, and gave no result`,
    skewed.length > 0 &&
      `in ${plural(skewed.length, 'overhead')}, the run or its baseline ended with a wrong result (sdc), and may have done other work; measure overheads without faults`,
  ].filter((doubt) => doubt !== false);
}

export function viewSweep(store: Store, id: string): Omit<SweepView, 'secondsLeft'> {
  const run = getOfKind(store, id, 'sweep');
  const children = store.batches.childrenOf(run.id);
  const plan = withOverrides(store, currentPlanOf(store, run.id), children);
  const { draft, points, invalid, overriding } = plan;
  const warnings = new Set<string>(plan.warnings);
  const rows = children.map((child, place): SweepRow => {
    const { settings, baseline: basePlace } = points[place];
    const baseline = basePlace === null ? undefined : children[basePlace];
    const [cycles, baseCycles] = [runTimeOf(child), baseline && runTimeOf(baseline)];
    const campaign = child.kind === 'campaign' ? viewCampaign(store, child.id) : undefined;
    const shortfall = shortfallOf(campaign?.summary?.precision);
    for (const warning of campaign?.warnings ?? [...assumptionsOf(child), ...exitDoubtsOf(child)])
      warnings.add(warning === shortfall ? `"${child.name}": ${warning}` : warning);
    if (child.status === 'failed') warnings.add(`"${child.name}" failed: ${store.get(child.id).error}`);
    const { counts, storage, pooled, outsideStorage, precision } = campaign?.summary ?? {};
    return {
      run: child,
      settings,
      overriding,
      baseline: baseline?.id ?? null,
      runTime: cycles,
      overhead: cycles && baseCycles ? cycles / baseCycles - 1 : null,
      counts,
      storage,
      pooled,
      outsideStorage,
      precision,
    };
  });
  for (const warning of unchangedBy(plan, rows)) warnings.add(warning);
  const overSeeds = meansOverSeeds(rows);
  if (overSeeds.length > 0 && overSeeds.every(({ cycles }) => cycles.low === cycles.high)) {
    warnings.add('every seed takes the same cycles; to perturb the timing, set machine.memory.jitter');
  }
  return { run, draft, rows, invalid, overSeeds, warnings: [...sweepDoubtsOf(run, rows), ...warnings] };
}
