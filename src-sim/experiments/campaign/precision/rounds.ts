import { total as sum } from '../../simulation.ts';
import { clopperPearson, type Estimate, weightedSum } from '../intervals.ts';
import { among, type Counts, countsOf, FAILURES } from '../outcome-counts.ts';
import type { CampaignSettings } from '../settings.ts';
import type { TrialOutcome } from '../trial.ts';
import { FIRST_SCALE, scaleAfter, trialsAt } from './allocation.ts';
import { goalOf, halfWidthOf, levelOf, type Total } from './goal.ts';
import { estimateSite, judgedOf } from './site-shares.ts';
import { unbiasedShare } from './unbiased.ts';

/** One site's trials so far. */
export interface Score {
  trials: number;
  judged: number;
  failed: number;
}

/**
 * Removing the bias can lower an estimate, and with it a relative goal. So the stopping rule takes the goal from a value
 * this far from the estimate towards its lower bound.
 */
const HEADROOM = 0.1;

/**
 * The rounds of one total. A round is a step of the allocation at which some site gets more trials. The stopping rule is
 * looked at only between rounds, so the order in which a round's trials finish changes nothing.
 */
export class Rounds {
  /** For each site: its share of the total's faults times its live share, and that over the largest. */
  readonly weights: number[];
  readonly relativeWeights: number[];
  private readonly counts: Counts[];
  private readonly trials: number[];
  /** Each step that is over. */
  private readonly steps: { scale: number; scores: Score[] }[] = [];
  /** The round under way, with each site's trials before and after it. */
  private round: { scale: number; from: number[]; to: number[] } | undefined;
  private corrected: { finished: number; failures: number[] } | undefined;
  private verdict: { steps: number; isMet: boolean } | undefined;

  constructor(
    readonly settings: CampaignSettings,
    readonly total: Total,
  ) {
    this.weights = total.sites.map(({ share, live }) => share * live);
    const largest = Math.max(...this.weights);
    this.relativeWeights = this.weights.map((weight) => weight && weight / largest);
    this.counts = total.sites.map(() => countsOf([]));
    this.trials = total.sites.map(() => 0);
  }

  get finished(): number {
    return sum(this.trials);
  }

  get isInRound(): boolean {
    return this.round !== undefined;
  }

  get scale(): number {
    return this.round?.scale ?? this.steps.at(-1)?.scale ?? FIRST_SCALE;
  }

  get scores(): Score[] {
    return this.counts.map((counts, place) => ({
      trials: this.trials[place],
      judged: judgedOf(this.settings, this.total.sites[place], counts),
      failed: among(counts, FAILURES),
    }));
  }

  /** Whether the total has reached its precision. Never within a round. */
  get isMet(): boolean {
    if (this.round) return false;
    if (this.verdict?.steps !== this.steps.length)
      this.verdict = { steps: this.steps.length, isMet: this.hasPrecision() };
    return this.verdict.isMet;
  }

  trialsOf(place: number): number {
    return this.trials[place];
  }

  begin(): void {
    const { scores, steps } = this;
    while (!this.round) {
      const scale = steps.length === 0 ? FIRST_SCALE : scaleAfter(steps[steps.length - 1].scale);
      const to = scores.map(({ trials, failed }, place) =>
        trialsAt(scale, this.relativeWeights[place], trials, failed),
      );
      if (sum(to) > this.finished) this.round = { scale, from: [...this.trials], to };
      else steps.push({ scale, scores });
    }
  }

  /** The rest of the round, as sites' places and their draws. Sites take turns, the heaviest first, so a round that is cut short is fair. */
  *rest(): Generator<[place: number, draw: number]> {
    if (!this.round) return;
    const { from, to } = this.round;
    const next = [...this.trials];
    const { weights } = this;
    const progressOf = (place: number): number =>
      next[place] < to[place] ? (next[place] - from[place]) / (to[place] - from[place]) : Infinity;
    for (;;) {
      let place = 0;
      for (let other = 1; other < next.length; other++)
        if ((progressOf(other) - progressOf(place) || weights[place] - weights[other]) < 0) place = other;
      if (progressOf(place) === Infinity) return;
      yield [place, next[place]++];
    }
  }

  record(place: number, outcome: TrialOutcome, count = 1): void {
    const { round, trials } = this;
    if (!round || trials[place] + count > round.to[place])
      throw new Error(
        `The saved trials of ${this.total.sites[place].id} do not follow the campaign's rounds`,
      );
    this.counts[place][outcome] += count;
    trials[place] += count;
    if (this.finished < sum(round.to)) return;
    this.steps.push({ scale: round.scale, scores: this.scores });
    this.round = undefined;
  }

  /** For each site, the unbiased count of failures. Trials of a round that was cut short count as they fell. */
  unbiasedFailures(): number[] {
    const { finished } = this;
    if (this.corrected?.finished !== finished)
      this.corrected = { finished, failures: this.correctFailures() };
    return this.corrected.failures;
  }

  private correctFailures(): number[] {
    const { steps } = this;
    const wasMet = steps.map(({ scores }) => this.satisfiesRule(scores));
    return this.scores.map((now, place) => {
      const { trials, judged, failed } = steps.at(-1)?.scores[place] ?? { trials: 0, judged: 0, failed: 0 };
      const wouldStop = (step: number, count: number, failures: number): boolean => {
        const score = {
          trials: count,
          judged: Math.max(failures, Math.round((count * judged) / trials)),
          failed: failures,
        };
        // A campaign that went on although it met the rule had another goal at the time.
        return !wasMet[step] && this.satisfiesRule(steps[step].scores.with(place, score));
      };
      const share = unbiasedShare({
        trials,
        failed,
        steps: steps.length,
        trialsAfter: (step, ...score) => trialsAt(steps[step].scale, this.relativeWeights[place], ...score),
        wouldStop,
      });
      // Where the campaign could have stopped on a handful of trials, the correction stays large however many follow.
      const { low, high } = clopperPearson(failed, judged, levelOf(this.settings));
      return Math.min(high * judged, Math.max(low * judged, share * trials)) + now.failed - failed;
    });
  }

  /** The stopping rule. `intervalOf` gives a site's share of failures among its live faults. */
  satisfiesRule(
    scores: Score[],
    intervalOf = ({ failed, judged }: Score): Estimate =>
      clopperPearson(failed, judged, levelOf(this.settings)),
  ): boolean {
    const estimate = weightedSum(scores.map((score, place) => [this.weights[place], intervalOf(score)]));
    const cautious = estimate.value - HEADROOM * (estimate.value - estimate.low);
    return halfWidthOf(estimate) <= goalOf(this.settings, this.total, cautious);
  }

  private hasPrecision(): boolean {
    const { settings, total } = this;
    if (this.weights.every((weight) => weight === 0)) return true;
    if (this.steps.length === 0 || !this.satisfiesRule(this.scores)) return false;
    const reported = weightedSum(
      this.unbiasedFailures().map((failures, place) => [
        total.sites[place].share,
        estimateSite(settings, total.sites[place], this.counts[place], failures).shares.failure,
      ]),
    );
    return halfWidthOf(reported) <= goalOf(settings, total, reported.value);
  }
}
