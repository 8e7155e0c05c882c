/** Makes the changes that problems offer, in a copy of an experiment. */
import type { Problem } from '../../declarations/parameters.ts';
import { type Experiment, InvalidExperiment, resolveExperiment } from '../experiment.ts';

export type Fix = NonNullable<Problem['fix']>;

/** One change can bring another need to light. */
const MOST_ROUNDS = 4;

type Settings = Record<string, unknown>;

/** A path names a scheme by its id. */
function holderOf(experiment: Experiment, path: string): [holder: Settings, key: string] {
  const keys = path.split('.');
  const holder = keys
    .slice(0, -1)
    .reduce(
      (part, key) => (Array.isArray(part) ? part.find(({ id }) => id === key) : part[key]) as Settings,
      experiment as unknown as Settings,
    );
  return [holder, keys[keys.length - 1]];
}

export function withFix(experiment: Experiment, fix: Fix): Experiment {
  const changed = structuredClone(experiment);
  for (const [path, value] of Object.entries(fix)) {
    const [holder, key] = holderOf(changed, path);
    holder[key] = value;
  }
  return changed;
}

/** Without the settings that already have their values. */
export function newIn(experiment: Experiment, fix: Fix): Fix {
  return Object.fromEntries(
    Object.entries(fix).filter(([path, value]) => {
      const [holder, key] = holderOf(experiment, path);
      return String(holder[key]) !== String(value);
    }),
  );
}

export function problemsOf(experiment: Experiment): Problem[] {
  try {
    resolveExperiment(experiment);
    return [];
  } catch (error) {
    if (error instanceof InvalidExperiment) return error.problems;
    throw error;
  }
}

/** All the changes that its schemes need before the experiment can run; undefined if no offered change is enough. */
export function fixToRun(experiment: Experiment): Fix | undefined {
  const made: Fix = {};
  for (let round = 0; round <= MOST_ROUNDS; round++) {
    const problems = problemsOf(withFix(experiment, made));
    if (problems.length === 0) return newIn(experiment, made);
    if (!problems.some(({ fix }) => fix)) break;
    Object.assign(made, ...problems.map(({ fix }) => fix));
  }
  return undefined;
}
