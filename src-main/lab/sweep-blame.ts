/** Tells the problems that a sweep's values cause from those that the experiment would have without the sweep. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { schemeIdsOf } from '../../src-sim/experiments/experiment-file.ts';
import { InvalidExperiment, resolveExperiment } from '../../src-sim/experiments/experiment.ts';
import { keysOf, labelAt, liesWithin } from '../../src-sim/experiments/setting-paths.ts';
import type { SweepPoint } from '../../src-sim/experiments/sweep.ts';

/** Empty if `attempt` succeeds. */
export function problemsOf(attempt: () => unknown): Problem[] {
  try {
    attempt();
    return [];
  } catch (error) {
    if (error instanceof InvalidExperiment) return error.problems;
    throw error;
  }
}

/** A problem names a scheme by its place in the list, and a sweep by its id. */
function byId({ path }: Problem, draft: unknown): Problem['path'] {
  const id = path[0] === 'schemes' && typeof path[1] === 'number' ? schemeIdsOf(draft)[path[1]] : undefined;
  return id === undefined ? path : path.with(1, id);
}

/** The most specific swept setting that a problem lies within. */
function axisOf(problem: Problem, { settings, draft }: SweepPoint): string | undefined {
  const paths = [problem.path, byId(problem, draft)];
  return Object.keys(settings)
    .filter((axis) => paths.some((path) => liesWithin(path, keysOf(axis))))
    .sort((a, b) => keysOf(b).length - keysOf(a).length)[0];
}

/** A combination's problems, moved under `sweep` unless the experiment has them without it, as `unswept`. */
export function blameSweep(problems: Problem[], point: SweepPoint, unswept: Problem[]): Problem[] {
  return problems.map((problem) => {
    if (problem.path[0] === 'sweep') return problem;
    const axis = axisOf(problem, point);
    if (axis) return { ...problem, path: ['sweep', axis] };
    if (unswept.some(({ path }) => path.join() === problem.path.join())) return problem;
    const values = Object.entries(point.settings).map(([path, value]) => `${labelAt(keysOf(path))} ${value}`);
    const message = `with ${values.join(', ')}, ${labelAt(byId(problem, point.draft))} is wrong: ${problem.message}`;
    return { ...problem, path: ['sweep'], message };
  });
}

/** The swept values that their setting cannot take in any combination, such as `2,500` or `many`. */
export function unreadableValues(points: SweepPoint[], failed: Set<SweepPoint>): Problem[] {
  const readable = new Set<string>();
  const refused = new Map<string, Problem>();
  for (const point of points) {
    const problems = failed.has(point) ? problemsOf(() => resolveExperiment(point.draft, true)) : [];
    for (const [axis, value] of Object.entries(point.settings)) {
      const problem = problems.find((one) => axisOf(one, point) === axis);
      if (problem) refused.set(`${axis}=${value}`, { ...problem, path: ['sweep', axis] });
      else readable.add(`${axis}=${value}`);
    }
  }
  return [...refused].filter(([key]) => !readable.has(key)).map(([, problem]) => problem);
}
