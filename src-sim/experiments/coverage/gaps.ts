/** Warnings about the faults that an experiment's protection would not survive. None keeps it from running. */
import type { Problem } from '../../declarations/parameters.ts';
import type { Fault } from '../../faults/fault.ts';
import type { Site } from '../../faults/sites.ts';
import { topologiesOf } from '../../network/topology.ts';
import { listed } from '../../text.ts';
import { chosenSites } from '../campaign/targets.ts';
import { builtMachine, type Experiment, schemeOf } from '../experiment.ts';
import { type Fix, fixToRun, withFix } from './fixing.ts';
import { claimsOf, isKill, type Obstacle, obstacleTo } from './obstacles.ts';
import { fixToSurvive, type Plan, planFor, type Threat, threatsOf } from './remedies.ts';
import { hasWiringOf, isWiring } from './wiring.ts';

export interface Gap {
  /** The places of its faults among those that were asked about. */
  faults: number[];
  message: string;
  /** The error would at least be found, and halt the machine. */
  isDetected: boolean;
  /** Absent if no setting and no scheme helps. */
  remedy?: Plan;
}

/** `path` leads to the scheme, the scripted fault or the campaign that it is about. */
export type PlacedGap = Gap & { path: Problem['path'] };

const partOf = ({ site, half }: Fault): string => (half ? 'half-switch' : site.replace('.dead', ''));

function kindOf(fault: Fault): string {
  if (isKill(fault)) return 'a dead';
  if (fault.model && fault.model !== 'flip') return 'a stuck bit in';
  return (fault.width ?? [fault.bit].flat().length) > 1 ? 'a fault of several bits in' : 'a fault in';
}

/** Such as "a dead core or node". */
export function nameFaults(faults: Fault[]): string {
  const kinds = [...Map.groupBy(faults, kindOf)].map(([kind, members]) => {
    const names = new Set(members.map((fault) => (isKill(fault) ? partOf(fault) : fault.site)));
    return `${kind} ${listed([...names])}`;
  });
  return listed(kinds);
}

/** Faults that meet the same obstacle share a gap. */
export function gapsAmong(experiment: Experiment, threats: Threat[]): Gap[] {
  const hindered = threats.flatMap((threat, place): { obstacle: Obstacle; place: number }[] => {
    const obstacle = obstacleTo(experiment, threat.fault, threat.earlier);
    return obstacle ? [{ obstacle, place }] : [];
  });
  return [...Map.groupBy(hindered, ({ obstacle }) => obstacle.why('')).values()].map((members) => {
    const own = members.map(({ place }) => threats[place]);
    return {
      faults: members.map(({ place }) => place),
      message: members[0].obstacle.why(nameFaults(own.map(({ fault }) => fault))),
      isDetected: members.every(({ obstacle }) => obstacle.isDetected),
      remedy: planFor(experiment, own),
    };
  });
}

const alone = (fault: Omit<Fault, 'cycle'>): Threat => ({ fault: { ...fault, cycle: 0 }, earlier: [] });

/** One death of each kind at a site: for links, one in each network. */
function deathsAt(experiment: Experiment, site: string, half?: Fault['half']): Threat[] {
  const machine = builtMachine(experiment);
  const secondNetwork = topologiesOf(machine)[0].links.length;
  const indices = site === 'link.dead' ? [0, secondNetwork] : [undefined];
  return indices
    .map((index) => alone({ site, index, half }))
    .filter(({ fault }) => !isWiring(fault) || hasWiringOf(machine, fault));
}

/** The deaths that a scheme claims to survive; or, for a recovery scheme that nothing would ever alarm, any fault that it undoes. */
function claimedBy(experiment: Experiment, id: string): Threat[] {
  const claims = claimsOf(experiment);
  const own = claims.filter(
    ({ scheme, does, firstCore }) => scheme.id === id && does !== 'detects' && !firstCore,
  );
  const sites = own.flatMap((claim) => claim.sites);
  const deaths = sites
    .filter((site) => isKill({ site }))
    .flatMap((site) => deathsAt(experiment, site, site === 'switch.dead' ? 'east-west' : undefined));
  const isNeverAlarmed = schemeOf(id).isRecovery && !claims.some(({ does }) => does === 'detects');
  return deaths.length === 0 && isNeverAlarmed ? sites.slice(0, 1).map((site) => alone({ site })) : deaths;
}

/** Parts can be killed by hand in a single run, so there every claim of every scheme counts. */
function claimed(experiment: Experiment, id: string): Threat[] {
  return experiment.campaign ? [] : claimedBy(experiment, id);
}

/** An unprotected machine is a baseline, so only its kills are remarked on. */
const isWorthAWarning = ({ schemes }: Experiment, { fault }: Threat): boolean =>
  schemes.length > 0 || isKill(fault);

/** The kills that its schemes are designed for, and that it would not survive if one were made by hand. */
export function shortfallsOf(experiment: Experiment): PlacedGap[] {
  const hasHalves = experiment.machine.network.switches === 'split';
  return experiment.schemes.flatMap(({ id }, place) => {
    const threats = claimed(experiment, id).filter(({ fault }) => hasHalves || !fault.half);
    return gapsAmong(experiment, threats).map((gap) => ({ ...gap, faults: [], path: ['schemes', place] }));
  });
}

/** Among its scripted faults, or the kills that its campaign draws. */
export function gapsOf(experiment: Experiment, sites: readonly Site[]): PlacedGap[] {
  const { faults, campaign } = experiment;
  const scripted = threatsOf(faults).filter((threat) => isWorthAWarning(experiment, threat));
  const ofFaults = gapsAmong(experiment, scripted).map((gap) => {
    const places = gap.faults.map((place) => faults.indexOf(scripted[place].fault));
    return { ...gap, faults: places, path: ['faults', places[0]] };
  });
  const killed = campaign ? chosenSites(campaign, sites).filter(({ kind }) => kind === 'component') : [];
  const drawn = killed.flatMap(({ id }) => deathsAt(experiment, id));
  // A campaign kills whole switches only.
  const ofCampaign = gapsAmong(experiment, drawn).map(({ remedy, ...gap }) => ({
    ...gap,
    remedy: remedy?.half ? undefined : remedy,
    faults: [],
    path: ['campaign'],
  }));
  return [...ofFaults, ...ofCampaign];
}

/** What makes an experiment run, and also lets its schemes survive the deaths that they claim to and those that it scripts. */
export function wholeFix(experiment: Experiment): Fix | undefined {
  const needed = fixToRun(experiment);
  if (!needed) return undefined;
  const running = withFix(experiment, needed);
  const scripted = threatsOf(experiment.faults).filter(({ fault }) => isKill(fault));
  return fixToSurvive(experiment, [
    ...running.schemes.flatMap(({ id }) => claimed(running, id)),
    ...scripted,
  ]);
}
