import type { Store } from '../../db/store.ts';
import {
  type Experiment,
  InvalidExperiment,
  resolveExperiment,
} from '../../src-sim/experiments/experiment.ts';
import { Simulation } from '../../src-sim/experiments/simulation.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';
import type { Checked, DraftOptions } from './api.ts';
import { argumentsOf, blame, filesOf, type Origin, readInputs } from './inputs.ts';

export interface Prepared {
  experiment: Experiment;
  inputs: ProgramInputs;
}

/** Takes what a person wrote to an experiment that is known to start. */
export class Drafts {
  constructor(
    private readonly store: Store,
    private readonly guestDirectory: string,
  ) {}

  /** Throws InvalidExperiment. `learnt` receives what was found out before that. */
  prepare(draft: unknown, options: DraftOptions, origin: Origin, learnt: Partial<Checked> = {}): Prepared {
    const experiment = (learnt.experiment = resolveExperiment(draft));
    const inputs = this.inputsOf(experiment, options, origin);
    const program = blame(['workload', 'elf'], () => new Program(inputs));
    const simulation = blame(
      ['machine', 'memory', 'size'],
      () => new Simulation({ ...experiment, faults: [] }, program),
    );
    learnt.sites = simulation.sites;
    simulation.checkFaults(experiment.faults);
    return { experiment, inputs };
  }

  check(draft: unknown, options: DraftOptions, origin: Origin): Checked {
    const checked: Checked = { problems: [] };
    try {
      this.prepare(draft, options, origin, checked);
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
      checked.problems = error.problems;
    }
    return checked;
  }

  private inputsOf({ workload }: Experiment, { inputsFrom }: DraftOptions, origin: Origin): ProgramInputs {
    const saved = inputsFrom ? blame(['workload'], () => this.store.get(inputsFrom)) : undefined;
    if (!saved || filesOf(saved.experiment.workload) !== filesOf(workload)) {
      return readInputs(workload, origin, this.guestDirectory);
    }
    return { ...this.store.inputsOf(saved.id), args: argumentsOf(workload) };
  }
}
