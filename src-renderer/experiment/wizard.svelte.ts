import type { Checked, WorkSize } from '../../src-main/lab/api.ts';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { messageOf } from '../../src-sim/errors.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { type FormModel, isWithin, type Path, setValueAt, valueAt } from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import { type ExperimentDraft, submitted, work } from './draft.svelte.ts';

const TYPING_MS = 150;

/** The draft with the lab's opinion of it, which follows every edit. Make it while a component is being set up. */
export class Wizard implements FormModel {
  problems = $state.raw<Problem[]>([]);
  /** Present while the draft can be started. */
  size = $state.raw<WorkSize>();
  /** These three are from the last draft that had them, so the screen holds still over a half-typed value. */
  experiment = $state.raw<Experiment>();
  sites = $state.raw<Site[]>([]);
  built = $state.raw<Checked['built']>();
  isStale = $state(false);
  private checks = 0;

  constructor() {
    $effect(() => {
      $state.snapshot(submitted());
      const timer = setTimeout(() => this.check(), this.checks === 0 ? 0 : TYPING_MS);
      return () => clearTimeout(timer);
    });
  }

  get draft(): ExperimentDraft {
    return work.draft;
  }

  get(path: Path): unknown {
    return valueAt(this.draft, path);
  }

  set(path: Path, value: unknown): void {
    setValueAt(this.draft, path, value);
  }

  /** Puts `off` in place of a part of the draft, and remembers the part. */
  setAside(key: string, off?: unknown): void {
    work.setAside = { ...work.setAside, [key]: this.draft[key] };
    this.draft[key] = off;
  }

  /** The part that was set aside, or else `fresh`. */
  takeBack<Part>(key: string, fresh: Part): Part {
    return (work.setAside?.[key] as Part | undefined) ?? fresh;
  }

  problemAt(path: Path): string | undefined {
    return this.problems.find((problem) => isWithin(problem.path, path))?.message;
  }

  /** Says whether the draft can be started. */
  async check(): Promise<boolean> {
    const turn = ++this.checks;
    const { problems, experiment, sites, built, size } = await lab
      .check(...submitted())
      .catch((error: unknown): Checked => ({ problems: [{ path: [], message: messageOf(error) }] }));
    if (turn === this.checks) {
      this.problems = problems;
      this.size = size;
      this.isStale = !experiment;
      this.experiment = experiment ?? this.experiment;
      this.sites = sites ?? this.sites;
      if (experiment) this.built = built;
    }
    return problems.length === 0;
  }
}
