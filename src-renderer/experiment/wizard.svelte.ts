import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { messageOf } from '../../src-sim/errors.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { type FormModel, isWithin, type Path, setValueAt, valueAt } from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import type { ExperimentDraft, Work } from './draft.svelte.ts';

const TYPING_MS = 150;

/** A draft with the lab's opinion of it, which follows every edit. Make it while a component is being set up. */
export class Wizard implements FormModel {
  problems = $state.raw<Problem[]>([]);
  /** These two are from the last draft that had them, so the screen holds still over a half-typed value. */
  experiment = $state.raw<Experiment>();
  sites = $state.raw<Site[]>([]);
  isStale = $state(false);
  private checks = 0;

  constructor(readonly work: Work) {
    $effect(() => {
      $state.snapshot(work);
      const timer = setTimeout(() => this.check(), this.checks === 0 ? 0 : TYPING_MS);
      return () => clearTimeout(timer);
    });
  }

  get draft(): ExperimentDraft {
    return this.work.draft;
  }

  get(path: Path): unknown {
    return valueAt(this.draft, path);
  }

  set(path: Path, value: unknown): void {
    setValueAt(this.draft, path, value);
  }

  problemAt(path: Path): string | undefined {
    return this.problems.find((problem) => isWithin(problem.path, path))?.message;
  }

  /** Says whether the draft can be started. */
  async check(): Promise<boolean> {
    const turn = ++this.checks;
    const { problems, experiment, sites } = await lab
      .check(this.draft, { inputsFrom: this.work.inputsFrom })
      .catch((error: unknown) => ({
        problems: [{ path: [], message: messageOf(error) }],
        experiment: undefined,
        sites: undefined,
      }));
    if (turn === this.checks) {
      this.problems = problems;
      this.isStale = !experiment;
      this.experiment = experiment ?? this.experiment;
      this.sites = sites ?? this.sites;
    }
    return problems.length === 0;
  }
}
