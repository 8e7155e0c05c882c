import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { InputError } from '../../src-sim/errors.ts';
import { type Experiment, InvalidExperiment } from '../../src-sim/experiments/experiment.ts';
import type { SweepPoint } from '../../src-sim/experiments/sweep.ts';
import type { Draft, InvalidPoint } from './api.ts';
import type { Prepared } from './drafts.ts';

export interface PlannedPoint extends Prepared {
  settings: Record<string, string>;
  /** The place of the same experiment unprotected, for one that has schemes. */
  baseline: number | null;
  isAdded: boolean;
}

/** What the library keeps of a sweep, beside its children, which are in the order of `points`. */
export interface SweepPlan {
  draft: Draft;
  points: Pick<PlannedPoint, 'settings' | 'baseline'>[];
  invalid: InvalidPoint[];
  /** What a reader must know to understand its rows. */
  warnings?: string[];
  /** The unswept settings that override its swept presets. */
  overriding?: string[];
}

/** Whether a warning is kept with the sweep. Its rows themselves show whether seeds made a difference. */
export const isAboutRows = ({ path }: Problem): boolean =>
  path[0] === 'sweep' && !/^seed$/i.test(String(path[1]));

const keyOf = (experiment: Experiment): string => JSON.stringify({ ...experiment, name: '' });

/** A scheme's own state is not there to strike without it. */
function unprotected(experiment: Experiment): Experiment {
  const { schemes, faults, campaign } = experiment;
  const remains = (site: string): boolean => !schemes.some(({ id }) => site.startsWith(`${id}.`));
  return {
    ...experiment,
    schemes: [],
    detector: { ...experiment.detector, kind: 'none' },
    faults: faults.filter(({ site }) => remains(site)),
    campaign: campaign && { ...campaign, sites: campaign.sites.filter(remains) },
  };
}

export interface SweptPoints {
  /** The distinct valid combinations, each after its baseline. */
  points: PlannedPoint[];
  invalid: InvalidPoint[];
  /** The combinations that were asked for and cannot run, with their problems. */
  failed: Map<SweepPoint, Problem[]>;
}

function prepareBaseline(bare: Experiment, prepare: (draft: unknown) => Prepared): Prepared {
  if (bare.campaign?.sites.length !== 0) return prepare(bare);
  throw new InputError("the campaign strikes only a scheme's own state, which an unprotected machine lacks");
}

export function planSweep(combinations: SweepPoint[], prepare: (draft: unknown) => Prepared): SweptPoints {
  const points: PlannedPoint[] = [];
  const invalid: InvalidPoint[] = [];
  const failed: SweptPoints['failed'] = new Map();
  const places = new Map<string, number>();
  const baselines = new Map<string, number | null>();
  const leaveOut = (settings: InvalidPoint['settings'], error: unknown): Problem[] => {
    if (!(error instanceof InputError)) throw error;
    const problems =
      error instanceof InvalidExperiment ? error.problems : [{ path: [], message: error.message }];
    const fixes = problems.flatMap(({ fix = {} }) => Object.entries(fix));
    const reason = error.message.replaceAll('\n', '; ');
    invalid.push({ settings, reason, ...(fixes.length > 0 && { fix: Object.fromEntries(fixes) }) });
    return problems;
  };
  const add = (point: PlannedPoint): number => {
    const place = places.get(keyOf(point.experiment)) ?? points.push(point) - 1;
    if (points[place].isAdded && !point.isAdded) points[place] = point;
    places.set(keyOf(point.experiment), place);
    return place;
  };
  const addBaseline = (bare: Experiment, swept: SweepPoint['settings']): number | null => {
    const others = Object.entries(swept).filter(([path]) => !/^schemes\b/i.test(path));
    const settings = { ...Object.fromEntries(others), schemes: 'none' };
    try {
      return add({ ...prepareBaseline(bare, prepare), settings, baseline: null, isAdded: true });
    } catch (error) {
      leaveOut(settings, error);
      return null;
    }
  };
  for (const combination of combinations) {
    const { settings, draft, problem, axis } = combination;
    let prepared: Prepared;
    try {
      if (problem) throw new InvalidExperiment([{ path: ['sweep', axis ?? ''], message: problem }]);
      prepared = prepare(draft);
    } catch (error) {
      failed.set(combination, leaveOut(settings, error));
      continue;
    }
    const bare = prepared.experiment.schemes.length > 0 ? unprotected(prepared.experiment) : undefined;
    if (bare && !baselines.has(keyOf(bare))) baselines.set(keyOf(bare), addBaseline(bare, settings));
    add({ ...prepared, settings, baseline: (bare && baselines.get(keyOf(bare))) ?? null, isAdded: false });
  }
  return { points, invalid, failed };
}
