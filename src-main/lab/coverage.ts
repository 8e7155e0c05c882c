/** Adds to the check of a draft what its protection would not survive. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { InputError } from '../../src-sim/errors.ts';
import { gapsOf, type PlacedGap, shortfallsOf, wholeFix } from '../../src-sim/experiments/coverage/gaps.ts';
import { offerOf } from '../../src-sim/experiments/coverage/offers.ts';
import { type Experiment, resolveExperiment } from '../../src-sim/experiments/experiment.ts';
import { expandSweep } from '../../src-sim/experiments/sweep.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import type { Checked, Draft } from './api.ts';

/** Of a sweep's combinations, so many different ones are looked at. */
const MOST_COMBINATIONS = 64;

function resolvedIfValid(draft: unknown, mayClash = false): Experiment | undefined {
  try {
    return resolveExperiment(draft, mayClash);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function warningOf(experiment: Experiment, { path, message, remedy, faults }: PlacedGap): Problem {
  const offer = remedy && offerOf(experiment, remedy, faults);
  return { path, message, remedies: offer && [{ label: offer.label, changes: offer.changes }] };
}

/** A sweep compares schemes on the same faults, so it is warned only of what a setting of the machine would put right. */
function warningsOfSweep(points: unknown[], swept: string[], sites: Site[]): Problem[] {
  const isOfMachine = ({ remedy }: PlacedGap): boolean =>
    remedy !== undefined &&
    !remedy.schemes &&
    Object.keys(remedy.fix).every((path) => path.startsWith('machine.') && !swept.includes(path));
  const distinct = new Map(points.map((point) => [JSON.stringify({ ...(point as Draft), seed: 0 }), point]));
  const warnings = [...distinct.values()]
    .slice(0, MOST_COMBINATIONS)
    .flatMap((point) => resolvedIfValid(point) ?? [])
    .flatMap((experiment) =>
      gapsOf(experiment, sites)
        .filter(isOfMachine)
        .map((gap) => warningOf(experiment, gap)),
    );
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

/** For a draft whose schemes do not fit, it makes the offered fix a whole one instead. */
export function withCoverage(draft: Draft, checked: Checked): Checked {
  const { problems, warnings = [], experiment, sites = [] } = checked;
  if (problems.length > 0 || !experiment) {
    const misfit = problems.findLast(({ path, fix }) => path[0] === 'schemes' && fix);
    const clashing = misfit && resolvedIfValid({ ...draft, sweep: undefined }, true);
    if (clashing) misfit.fix = { ...misfit.fix, ...wholeFix(clashing) };
    return checked;
  }
  const points = expandSweep(draft);
  if (points) {
    const drafts = points.map((point) => point.draft);
    return {
      ...checked,
      warnings: [...warnings, ...warningsOfSweep(drafts, Object.keys(points[0].settings), sites)],
    };
  }
  const [gaps, shortfalls] = [gapsOf(experiment, sites), shortfallsOf(experiment)].map((some) =>
    some.map((gap) => warningOf(experiment, gap)),
  );
  return { ...checked, warnings: [...warnings, ...gaps], shortfalls };
}
