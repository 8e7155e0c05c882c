/** When runs and campaigns can be set side by side, and what to say when they cannot. */
import { grouped, listed, plural } from '../text.ts';
import { MODEL_KEYS } from './campaign/settings.ts';
import type { ComparedRun } from './comparison.ts';
import { total } from './simulation.ts';

type Aspect = (run: ComparedRun) => unknown;

export const ranToEnd = ({ result }: ComparedRun): boolean => result.exitCode !== null;

const varies = (runs: readonly ComparedRun[], aspect: Aspect): boolean =>
  new Set(runs.map((run) => JSON.stringify(aspect(run)))).size > 1;

const isSchemeState = ({ experiment }: ComparedRun, site: string): boolean =>
  experiment.schemes.some(({ id }) => site.startsWith(`${id}.`));

const storedSites = ({ summary }: ComparedRun): string[] =>
  (summary?.sites ?? []).filter(({ kind }) => kind === 'storage').map(({ id }) => id);

/** What two campaigns must share. A scheme's own state is part of its cost, so that may differ. */
const SAMPLING: Record<string, Aspect> = {
  'storage sites': (run) =>
    storedSites(run)
      .filter((site) => !isSchemeState(run, site))
      .sort(),
  'fault models': ({ experiment: { campaign } }) =>
    [...MODEL_KEYS, 'meanInterval' as const].map((key) => campaign?.[key]),
  cores: ({ experiment: { campaign } }) => campaign?.cores.toSorted(),
  'windows of time': ({ experiment: { campaign } }) => campaign?.window,
};

/** A site without a judged trial would count as one that never fails. */
const isSampled = ({ summary }: ComparedRun): boolean =>
  summary?.storage !== undefined &&
  summary.sites.every(({ kind, judged, liveShare }) => kind !== 'storage' || judged > 0 || liveShare === 0);

export function failuresAreComparable(a: ComparedRun, b: ComparedRun): boolean {
  const aspects: Aspect[] = [
    (run) => run.inputsDigest,
    (run) => run.experiment.measure,
    ...Object.values(SAMPLING),
  ];
  return isSampled(a) && isSampled(b) && !aspects.some((aspect) => varies([a, b], aspect));
}

export const namesOf = (runs: ComparedRun[]): string =>
  runs.length > 3
    ? `${runs.length} of them`
    : listed(
        runs.map(({ experiment }) => `"${experiment.name}"`),
        'and',
      );

function campaignWarnings(campaigns: ComparedRun[]): (string | false)[] {
  const unlike = Object.keys(SAMPLING).filter((name) => varies(campaigns, SAMPLING[name]));
  const spared = campaigns.filter(
    (run) =>
      storedSites(run).length > 0 &&
      Object.keys(run.result.storage).some((site) => isSchemeState(run, site)) &&
      !storedSites(run).some((site) => isSchemeState(run, site)),
  );
  const failingElsewhere = campaigns.filter(
    ({ summary }) => summary?.storage && summary.outsideStorage?.failed,
  );
  return [
    failingElsewhere.length > 0 &&
      `Expected failures and the ranking cover storage only. They leave out ${plural(total(failingElsewhere.map(({ summary }) => summary?.outsideStorage?.failed ?? 0)), 'failed trial')} at event and component sites, in ${namesOf(failingElsewhere)}.`,
    unlike.length > 0 &&
      `The campaigns differ in their ${listed(unlike, 'and')}, so their failures are not comparable.`,
    varies(campaigns, ({ experiment }) => experiment.campaign?.confidence) &&
      'The campaigns give intervals at different levels of confidence.',
    varies(campaigns, ({ experiment }) => experiment.campaign?.rawFit) &&
      'The campaigns assume different raw error rates, so their FIT and MTTF are not comparable.',
    spared.length > 0 &&
      `No fault strikes the protection's own bits in ${namesOf(spared)}, so any failures that those cause are not counted.`,
    ...campaigns.map(({ experiment, summary, planned }) => {
      const finished = total(Object.values(summary?.counts ?? {}));
      return (
        finished < (planned ?? 0) &&
        `"${experiment.name}" has run only ${grouped(finished)} of its ${grouped(planned ?? 0)} trials.`
      );
    }),
  ];
}

/** Those whose intervals of expected failures overlap the baseline's. */
function undecided([baseline, ...others]: readonly ComparedRun[]): ComparedRun[] {
  const base = baseline.summary?.storage?.expectedFailures;
  return others.filter((run) => {
    const ours = run.summary?.storage?.expectedFailures;
    return (
      base && ours && failuresAreComparable(run, baseline) && ours.low <= base.high && base.low <= ours.high
    );
  });
}

/** A run that went wrong may have done more or less work than a right one, so its costs are not the program's. */
function corruptionWarnings([baseline, ...others]: readonly ComparedRun[]): (string | false)[] {
  const isCorrupted = ({ result }: ComparedRun): boolean => result.outcome === 'sdc';
  const corrupted = others.filter(isCorrupted);
  return [
    isCorrupted(baseline) &&
      others.length > 0 &&
      `The baseline, ${namesOf([baseline])}, ended with a wrong result (sdc), so overheads in time and traffic are against a corrupted run; measure them without faults.`,
    corrupted.length > 0 &&
      `The result is wrong (sdc) in ${namesOf(corrupted)}, so the overheads in time and traffic there include whatever the fault changed.`,
  ];
}

export function warningsAbout(runs: readonly ComparedRun[]): string[] {
  const campaigns = runs.filter(({ experiment }) => experiment.campaign);
  const faulted = runs.filter(({ experiment }) => experiment.faults.length > 0);
  const unsure = undecided(runs);
  const isConfounded = runs.some((run) =>
    [
      ({ experiment }: ComparedRun) => experiment.machine,
      ({ experiment }: ComparedRun) => experiment.schemes,
    ].every((aspect) => varies([run, runs[0]], aspect)),
  );
  return [
    varies(runs, (run) => run.inputsDigest) &&
      'The runs are of different programs or inputs, so their costs are not comparable.',
    varies(runs, (run) => run.experiment.measure) &&
      'Some runs measure the region of interest and others the whole run.',
    isConfounded &&
      "Some differ from the baseline in both machine and protection, so their overheads are not the protection's alone.",
    varies(faulted, ({ experiment }) => experiment.faults) &&
      'The runs were given different faults, so their outcomes are not comparable.',
    campaigns.length > 0 &&
      campaigns.length < runs.length &&
      'The cycles and statistics of a campaign are those of its fault-free run.',
    varies(runs, (run) => run.simulatorVersion) && 'The runs come from different versions of the simulator.',
    ...runs.map(
      (run) =>
        !ranToEnd(run) &&
        `"${run.experiment.name}" stopped early (${run.result.outcome}), so its cycles are not a run time.`,
    ),
    ...corruptionWarnings(runs),
    ...campaignWarnings(campaigns),
    unsure.length > 0 &&
      `The expected failures of ${namesOf(unsure)} have intervals that overlap the baseline's, so the order may be chance; a finer precision, or more trials, narrows them.`,
  ].filter((warning) => warning !== false);
}
