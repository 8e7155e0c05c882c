import type { Store } from '../../db/store.ts';
import { isBench } from '../../src-sim/experiments/bench/experiment.ts';
import { sampleSize } from '../../src-sim/experiments/campaign/intervals.ts';
import { campaignProblems } from '../../src-sim/experiments/campaign/targets.ts';
import {
  type Experiment,
  InvalidExperiment,
  resolveExperiment,
} from '../../src-sim/experiments/experiment.ts';
import { inspectCores } from '../../src-sim/experiments/inspector.ts';
import { Simulation, total } from '../../src-sim/experiments/simulation.ts';
import { expandSweep } from '../../src-sim/experiments/sweep.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';
import type { Checked, DraftOptions, InvalidPoint, RunKind, WorkSize } from './api.ts';
import { blame, type Origin, readInputs } from './inputs.ts';
import { savedFilesOf } from './saved-files.ts';
import { type PlannedPoint, planSweep } from './sweep-plan.ts';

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
}

export const kindOf = ({ campaign }: Experiment): RunKind => (campaign ? 'campaign' : 'run');

export const firstAskedFor = (points: PlannedPoint[]): PlannedPoint =>
  points.filter(({ isAdded }) => !isAdded)[0];

/** For a margin, the most that it can take. */
export const trialsOf = ({ campaign }: Experiment): number | null =>
  campaign ? (campaign.trials ?? sampleSize(campaign.confidence, campaign.margin ?? NaN)) : null;

function sizeOf({ kind, points, invalid }: Planned): WorkSize {
  const trials = points.flatMap(({ experiment }) => trialsOf(experiment) ?? []);
  const baselines = points.filter(({ isAdded }) => isAdded).length;
  return {
    kind,
    runs: points.length - trials.length,
    campaigns: trials.length,
    trials: total(trials),
    baselines,
    invalid,
  };
}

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
    if (!combinations) {
      const prepared = this.prepare(draft, read, learnt);
      return {
        points: [{ ...prepared, settings: {}, baseline: null, isAdded: false }],
        invalid: [],
        kind: kindOf(prepared.experiment),
      };
    }
    const known = new Map<string, ProgramInputs>();
    const planned = planSweep(combinations, (point) => {
      const experiment = resolveExperiment(point);
      // Building a machine takes a while, and the seed cannot make it fail.
      const key = JSON.stringify({ ...experiment, seed: 0 });
      const inputs = known.get(key) ?? this.prepare(experiment, read, learnt).inputs;
      known.set(key, inputs);
      return { experiment, inputs };
    });
    this.prepare(firstAskedFor(planned.points).experiment, read, learnt);
    return { ...planned, kind: 'sweep' };
  }

  check(draft: unknown, options: DraftOptions, origin: Origin): Checked {
    const checked: Checked = { problems: [] };
    try {
      checked.size = sizeOf(this.plan(draft, options, origin, checked));
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
      checked.problems = error.problems;
    }
    return checked;
  }

  private prepare(draft: unknown, read: Reader, learnt: Partial<Checked>): Prepared {
    const experiment = (learnt.experiment = resolveExperiment(draft));
    const inputs = read(experiment.workload);
    const program = blame(['workload', 'elf'], () => new Program(inputs));
    const simulation = blame(
      ['machine', 'memory', 'size'],
      () => new Simulation({ ...experiment, faults: [] }, program),
    );
    learnt.sites = simulation.sites;
    learnt.built = { machine: simulation.machine.config, cores: inspectCores(simulation.machine) };
    simulation.checkFaults(experiment.faults);
    const problems = experiment.campaign ? campaignProblems(simulation, experiment.campaign) : [];
    if (problems.length > 0) throw new InvalidExperiment(problems);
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
