/**
 * The census: one fault-free run that finds, for each storage site, exactly which flips are live. A flip is live if its
 * bit is read before it is overwritten. Any other flip is masked, which needs no trial.
 */
import type { Fault } from '../../../faults/fault.ts';
import type { Program } from '../../../program/program.ts';
import { drawsFor } from '../../../state/random.ts';
import { Simulation } from '../../simulation.ts';
import type { CampaignSettings } from '../settings.ts';
import type { Campaign, SiteSpace, Survey } from '../survey.ts';
import { modelFault } from '../targets.ts';
import { followSites } from './following.ts';
import { type Flip, LiveFlips, periodOf } from './live-flips.ts';

export interface SiteCensus {
  /** How many of the site's flips are live, in bit-cycles. */
  live: number;
  /** The mean number of live bits in each period of the window. */
  overTime: number[];
}

export interface Census {
  /** In cycles. The window's last period may be shorter. */
  period: number;
  /** By id. Every fault counts as live at a site that is absent. */
  sites: Record<string, SiteCensus | undefined>;
  /** Watching the run changed its timing, so what was seen is not of the run that trials strike, and is left out. */
  isVoid?: true;
}

/** Numbers from `from` up to, and not including, `to`. */
export type Range = [from: number, to: number];

/** Why a campaign's faults cannot be judged by whether one bit is read; undefined if they can. */
export function censusObstacleOf(
  { model, width = 1, meanInterval }: CampaignSettings,
  detector: Campaign['detector'],
): string | undefined {
  if (meanInterval) return 'each trial has a stream of faults';
  if (model !== 'flip') return 'a stuck bit outlasts a write';
  if (width > 1) return 'each fault flips several bits';
  return detector.kind === 'assumed'
    ? 'the assumed detector reports even a flip that is never read'
    : undefined;
}

/** The sites that a census tries to follow. */
export const censusSitesOf = ({ campaign, detector }: Campaign, survey: Survey): SiteSpace[] =>
  censusObstacleOf(campaign, detector) ? [] : survey.sites.filter(({ kind }) => kind === 'storage');

function faultOf({ experiment, sites }: Simulation, id: string, { core, entry, bit, cycle }: Flip): Fault {
  const { campaign, measure } = experiment as Campaign;
  const [site] = sites.filter((one) => one.id === id);
  return {
    ...modelFault(campaign, site),
    cycle,
    ...(measure === 'region' && { from: 'start' }),
    ...(core >= 0 && { core }),
    ...(site.entries > 1 && { index: entry }),
    bit,
  };
}

/** `wanted` says which of each site's draws of a live flip to return, in `faults`. The census is the same for any. */
export function takeCensus(
  campaign: Campaign,
  program: Program,
  survey: Survey,
  wanted: Record<string, Range | undefined> = {},
): { census: Census; faults: Record<string, Fault[] | undefined> } {
  const simulation = new Simulation(campaign, program);
  const sinks = new Map(
    censusSitesOf(campaign, survey).map(({ id }, place) => {
      // Negative labels keep clear of the streams of plain trials, which are labelled by their numbers.
      const seed = drawsFor(campaign.seed, -2 - place)(2 ** 32);
      return [id, new LiveFlips(survey.window, seed, ...(wanted[id] ?? [0, 0]))];
    }),
  );
  const followed = followSites(simulation, survey, sinks);
  const census: Census = { period: periodOf(survey.window), sites: {}, ...(!followed && { isVoid: true }) };
  const faults: Record<string, Fault[]> = {};
  for (const [id, sink] of sinks) {
    if (!followed?.includes(id)) continue;
    const { flips, ...found } = sink.finish();
    census.sites[id] = found;
    faults[id] = flips.map((flip) => faultOf(simulation, id, flip));
  }
  return { census, faults };
}
