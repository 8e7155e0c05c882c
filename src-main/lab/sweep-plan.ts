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
}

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

/** The distinct valid combinations, each after its baseline. Throws InvalidExperiment if there is none. */
export function planSweep(
  combinations: SweepPoint[],
  prepare: (draft: unknown) => Prepared,
): { points: PlannedPoint[]; invalid: InvalidPoint[] } {
  const points: PlannedPoint[] = [];
  const invalid: InvalidPoint[] = [];
  const places = new Map<string, number>();
  let firstError: InputError | undefined;
  const attempt = (settings: InvalidPoint['settings'], make: () => Prepared): Prepared | undefined => {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      firstError ??= error;
      return void invalid.push({ settings, reason: error.message.replaceAll('\n', '; ') });
    }
  };
  const add = (point: PlannedPoint): number => {
    const place = places.get(keyOf(point.experiment)) ?? points.push(point) - 1;
    if (points[place].isAdded && !point.isAdded) points[place] = point;
    places.set(keyOf(point.experiment), place);
    return place;
  };
  for (const { settings, draft, problem } of combinations) {
    const prepared = attempt(settings, () => {
      if (problem) throw new InvalidExperiment([{ path: ['sweep'], message: problem }]);
      return prepare(draft);
    });
    if (!prepared) continue;
    const bare = unprotected(prepared.experiment);
    const others = Object.entries(settings).filter(([path]) => !/^schemes\b/i.test(path));
    const plain = { ...Object.fromEntries(others), schemes: 'none' };
    const base =
      prepared.experiment.schemes.length > 0 && !places.has(keyOf(bare))
        ? attempt(plain, () => prepare(bare))
        : undefined;
    if (base) add({ ...base, settings: plain, baseline: null, isAdded: true });
    add({
      ...prepared,
      settings,
      baseline: prepared.experiment.schemes.length > 0 ? (places.get(keyOf(bare)) ?? null) : null,
      isAdded: false,
    });
  }
  if (firstError && points.length === 0) throw firstError;
  return { points, invalid };
}
