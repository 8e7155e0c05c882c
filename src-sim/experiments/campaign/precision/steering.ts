import { total as sum } from '../../simulation.ts';
import type { CampaignSettings } from '../settings.ts';
import type { Survey } from '../survey.ts';
import type { Tally } from '../tally.ts';
import type { SettledTrial } from '../trial.ts';
import { forecastOf } from './forecast.ts';
import { budgetOf, type Sampling, totalsOf } from './goal.ts';
import { Rounds } from './rounds.ts';

/** One of a site's random faults. The experiment and `number` fix it, whenever and wherever it is simulated. */
export interface Draw {
  site: string;
  number: number;
}

export const keyOf = ({ site, number }: Draw): string => `${site} ${number}`;

/**
 * Decides which trials a campaign by precision has, and when it stops. It is offered the results of draws in any order,
 * early ones included, and takes them in an order that depends only on their outcomes. So the campaign is the same on
 * any number of workers, after a resume, and on a cluster.
 */
export class Steering {
  /** The trials taken so far. */
  finished = 0;
  private readonly totals: Rounds[];
  private readonly budget: number;
  private readonly offered = new Map<string, SettledTrial>();
  /** The number of the first trial of the round under way. */
  private roundStart = 0;
  private forecasts: { roundStart: number; ends: number[][] } | undefined;

  /** `saved` has the `order` tallies of the trials that an earlier Steering took. */
  constructor(settings: CampaignSettings, survey: Survey, sampling: Sampling, saved: Tally[] = []) {
    this.totals = totalsOf(settings, survey, sampling).map((total) => new Rounds(settings, total));
    this.budget = budgetOf(settings);
    for (const { site, key, outcome, count } of saved.toSorted((a, b) => Number(a.key) - Number(b.key))) {
      const [rounds, place] = this.locate(site);
      if (rounds.weights[place] === 0)
        throw new Error(`There are saved trials of ${site}, which has no live fault`);
      if (!rounds.isInRound) rounds.begin();
      rounds.record(place, outcome, count);
      this.roundStart = Number(key);
      this.finished += count;
    }
  }

  get isOver(): boolean {
    return this.finished >= this.budget || this.totals.every(({ isMet }) => isMet);
  }

  /** The trials that it is likely to end with. */
  get planned(): number {
    return this.isOver
      ? this.finished
      : Math.min(this.budget, Math.max(this.finished + 1, sum(this.ends().flat())));
  }

  /** Undefined while it goes on. */
  get ending(): Sampling['ending'] {
    if (!this.isOver) return undefined;
    const failures = this.totals.flatMap((rounds) =>
      rounds.unbiasedFailures().map((count, place) => [rounds.total.sites[place].id, count] as const),
    );
    const reason = this.totals.every(({ isMet }) => isMet) ? 'precision' : 'budget';
    return { trials: this.finished, reason, failures: Object.fromEntries(failures) };
  }

  /** For each site: its draws that have been taken, and how many it is likely to end with. */
  extents(): { site: string; taken: number; likely: number }[] {
    const ends = this.ends();
    return this.totals.flatMap(({ total, scores }, at) =>
      total.sites.map(({ id }, place) => ({
        site: id,
        taken: scores[place].trials,
        likely: ends[at][place],
      })),
    );
  }

  /** The draws of the round under way that have not been offered, in the order in which they will be taken. */
  *needed(): Generator<Draw> {
    const rounds = this.current();
    let room = this.budget - this.finished;
    for (const [place, number] of rounds?.rest() ?? []) {
      const draw = { site: (rounds as Rounds).total.sites[place].id, number };
      if (room-- <= 0) return;
      if (!this.offered.has(keyOf(draw))) yield draw;
    }
  }

  /** The draws that later rounds are likely to need and that have not been offered, the surest first. */
  *likely(): Generator<Draw> {
    const extents = this.isOver ? [] : this.extents();
    const progressOf = ({ taken, likely }: (typeof extents)[number]): number => taken / likely;
    for (let room = this.budget - this.finished; room > 0; room--) {
      const open = extents.filter(({ taken, likely }) => taken < likely);
      if (open.length === 0) return;
      const behind = open.reduce((a, b) => (progressOf(b) < progressOf(a) ? b : a));
      const draw = { site: behind.site, number: behind.taken++ };
      if (!this.offered.has(keyOf(draw))) yield draw;
    }
  }

  /** A draw that has been taken is passed over. */
  offer(draw: Draw, settled: SettledTrial): void {
    const [rounds, place] = this.locate(draw.site);
    if (draw.number >= rounds.trialsOf(place)) this.offered.set(keyOf(draw), settled);
  }

  /** The offered trials whose turn has come, now with their numbers. */
  take(): SettledTrial[] {
    const taken: SettledTrial[] = [];
    for (let rounds = this.current(); rounds; rounds = this.current()) {
      const [[place, number]] = rounds.rest();
      const key = keyOf({ site: rounds.total.sites[place].id, number });
      const settled = this.offered.get(key);
      if (!settled) break;
      this.offered.delete(key);
      rounds.record(place, settled.trial.outcome);
      taken.push({ ...settled, trial: { ...settled.trial, index: this.finished++ }, round: this.roundStart });
    }
    return taken;
  }

  /** The total whose round is under way. Between rounds, the one with the fewest trials begins its next. */
  private current(): Rounds | undefined {
    if (this.isOver) return undefined;
    const going = this.totals.find(({ isInRound }) => isInRound);
    if (going) return going;
    const next = this.totals
      .filter(({ isMet }) => !isMet)
      .reduce((a, b) => (b.finished < a.finished ? b : a));
    next.begin();
    this.roundStart = this.finished;
    return next;
  }

  private ends(): number[][] {
    const { totals, budget } = this;
    this.current();
    if (this.forecasts?.roundStart !== this.roundStart) {
      const ends = totals.map((rounds) =>
        rounds.isMet ? rounds.scores.map(({ trials }) => trials) : forecastOf(rounds, budget),
      );
      this.forecasts = { roundStart: this.roundStart, ends };
    }
    return this.forecasts.ends;
  }

  private locate(site: string): [Rounds, place: number] {
    for (const rounds of this.totals) {
      const place = rounds.total.sites.findIndex(({ id }) => id === site);
      if (place >= 0) return [rounds, place];
    }
    throw new Error(`There are trials of ${site}, which the campaign does not strike`);
  }
}
