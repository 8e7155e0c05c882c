/** How many trials a total is likely to need. This only sizes batches and tells the time left; no result depends on it. */
import { total as sum } from '../../simulation.ts';
import type { Census } from '../census/census.ts';
import { type Estimate, normalBound } from '../intervals.ts';
import { isFailure } from '../outcome-counts.ts';
import type { CampaignSettings } from '../settings.ts';
import type { Survey } from '../survey.ts';
import type { TrialOutcome } from '../trial.ts';
import { FIRST_TRIALS, idealTrials, smoothedShare } from './allocation.ts';
import { budgetOf, levelOf, totalsOf } from './goal.ts';
import { Rounds, type Score } from './rounds.ts';

/** Wilson's interval with a continuity correction. It is close to Clopper and Pearson's, and takes fractional counts. */
function roughInterval({ failed, judged }: Score, z: number): Estimate {
  if (judged === 0) return { value: 0, low: 0, high: 1 };
  const bound = (hits: number, side: number): number =>
    (hits + (z * z) / 2 + side * z * Math.sqrt((hits * (judged - hits)) / judged + (z * z) / 4)) /
    (judged + z * z);
  return {
    value: failed / judged,
    low: failed <= 0.5 ? 0 : bound(failed - 0.5, -1),
    high: failed >= judged - 0.5 ? 1 : bound(failed + 0.5, 1),
  };
}

/**
 * Each site's trials when the total stops, if `failing` of its further trials fail; in all, about `most` at the most.
 * By default its sites go on much as they have.
 */
export function forecastOf(
  rounds: Rounds,
  most: number,
  failing = rounds.scores.map(({ failed, judged }) => (failed + 0.5) / (judged + 1)),
): number[] {
  const { scores, relativeWeights } = rounds;
  const z = normalBound(levelOf(rounds.settings));
  const scoresAt = (scale: number): Score[] =>
    scores.map(({ trials: done, failed }, place) => {
      const least = Math.max(done, relativeWeights[place] && FIRST_TRIALS);
      let trials = least;
      // The allocation depends on the count that it gives, and settles in a few passes.
      for (let pass = 0; pass < 6; pass++)
        trials = Math.max(
          least,
          idealTrials(scale, relativeWeights[place], smoothedShare(failing[place] * trials, trials)),
        );
      trials = Math.ceil(trials);
      return { trials, judged: trials, failed: failed + failing[place] * (trials - done) };
    });
  const isEnough = (scale: number): boolean => {
    const then = scoresAt(scale);
    return (
      sum(then.map(({ trials }) => trials)) >= most ||
      rounds.satisfiesRule(then, (score) => roughInterval(score, z))
    );
  };
  let [low, high] = [rounds.scale, rounds.scale];
  while (!isEnough(high)) [low, high] = [high, 2 * high];
  while (high > 1.01 * low) {
    const middle = Math.sqrt(low * high);
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  return scoresAt(high).map(({ trials }) => trials);
}

export interface Forecast {
  likely: number;
  /** If half of the live faults fail or, for a relative precision, hardly any. */
  most: number;
}

/** The trials of a campaign that has not begun, from its census and a few trials' outcomes. */
export function forecastBefore(
  settings: CampaignSettings,
  survey: Survey,
  census: Census,
  tried: { site: string; outcome: TrialOutcome }[],
): Forecast {
  const budget = budgetOf(settings);
  const all = totalsOf(settings, survey, { census }).map((total) => new Rounds(settings, total));
  // With so few trials, each site's share leans on that of all.
  const shareOf = (some: typeof tried, usual: number, weight: number): number =>
    (some.filter(({ outcome }) => isFailure(outcome)).length + weight * usual) / (some.length + weight);
  const usual = shareOf(tried, 0.5, 0.5);
  const trialsIf = (failingAt: (id: string) => number): number =>
    Math.min(
      budget,
      sum(
        all.flatMap((rounds) =>
          forecastOf(
            rounds,
            budget,
            rounds.total.sites.map(({ id }) => failingAt(id)),
          ),
        ),
      ),
    );
  const likely = trialsIf((id) =>
    shareOf(
      tried.filter(({ site }) => site === id),
      usual,
      4,
    ),
  );
  return {
    likely,
    most: settings.precision
      ? Math.max(
          likely,
          trialsIf(() => 0.5),
        )
      : budget,
  };
}
