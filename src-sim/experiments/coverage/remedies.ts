/** Finds the settings, or the other scheme, with which a machine survives some faults. */
import type { Fault } from '../../faults/fault.ts';
import { SCHEMES } from '../../schemes/catalogue.ts';
import { builtMachine, type Experiment, resolveExperiment, schemeOf } from '../experiment.ts';
import { type Fix, fixToRun, newIn, problemsOf, withFix } from './fixing.ts';
import { type Obstacle, obstacleTo } from './obstacles.ts';

/** A fault, and those that have struck before it. */
export interface Threat {
  fault: Fault;
  earlier: Fault[];
}

export interface Plan {
  /** The ids of the schemes to use, if those change. Those that stay keep their settings. */
  schemes?: string[];
  fix: Fix;
  /** The half to kill, in place of a whole switch. */
  half?: Fault['half'];
}

/** Obstacles lie behind one another: a need of the scheme's, a spare, a detector. */
const MOST_OBSTACLES = 5;

/** The faults of one run, in the order given. */
export const threatsOf = (faults: Fault[]): Threat[] =>
  faults.map((fault, place) => ({
    fault,
    earlier: faults.filter(
      ({ cycle }, other) => cycle < fault.cycle || (cycle === fault.cycle && other < place),
    ),
  }));

export const obstaclesTo = (experiment: Experiment, threats: Threat[]): Obstacle[] =>
  threats.flatMap(({ fault, earlier }) => obstacleTo(experiment, fault, earlier) ?? []);

/** The settings with which the experiment runs, and survives all that settings can make it. Undefined if it cannot run. */
export function fixToSurvive(experiment: Experiment, threats: Threat[]): Fix | undefined {
  const made = fixToRun(experiment);
  if (!made) return undefined;
  let changed = withFix(experiment, made);
  for (const { fault, earlier } of threats) {
    for (let round = 0; round < MOST_OBSTACLES; round++) {
      const fix = obstacleTo(changed, fault, earlier)?.fix;
      const next = fix && withFix(changed, fix);
      if (!next || problemsOf(next).length > 0) break;
      changed = next;
      Object.assign(made, fix);
    }
  }
  return newIn(experiment, made);
}

export function withSchemes(experiment: Experiment, ids: string[]): Experiment {
  const schemes = ids.map((id) => experiment.schemes.find((settings) => settings.id === id) ?? { id });
  return resolveExperiment({ ...experiment, schemes }, true);
}

/** Better if lower: simulated detection before assumed, no extra cores, no checker in the pipeline, and then the fewest changes. */
export function costOf(changed: Experiment, fix: Fix): number {
  const addsCores = builtMachine(changed).cores > changed.machine.cores;
  const checksEachInstruction = changed.schemes.some(({ id }) => schemeOf(id).isSupervisor);
  return (
    1000 * Number(fix['detector.kind'] === 'assumed') +
    100 * Number(addsCores) +
    10 * Number(checksEachInstruction) +
    Object.keys(fix).length
  );
}

function survivalWith(experiment: Experiment, threats: Threat[]): { fix: Fix; cost: number } | undefined {
  if (obstaclesTo(experiment, threats).some(({ fix }) => !fix)) return undefined;
  const fix = fixToSurvive(experiment, threats);
  const changed = fix && withFix(experiment, fix);
  return changed && obstaclesTo(changed, threats).length === 0
    ? { fix, cost: costOf(changed, fix) }
    : undefined;
}

/** Adds a scheme: beside those in use, or else beside all but the recovery scheme, or else alone. */
function otherSchemeFor(experiment: Experiment, threats: Threat[]): Plan | undefined {
  const used = experiment.schemes.map(({ id }) => id);
  const others = SCHEMES.filter(({ id }) => !used.includes(id));
  const keeps = [used, used.filter((id) => !schemeOf(id).isRecovery), []];
  for (const kept of keeps.filter(({ length }, place) => length !== keeps[place - 1]?.length)) {
    const found = others.flatMap(({ id }) => {
      const schemes = [...kept, id];
      const survival = survivalWith(withSchemes(experiment, schemes), threats);
      return survival ? { schemes, ...survival } : [];
    });
    const best = found.sort((a, b) => a.cost - b.cost).at(0);
    if (best) return { schemes: best.schemes, fix: best.fix };
  }
  return undefined;
}

export function planFor(experiment: Experiment, threats: Threat[]): Plan | undefined {
  const survival = survivalWith(experiment, threats);
  if (survival) return { fix: survival.fix };
  if (!threats.some(({ fault }) => fault.site === 'switch.dead' && !fault.half))
    return otherSchemeFor(experiment, threats);
  const half = 'east-west' as const;
  const halve = (fault: Fault): Fault => (fault.site === 'switch.dead' ? { half, ...fault } : fault);
  const halved = threats.map(({ fault, earlier }) => ({ fault: halve(fault), earlier: earlier.map(halve) }));
  const fix = survivalWith(experiment, halved)?.fix;
  return fix && { fix, half };
}
