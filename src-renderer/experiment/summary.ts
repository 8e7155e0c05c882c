/** An experiment's parts in a few words. */
import type { WorkSize } from '../../src-main/lab/api.ts';
import type { TimeForecast } from '../../src-main/lab/setup-api.ts';
import { shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { listed, plural } from '../../src-sim/text.ts';

const MOST_SITES = 4;
const UNITS: [name: string, seconds: number][] = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
];

/** To no more digits than an estimate deserves. */
export function roughTime(seconds: number): string {
  const [unit, length] = UNITS.find(([, length]) => seconds >= 1.5 * length) ?? ['second', 1];
  const count = Math.max(1, seconds / length);
  return plural(count < 20 ? Math.round(count) : 5 * Math.round(count / 5), unit);
}

export const roughTrials = (trials: number): string => plural(Number(trials.toPrecision(2)), 'trial');

/** The most that campaigns by precision could take, after `lead`. Empty if that reads the same as the likely time. */
export const worstCaseText = ({ seconds, mostSeconds }: TimeForecast, lead: string): string =>
  roughTime(mostSeconds) === roughTime(seconds) ? '' : lead + roughTime(mostSeconds);

/** Where a campaign by precision stops. Empty for any other experiment. */
export function goalText({ campaign }: Experiment): string {
  if (campaign?.precision) return `±${shareAsText(campaign.precision)} on the share of faults that fail`;
  return campaign?.relativePrecision
    ? `±${shareAsText(campaign.relativePrecision)} of the estimated share that fails`
    : '';
}

export function faultsText({ faults, campaign }: Experiment): string {
  if (!campaign) return faults.length > 0 ? plural(faults.length, 'scripted fault') : 'None scripted';
  const { sites } = campaign;
  return `A campaign over ${sites.length > MOST_SITES ? plural(sites.length, 'site') : listed(sites, 'and')}`;
}

export function sizeText(size: WorkSize): string {
  const { kind, runs, campaigns, trials, baselines, invalid, isByPrecision } = size;
  if (kind === 'run') return 'One run';
  if (kind !== 'sweep') return `${isByPrecision ? 'At most ' : ''}${plural(trials, 'trial')}`;
  const work =
    campaigns > 0
      ? `${plural(campaigns, 'campaign')}, ${isByPrecision ? 'at most ' : ''}${plural(trials, 'trial')} in all`
      : plural(runs, 'run');
  const added = baselines > 0 ? `, with ${plural(baselines, 'unprotected baseline')} added` : '';
  return `${work}${added}${invalid.length > 0 ? `; ${plural(invalid.length, 'combination')} left out` : ''}`;
}
