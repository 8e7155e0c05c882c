import { availableParallelism } from 'node:os';
import { sampleSize } from '../../src-sim/experiments/campaign/intervals.ts';
import { PRECISION_LEVELS } from '../../src-sim/experiments/campaign/labels.ts';
import type { Forecast } from '../../src-sim/experiments/campaign/precision/forecast.ts';
import { budgetOf, levelOf } from '../../src-sim/experiments/campaign/precision/goal.ts';
import { type CampaignSettings, isByPrecision } from '../../src-sim/experiments/campaign/settings.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { total } from '../../src-sim/experiments/simulation.ts';
import { NOMINAL_INSTRUCTIONS } from '../../src-sim/experiments/workload.ts';
import type { Pilot } from '../simulator/pilot.ts';
import { firstAskedFor, type Planned, trialsOf } from './drafts.ts';
import type { TimeEstimate, TimeForecast } from './setup-api.ts';
import { TrialRuns } from './trial-runs.ts';

const lengthOf = ({ workload }: Experiment): number =>
  'elf' in workload ? 1 : NOMINAL_INSTRUCTIONS[workload.size];

/** Where no trial could be tried, a campaign by precision is taken to need the most that it can. */
function worstCaseOf(campaign: CampaignSettings): Forecast {
  const most = Math.min(
    budgetOf(campaign),
    campaign.precision ? sampleSize(levelOf(campaign), campaign.precision) : Infinity,
  );
  return { likely: most, most };
}

/** The trials of one of a sweep's campaigns by precision. They go with the square of the precision. */
function forecastFor(
  campaign: CampaignSettings,
  tried: CampaignSettings | undefined,
  asked: Forecast | undefined,
): Forecast {
  const ratio =
    (tried?.precision ?? NaN) / (campaign.precision ?? NaN) ||
    (tried?.relativePrecision ?? NaN) / (campaign.relativePrecision ?? NaN);
  if (!asked || !ratio) return worstCaseOf(campaign);
  const scaled = (trials: number): number => Math.min(budgetOf(campaign), Math.ceil(trials * ratio ** 2));
  return { likely: scaled(asked.likely), most: scaled(asked.most) };
}

/** Takes the pilot's figures for every point of a sweep, scaled by the length of its program. */
export function extrapolate({ kind, points }: Planned, pilot: Pilot, hostCores: number): TimeEstimate {
  const tried = firstAskedFor(points).experiment;
  const workers = tried.campaign ? hostCores : Math.min(hostCores, points.length);
  const secondsOf = (experiment: Experiment, trials: number | null): number => {
    const { setUp, each } = pilot.trials ?? { setUp: pilot.seconds, each: pilot.seconds };
    // A run with faults is judged against a second one without.
    const runs = experiment.faults.length > 0 ? 2 : 1;
    const seconds = trials === null ? (runs * pilot.seconds) / workers : setUp + (trials * each) / workers;
    return (seconds * lengthOf(experiment)) / lengthOf(tried);
  };
  const timeIf = (forecastOf: (campaign: CampaignSettings) => Forecast): TimeForecast => {
    const counts = points.map(({ experiment }) => {
      const { campaign } = experiment;
      const fixed = trialsOf(experiment);
      return {
        experiment,
        ...(campaign && isByPrecision(campaign) ? forecastOf(campaign) : { likely: fixed, most: fixed }),
      };
    });
    return {
      seconds: total(counts.map(({ experiment, likely }) => secondsOf(experiment, likely))),
      trials: total(counts.map(({ likely }) => likely ?? 0)),
      mostSeconds: total(counts.map(({ experiment, most }) => secondsOf(experiment, most))),
    };
  };
  const forecast = timeIf((campaign) => forecastFor(campaign, tried.campaign, pilot.forecasts?.asked));
  if (pilot.cycles === null && 'elf' in tried.workload)
    return {
      seconds: kind === 'run' ? forecast.seconds : pilot.seconds,
      bound: 'least',
      workers,
      cycles: null,
    };
  const bound = tried.campaign && !pilot.trials ? 'most' : 'about';
  const estimate: TimeEstimate = { seconds: forecast.seconds, bound, workers, cycles: pilot.cycles };
  if (!isByPrecision(tried.campaign)) return estimate;
  const levels = PRECISION_LEVELS.map(({ precision }, level) =>
    timeIf((campaign) => pilot.forecasts?.levels[level] ?? worstCaseOf({ ...campaign, precision })),
  );
  return { ...estimate, forecast, levels };
}

/** Runs one pilot at a time, in a process of its own. */
export class Estimator extends TrialRuns {
  estimate(planned: Planned): Promise<TimeEstimate | null> {
    const { experiment, inputs } = firstAskedFor(planned.points);
    return this.run(async (simulator) =>
      extrapolate(planned, await simulator.call('pilot', experiment, inputs), availableParallelism()),
    );
  }
}
