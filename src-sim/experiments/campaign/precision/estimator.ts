/** The weighted shares of a campaign by precision, and how close they are to their goal. */
import { type Estimate, weightedSum } from '../intervals.ts';
import { among, countsOf, type Outcomes, recordOf, shareKeysOf } from '../outcome-counts.ts';
import { total as sum } from '../../simulation.ts';
import type { CampaignSettings } from '../settings.ts';
import type { Survey } from '../survey.ts';
import type { Tally } from '../tally.ts';
import { TRIAL_OUTCOMES, type TrialOutcome } from '../trial.ts';
import {
  budgetOf,
  goalOf,
  halfWidthOf,
  type Sampling,
  type Total,
  type TotalName,
  totalsOf,
} from './goal.ts';
import { estimateSite, type SiteEstimate } from './site-shares.ts';

/** How one total stands. All three numbers are shares of its faults. */
export interface TotalPrecision {
  of: TotalName;
  /** Its share of failures, as in `storage`, or in `outsideStorage` or `pooled`. */
  failure: Estimate;
  halfWidth: number;
  /** The half-width at which it stops. A relative goal moves with the estimate. */
  goal: number;
  /** Whether a relative goal is taken from the baseline's estimate, which is then the larger. */
  isAgainstBaseline: boolean;
}

export interface PrecisionSummary {
  /** `target` and `reached` are half-widths: as a share of all faults, or relative to the estimate. */
  kind: 'absolute' | 'relative';
  target: number;
  /** Of the total that is furthest behind; null for a relative one while nothing has failed. */
  reached: number | null;
  budget: number;
  /** null while it has not stopped. */
  stoppedBy: 'precision' | 'budget' | null;
  totals: TotalPrecision[];
}

export class WeightedEstimator {
  private readonly totals: Total[];
  private readonly sites = new Map<string, SiteEstimate & { liveShare?: number; hasFaults: boolean }>();
  private readonly ending: Sampling['ending'];

  /** `trials` are the `settling` tallies. */
  constructor(
    private readonly settings: CampaignSettings,
    survey: Survey,
    sampling: Sampling,
    private readonly trials: Tally[],
  ) {
    this.totals = totalsOf(settings, survey, sampling);
    const finished = among(countsOf(trials), TRIAL_OUTCOMES);
    this.ending = sampling.ending?.trials === finished ? sampling.ending : undefined;
    for (const site of this.totals.flatMap(({ sites }) => sites)) {
      const counts = countsOf(trials.filter((tally) => tally.site === site.id));
      this.sites.set(site.id, {
        ...estimateSite(settings, site, counts, this.ending?.failures[site.id]),
        liveShare: site.isFollowed ? site.live : undefined,
        hasFaults: site.share > 0,
      });
    }
  }

  ofSite(id: string): Outcomes & { liveShare?: number } {
    const [{ counts, judged, failed, shares, liveShare }] = this.some([id]);
    return { counts, judged, failed, shares, liveShare };
  }

  /** Each site that has faults counts the same, as it does where all have the same number of trials. */
  ofSites(ids: string[]): Outcomes {
    const sites = this.some(ids);
    const struck = sites.filter(({ hasFaults }) => hasFaults);
    return {
      counts: countsOf(this.trials.filter(({ site }) => ids.includes(site))),
      judged: sum(sites.map(({ judged }) => judged)),
      failed: sum(sites.map(({ failed }) => failed)),
      shares: recordOf(shareKeysOf(Boolean(this.settings.meanInterval)), (key) =>
        weightedSum(struck.map(({ shares }) => [1 / struck.length, shares[key] as Estimate])),
      ),
    };
  }

  /** The weight of one trial. */
  weightOf(site: string, outcome: TrialOutcome): number {
    return this.sites.get(site)?.weightOf(outcome) ?? 0;
  }

  get precision(): PrecisionSummary {
    const { settings } = this;
    const target = settings.precision ?? settings.relativePrecision ?? 0;
    const totals = this.totals.map((total): TotalPrecision => {
      const failure = weightedSum(
        total.sites.map(({ id, share }) => [share, this.ofSite(id).shares.failure]),
      );
      return {
        of: total.name,
        failure,
        halfWidth: halfWidthOf(failure),
        goal: goalOf(settings, total, failure.value),
        isAgainstBaseline: settings.precision === undefined && total.floor > failure.value,
      };
    });
    const reached = Math.max(
      ...totals.map(({ halfWidth, goal }) => halfWidth && halfWidth * (target / goal)),
    );
    return {
      kind: settings.precision === undefined ? 'relative' : 'absolute',
      target,
      reached: reached < Infinity ? reached : null,
      budget: budgetOf(settings),
      stoppedBy: this.ending?.reason ?? null,
      totals,
    };
  }

  private some(ids: string[]): (SiteEstimate & { liveShare?: number; hasFaults: boolean })[] {
    return ids.flatMap((id) => this.sites.get(id) ?? []);
  }
}
