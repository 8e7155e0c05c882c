/** Swept settings that can make no difference, so that their rows would all be the same. */
import { idlenessOf, type Leaf } from '../../declarations/labels.ts';
import type { Problem, Remedy } from '../../declarations/parameters.ts';
import type { Fault } from '../../faults/fault.ts';
import type { Site } from '../../faults/sites.ts';
import { MACHINE_PARAMETERS } from '../../machine/parameters.ts';
import type { TopologyKind } from '../../network/parameters.ts';
import { requestTopology } from '../../network/topology.ts';
import { MODEL_KEYS } from '../campaign/settings.ts';
import { chosenSites } from '../campaign/targets.ts';
import type { Experiment } from '../experiment.ts';
import {
  declarationsAt,
  keysOf,
  labelAt,
  liesWithin,
  setting,
  settingAt,
  usualPath,
} from '../setting-paths.ts';

interface Idle {
  /** Completes "it has no effect while …". */
  reason: string;
  /** A setting and a value for it that would give the swept one an effect. */
  cure?: [path: string, value: string | number];
}

type Rule = (experiment: Experiment, sites: readonly Site[]) => Idle | false | undefined;

/** Enough to change how threads interleave, and small beside the default memory latency. */
const JITTER = 10;

const kindsOfNetwork = ({ machine }: Experiment): string[] => [
  requestTopology(machine),
  machine.network.data,
];

const needsNetwork =
  (noun: string, ...kinds: TopologyKind[]): Rule =>
  (experiment) =>
    !kinds.some((kind) => kindsOfNetwork(experiment).includes(kind)) && {
      reason: `the machine has no ${noun}`,
      // Snooping needs a network that orders its requests.
      cure:
        kinds[0] === 'mesh' && experiment.machine.coherence.kind === 'snooping'
          ? ['machine.network.data', 'mesh']
          : ['machine.network.topology', kinds[0]],
    };

const needsPredictor =
  (...kinds: string[]): Rule =>
  ({ machine: { predictor } }) =>
    !kinds.includes(predictor.kind) && {
      reason: `the branch predictor is ${predictor.kind}`,
      cure: ['machine.predictor.kind', 'tournament'],
    };

const needsOccupancy: Rule = ({ machine }) =>
  machine.memory.occupancy === 0 && {
    reason: 'Main memory › Occupancy is 0, which is unlimited bandwidth',
    cure: ['machine.memory.occupancy', 20],
  };

const needsScheme: Rule = ({ schemes }) =>
  schemes.length === 0 && { reason: 'no scheme recovers from faults' };

const needsFaultIn =
  (noun: string, ...ids: string[]): Rule =>
  ({ faults, campaign }, sites) => {
    const struck = campaign
      ? chosenSites(campaign, sites).map(({ id }) => id)
      : faults.map(({ site }) => site);
    return !struck.some((id) => ids.includes(id)) && { reason: `no fault strikes ${noun}` };
  };

const needsSiteTaking =
  (key: keyof Fault): Rule =>
  ({ campaign }, sites) =>
    campaign &&
    !chosenSites(campaign, sites).some(({ settings }) => settings.includes(key)) && {
      reason: "none of the campaign's sites takes it",
    };

function isSeedIdle({ machine, campaign, faults }: Experiment): boolean {
  const caches = [machine.l1i, machine.l1d, machine.l2, machine.llc];
  return (
    machine.memory.jitter === 0 &&
    !caches.some(({ size, replacement }) => size > 0 && replacement === 'random') &&
    !campaign &&
    faults.every(({ meanInterval }) => meanInterval === undefined)
  );
}

/** The conditions that a declaration's `when`, which names one machine setting and one value, cannot state. */
export const IDLE_RULES: Record<string, Rule> = {
  'machine.network.buses': needsNetwork('bus', 'bus'),
  'machine.network.busLatency': needsNetwork('bus', 'bus'),
  'machine.network.fanOut': needsNetwork('broadcast tree', 'tree'),
  'machine.network.hopLatency': needsNetwork('switched network', 'crossbar', 'tree', 'mesh', 'torus'),
  'machine.network.switches': needsNetwork('mesh or torus', 'mesh', 'torus'),
  'machine.network.rerouteLatency': needsFaultIn('a link or a switch', 'link.dead', 'switch.dead'),
  'machine.l1d.interleave': needsFaultIn("the L1 data cache's data", 'l1d.data'),
  'machine.memory.banks': needsOccupancy,
  'machine.memory.controllers': needsOccupancy,
  'machine.predictor.bimodal': needsPredictor('bimodal', 'tournament'),
  'machine.predictor.gshare': needsPredictor('gshare', 'tournament'),
  'machine.predictor.history': needsPredictor('gshare', 'tournament'),
  'machine.predictor.chooser': needsPredictor('tournament'),
  'machine.predictor.btb': needsPredictor('bimodal', 'gshare', 'tournament'),
  'machine.predictor.returnStack': needsPredictor('bimodal', 'gshare', 'tournament'),
  'machine.spares': needsScheme,
  'machine.retries': needsScheme,
  'detector.latency': ({ detector }) =>
    detector.kind === 'none' && { reason: 'no detector is assumed', cure: ['detector.kind', 'assumed'] },
  ...Object.fromEntries(MODEL_KEYS.map((key) => [`campaign.${key}`, needsSiteTaking(key)])),
};

/** By the `when` of the setting, or of a group that it is in. */
function declaredIdleness(path: string[], { machine }: Experiment): Idle | undefined {
  const idleness = declarationsAt(path)
    .map((parameter) => idlenessOf(MACHINE_PARAMETERS, parameter, (key) => settingAt(machine, keysOf(key))))
    .find(Boolean);
  if (!idleness) return undefined;
  const keys = ['machine', ...keysOf(idleness.path)];
  const deciding = declarationsAt(keys).at(-1) as Leaf;
  const value =
    'options' in deciding
      ? deciding.options.find((option) => option.value !== settingAt({ machine }, keys))?.value
      : deciding.whenOn;
  return { reason: idleness.reason, cure: value === undefined ? undefined : [keys.join('.'), value] };
}

/** `experiments` are a sweep's combinations, and `sites` all that any of them has. */
export function idleAxes(axes: string[], experiments: Experiment[], sites: readonly Site[]): Problem[] {
  const remediesOf = (axis: string, cure: Idle['cure']): Remedy[] => [
    // The sweep would override a setting that it varies.
    ...(cure && !axes.some((other) => liesWithin(keysOf(cure[0]), keysOf(other)))
      ? [setting(keysOf(cure[0]), cure[1])]
      : []),
    { label: `Stop varying ${labelAt(keysOf(axis))}`, changes: [{ path: ['sweep', axis] }] },
  ];
  return axes.flatMap((axis): Problem[] => {
    const [keys, path] = [keysOf(axis), ['sweep', axis]];
    const usual = usualPath(keys);
    if (usual === 'seed') {
      const message = `${labelAt(['machine', 'memory', 'jitter'])} is 0, so the seed does not perturb the timing, and an interval over seeds will have little or no width`;
      const remedies = remediesOf(axis, ['machine.memory.jitter', JITTER]);
      return experiments.every(isSeedIdle) ? [{ path, message, remedies }] : [];
    }
    const rule = Object.hasOwn(IDLE_RULES, usual) ? IDLE_RULES[usual] : undefined;
    const idleIn = (experiment: Experiment): Idle | false | undefined =>
      declaredIdleness(keys, experiment) ?? rule?.(experiment, sites);
    const idle = idleIn(experiments[0]);
    if (!idle || !experiments.every(idleIn)) return [];
    const message = `varying ${labelAt(keys)} has no effect while ${idle.reason}`;
    return [{ path, message, remedies: remediesOf(axis, idle.cure) }];
  });
}
