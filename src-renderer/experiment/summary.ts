/** An experiment's parts in a few words. */
import type { WorkSize } from '../../src-main/lab/api.ts';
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

export function faultsText({ faults, campaign }: Experiment): string {
  if (!campaign) return faults.length > 0 ? plural(faults.length, 'scripted fault') : 'None scripted';
  const { sites } = campaign;
  return `A campaign over ${sites.length > MOST_SITES ? plural(sites.length, 'site') : listed(sites, 'and')}`;
}

export function sizeText({ kind, runs, campaigns, trials, baselines, invalid }: WorkSize): string {
  if (kind !== 'sweep') return kind === 'run' ? 'One run' : plural(trials, 'trial');
  const work =
    campaigns > 0
      ? `${plural(campaigns, 'campaign')}, ${plural(trials, 'trial')} in all`
      : plural(runs, 'run');
  const added = baselines > 0 ? `, with ${plural(baselines, 'unprotected baseline')} added` : '';
  return `${work}${added}${invalid.length > 0 ? `; ${plural(invalid.length, 'combination')} left out` : ''}`;
}
