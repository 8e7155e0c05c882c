/** What only a run can tell before work is started: that a campaign's window or a fault comes after the program's end. */
import type { Problem, Remedy } from '../../src-sim/declarations/parameters.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { keysOf, labelAt, liesWithin, setting } from '../../src-sim/experiments/setting-paths.ts';
import { grouped, plural } from '../../src-sim/text.ts';
import type { Goal, Length } from '../simulator/reach.ts';
import type { Planned } from './drafts.ts';
import type { Foreseen } from './setup-api.ts';
import type { PlannedPoint } from './sweep-plan.ts';
import { TrialRuns } from './trial-runs.ts';

/** For all of a sweep's combinations together. What is not known by then is not reported. */
const SECONDS = 10;
const WINDOW = ['campaign', 'window', 'from'];

/** A cycle that the run must reach. */
interface Moment {
  path: Problem['path'];
  origin: keyof Goal;
  cycle: number;
}

/** `written` are the draft's faults. A combination that lacks some of them numbers the rest differently. */
function momentsOf({ measure, campaign, faults }: Experiment, written: number): Moment[] {
  const origin = measure === 'region' ? 'region' : 'start';
  const scripted = faults.length === written ? faults : [];
  const moments: Moment[] = campaign
    ? [{ path: WINDOW, origin, cycle: campaign.window.from }]
    : scripted.map(({ cycle, from }, index): Moment => ({
        path: ['faults', index, 'cycle'],
        origin: from ?? origin,
        cycle,
      }));
  return moments.filter(({ cycle, origin }) => cycle > 0 || origin === 'region');
}

function goalOf(moments: Moment[]): Goal {
  const goal: Goal = {};
  for (const { origin, cycle } of moments) goal[origin] = Math.max(goal[origin] ?? 0, cycle);
  return goal;
}

/** Why the moment never comes, if it does not. */
function lateness({ path, origin, cycle }: Moment, { cycles, region }: Length): Problem | undefined {
  if (origin === 'region' && !region) {
    const message = 'faults are timed from the region of interest, and the program marks none';
    return { path, message, remedies: [setting(['measure'], 'whole')] };
  }
  const { start, end } = origin === 'region' && region ? region : { start: 0, end: cycles };
  // A window is cut off at the end of the region. A scripted fault strikes as long as the program runs.
  const isWindow = path === WINDOW;
  const length = (isWindow ? end : cycles) - start;
  if (cycle < length) return undefined;
  const span =
    origin === 'start'
      ? 'the run'
      : isWindow
        ? 'the region of interest'
        : 'the run, from the start of its region,';
  const message = `${labelAt(path)} is ${grouped(cycle)}, and without faults ${span} lasts only ${plural(length, 'cycle')}`;
  const remedy: Remedy = isWindow
    ? { label: 'Strike throughout the run', changes: [{ path: ['campaign', 'window'] }] }
    : setting(path, Number(((end - start) / 2).toPrecision(2)));
  return { path, message, remedies: [remedy] };
}

/** One problem for each setting. A campaign cannot run past the end, so if none can, nothing may be started. */
function summarise(late: Problem[], points: PlannedPoint[]): Foreseen {
  const axes = Object.keys(points[0].settings);
  const found = [...Map.groupBy(late, ({ path }) => path.join()).values()].map((some) => {
    const [problem] = some;
    const isEverywhere = some.length === points.length;
    const share = isEverywhere
      ? ''
      : `in ${grouped(some.length)} of ${plural(points.length, 'combination')}, `;
    const axis = axes.find((one) => liesWithin(problem.path, keysOf(one)));
    const placed = axis ? { path: ['sweep', axis], message: problem.message } : problem;
    return {
      isFatal: isEverywhere && problem.path === WINDOW,
      problem: { ...placed, message: share + placed.message },
    };
  });
  return {
    problems: found.filter(({ isFatal }) => isFatal).map(({ problem }) => problem),
    warnings: found.filter(({ isFatal }) => !isFatal).map(({ problem }) => problem),
  };
}

/** Looks into one draft at a time, in a process of its own. */
export class Foresight extends TrialRuns {
  /** null if a later call has overtaken it. */
  async foresee({ points }: Planned): Promise<Foreseen | null> {
    const faults = Math.max(...points.map(({ experiment }) => experiment.faults.length));
    const asked = points
      .map((point) => ({ ...point, moments: momentsOf(point.experiment, faults) }))
      .filter(({ moments }) => moments.length > 0);
    if (asked.length === 0) return { problems: [], warnings: [] };
    const runs = Map.groupBy(asked, ({ experiment }) =>
      JSON.stringify({ ...experiment, name: '', campaign: null, faults: null }),
    );
    const late: Problem[] = [];
    const deadline = performance.now() + 1000 * SECONDS;
    return this.run(async (simulator) => {
      for (const same of runs.values()) {
        const seconds = (deadline - performance.now()) / 1000;
        if (seconds <= 0) break;
        const moments = same.flatMap((point) => point.moments);
        const length = await simulator.call(
          'lengthIfShort',
          same[0].experiment,
          same[0].inputs,
          goalOf(moments),
          seconds,
        );
        if (length) late.push(...moments.flatMap((moment) => lateness(moment, length) ?? []));
      }
      return summarise(late, points);
    });
  }
}
