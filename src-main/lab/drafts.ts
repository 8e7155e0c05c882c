import type { Store } from '../../db/store.ts';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { type Mapping, valueAt } from '../../src-sim/declarations/schema.ts';
import { isBench } from '../../src-sim/experiments/bench/experiment.ts';
import { sampleSize } from '../../src-sim/experiments/campaign/intervals.ts';
import { budgetOf } from '../../src-sim/experiments/campaign/precision/goal.ts';
import { isByPrecision } from '../../src-sim/experiments/campaign/settings.ts';
import { campaignProblems } from '../../src-sim/experiments/campaign/targets.ts';
import {
  type Experiment,
  InvalidExperiment,
  resolveExperiment,
} from '../../src-sim/experiments/experiment.ts';
import { inspectCores } from '../../src-sim/experiments/inspector.ts';
import { Simulation, total } from '../../src-sim/experiments/simulation.ts';
import { expandSweep, type SweepPoint, sweptAxes, withoutSweep } from '../../src-sim/experiments/sweep.ts';
import {
  ambiguousMargins,
  emptyValues,
  hiddenFiles,
  repeatedAxes,
} from '../../src-sim/experiments/warnings/guesses.ts';
import { idleAxes } from '../../src-sim/experiments/warnings/idle-settings.ts';
import {
  presetOverrides,
  presetWarning,
  shownAt,
} from '../../src-sim/experiments/warnings/preset-overrides.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';
import type { Checked, DraftOptions, InvalidPoint, RunKind, WorkSize } from './api.ts';
import { blame, type Origin, readInputs } from './inputs.ts';
import { savedFilesOf } from './saved-files.ts';
import { blameSweep, problemsOf, unreadableValues } from './sweep-blame.ts';
import { type PlannedPoint, planSweep } from './sweep-plan.ts';
import { SweepSites } from './sweep-sites.ts';

export interface Prepared {
  experiment: Experiment;
  inputs: ProgramInputs;
}

type Reader = (workload: Experiment['workload']) => ProgramInputs;

/** What a draft stands for: one point, unless it is a sweep. */
export interface Planned {
  kind: RunKind;
  points: PlannedPoint[];
  invalid: InvalidPoint[];
  warnings: Problem[];
  /** The unswept settings that override a sweep's presets. */
  overriding?: string[];
}

export const kindOf = ({ campaign }: Experiment): RunKind => (campaign ? 'campaign' : 'run');

export const firstAskedFor = (points: PlannedPoint[]): PlannedPoint =>
  points.filter(({ isAdded }) => !isAdded)[0];

/** For a margin or a precision, the most that it can take. */
export function trialsOf({ campaign }: Experiment): number | null {
  if (!campaign) return null;
  return campaign.margin
    ? sampleSize(campaign.confidence, campaign.margin)
    : (campaign.trials ?? budgetOf(campaign));
}

function sizeOf({ kind, points, invalid }: Planned): WorkSize {
  const trials = points.flatMap(({ experiment }) => trialsOf(experiment) ?? []);
  const baselines = points.filter(({ isAdded }) => isAdded).length;
  return {
    kind,
    runs: points.length - trials.length,
    campaigns: trials.length,
    trials: total(trials),
    ...(points.some(({ experiment }) => isByPrecision(experiment.campaign)) && { isByPrecision: true }),
    baselines,
    invalid,
  };
}

function refuse(problems: Problem[]): void {
  if (problems.length > 0) throw new InvalidExperiment(problems);
}

/** The part of a draft that decides which fault sites there are. */
const hardwareOf = (draft: unknown): Mapping =>
  Object.fromEntries(['preset', 'machine', 'workload', 'schemes'].map((key) => [key, valueAt(draft, key)]));

/** Takes what a person wrote to experiments that are known to start. */
export class Drafts {
  constructor(
    private readonly store: Store,
    private readonly guestDirectory: string,
  ) {}

  /** Throws InvalidExperiment. `learnt` receives what was found out before that. */
  plan(draft: unknown, options: DraftOptions, origin: Origin, learnt: Partial<Checked> = {}): Planned {
    if (isBench(draft))
      throw new InvalidExperiment([
        { path: ['bench'], message: 'a bench experiment runs only on this computer; use "faultline run"' },
      ]);
    const read = this.readerOf(options, origin);
    const combinations = expandSweep(draft);
    if (options.isStrict) refuse(ambiguousMargins(draft, true));
    const planned = combinations
      ? this.planCombinations(draft as Mapping, combinations, read, options, learnt)
      : this.planOne(draft, read, learnt);
    const { experiment } = firstAskedFor(planned.points);
    const guesses = [
      ...emptyValues(draft, experiment),
      ...ambiguousMargins(draft),
      ...repeatedAxes(draft),
      ...hiddenFiles(experiment),
    ];
    return { ...planned, warnings: [...guesses, ...planned.warnings] };
  }

  check(draft: unknown, options: DraftOptions, origin: Origin): Checked {
    const checked: Checked = { problems: [] };
    checked.problems = problemsOf(() => {
      const planned = this.plan(draft, options, origin, checked);
      Object.assign(checked, { size: sizeOf(planned), warnings: planned.warnings });
    });
    if (checked.sites) return checked;
    // A fault's form needs the sites most when something in that form is wrong.
    const learnt: Partial<Checked> = {};
    problemsOf(() => this.prepare(hardwareOf(draft), this.readerOf(options, origin), learnt));
    return learnt.sites ? { ...checked, sites: learnt.sites, built: learnt.built } : checked;
  }

  private planOne(draft: unknown, read: Reader, learnt: Partial<Checked>): Planned {
    const prepared = this.prepare(draft, read, learnt);
    const points = [{ ...prepared, settings: {}, baseline: null, isAdded: false }];
    return { kind: kindOf(prepared.experiment), points, invalid: [], warnings: [] };
  }

  private planCombinations(
    draft: Mapping,
    combinations: SweepPoint[],
    read: Reader,
    { isStrict }: DraftOptions,
    learnt: Partial<Checked>,
  ): Planned {
    const axes = sweptAxes(draft).map(([path]) => path);
    const sites = new SweepSites(axes);
    const known = new Map<string, Prepared>();
    const { points, invalid, failed } = planSweep(combinations, (point) => {
      const experiment = resolveExperiment(point);
      // Building a machine takes a while, and the seed cannot make it fail.
      const key = JSON.stringify({ ...experiment, seed: 0 });
      const prepared =
        known.get(key) ?? this.prepare(experiment, read, learnt, (...found) => sites.narrow(...found));
      known.set(key, prepared);
      return { ...prepared, experiment: { ...prepared.experiment, seed: experiment.seed } };
    });
    if (points.length > 0) this.prepare(firstAskedFor(points).experiment, read, learnt);
    if (learnt.sites) learnt.sites = sites.all;
    refuse(sites.problems());
    if (points.length === 0) {
      const [[first, problems]] = failed;
      refuse(
        blameSweep(
          problems,
          first,
          problemsOf(() => this.prepare(withoutSweep(draft), read, {})),
        ),
      );
    }
    if (isStrict) refuse(unreadableValues(combinations, new Set(failed.keys())));

    const asked = points.filter(({ isAdded }) => !isAdded).map(({ experiment }) => experiment);
    const overriding = presetOverrides(axes, asked);
    for (const { settings, experiment } of points)
      for (const path of overriding) settings[path] = shownAt(experiment, path);
    const warnings = [
      ...presetWarning(overriding, asked[0]),
      ...idleAxes(axes, asked, sites.all),
      ...sites.warnings(),
    ];
    return { kind: 'sweep', points, invalid, warnings, overriding };
  }

  /** `narrow` may drop some of the experiment's sites and faults, once it is known which sites there are. */
  private prepare(
    draft: unknown,
    read: Reader,
    learnt: Partial<Checked>,
    narrow?: (experiment: Experiment, sites: Site[]) => Experiment,
  ): Prepared {
    const whole = (learnt.experiment = resolveExperiment(draft));
    const inputs = read(whole.workload);
    const program = blame(['workload', 'elf'], () => new Program(inputs));
    const simulation = blame(
      ['machine', 'memory', 'size'],
      () => new Simulation({ ...whole, faults: [] }, program),
    );
    learnt.sites = simulation.sites;
    learnt.built = { machine: simulation.machine.config, cores: inspectCores(simulation.machine) };
    const experiment = narrow?.(whole, simulation.sites) ?? whole;
    // Problems go by the places of the faults as they were written.
    refuse(
      whole.faults.flatMap((fault, index) =>
        problemsOf(() => simulation.checkFaults(experiment.faults.includes(fault) ? [fault] : [])).map(
          (problem) => ({ ...problem, path: problem.path.with(1, index) }),
        ),
      ),
    );
    refuse(experiment.campaign ? campaignProblems(simulation, experiment.campaign) : []);
    return { experiment, inputs };
  }

  private readerOf({ inputsFrom, directory, chosen = [] }: DraftOptions, origin: Origin): Reader {
    const saved = inputsFrom ? blame(['workload'], () => savedFilesOf(this.store, inputsFrom)) : undefined;
    const kept = saved && {
      ...saved,
      file: (path: string) => (chosen.includes(path) ? undefined : saved.file(path)),
    };
    const from = { ...origin, directory: directory ?? origin.directory };
    return (workload) => readInputs(workload, from, this.guestDirectory, kept);
  }
}
