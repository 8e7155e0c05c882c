import type { Checked, WorkSize } from '../../src-main/lab/api.ts';
import type { Foreseen } from '../../src-main/lab/setup-api.ts';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { messageOf } from '../../src-sim/errors.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { type FormModel, isWithin, type Path, setValueAt, valueAt } from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import { type ExperimentDraft, submitted, work } from './draft.svelte.ts';
import { followWithFirstFault, settleFirstFault } from './first-fault.svelte.ts';
import { isCompiling } from './program.svelte.ts';
import { Timing } from './timing.svelte.ts';

const TYPING_MS = 150;
/** A trial run starts a process, so it waits longer. */
const SETTLING_MS = 600;
const NOTHING: Foreseen = { problems: [], warnings: [] };

/** The name changes nothing that a trial run finds. */
function subjectOf(): string {
  const [draft, options] = submitted();
  return JSON.stringify([{ ...draft, name: '' }, options]);
}

/** The lab asks for an ELF file, and knows nothing of the sources that are to make one. */
function aboutSources(problem: Problem): Problem {
  if (!work.sources || work.draft.workload.elf !== '' || problem.path.join() !== 'workload,elf')
    return problem;
  return {
    ...problem,
    message: isCompiling() ? 'the sources are being compiled' : 'the sources are not compiled',
  };
}

/** The draft with the lab's opinion of it, which follows every edit. Make it while a component is being set up. */
export class Wizard implements FormModel {
  private checked = $state.raw(NOTHING);
  /** What a trial run of the draft as it stands has found. */
  private foreseen = $state.raw(NOTHING);
  private trialRun: { subject: string; answer: Promise<Foreseen> } | undefined;
  readonly problems = $derived([...this.checked.problems.map(aboutSources), ...this.foreseen.problems]);
  readonly warnings = $derived([...this.checked.warnings, ...this.foreseen.warnings]);
  readonly timing: Timing;
  /** Kills by hand that a ticked scheme is designed for, and would not survive. */
  shortfalls = $state.raw<Problem[]>([]);
  /** Present while the draft can be started. */
  size = $state.raw<WorkSize>();
  /** These three are from the last draft that had them, so the screen holds still over a half-typed value. */
  experiment = $state.raw<Experiment>();
  sites = $state.raw<Site[]>([]);
  built = $state.raw<Checked['built']>();
  /** The machine as it is built for `experiment`, which `built` may be ahead of. */
  drawn = $state.raw<Checked['built']>();
  isStale = $state(false);
  private checks = 0;

  /** `wantsTime` says whether the step that is open shows how long the work would take. */
  constructor(private readonly wantsTime: () => boolean) {
    this.timing = new Timing(() => this.isTimed);
    followWithFirstFault();
    $effect(() => {
      $state.snapshot(submitted());
      const timer = setTimeout(() => this.check(), this.checks === 0 ? 0 : TYPING_MS);
      return () => clearTimeout(timer);
    });
    const subject = $derived(subjectOf());
    $effect(() => {
      void subject;
      this.foreseen = NOTHING;
      const timer = setTimeout(() => this.foresee(), SETTLING_MS);
      return () => clearTimeout(timer);
    });
  }

  get draft(): ExperimentDraft {
    return work.draft;
  }

  get isTimed(): boolean {
    return this.wantsTime() && this.size !== undefined && this.problems.length === 0;
  }

  /** The estimate's trial run has failed as the work itself would. */
  get isDoomed(): boolean {
    return this.size?.kind === 'campaign' && Boolean(this.timing.error?.isInput);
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

  /** Only a campaign waits for the trial run, which can do no more than warn of anything else. */
  async canStart(): Promise<boolean> {
    await settleFirstFault();
    return (await this.check()) && (!this.draft.campaign || (await this.foresee()).problems.length === 0);
  }

  private async foresee(): Promise<Foreseen> {
    const subject = subjectOf();
    const { campaign, faults } = this.draft;
    if (!campaign && faults.length === 0) return NOTHING;
    if (this.trialRun?.subject !== subject) {
      // Whatever makes this call fail, `check` reports.
      const answer = lab.foresee(...submitted()).catch(() => null);
      this.trialRun = { subject, answer: answer.then((found) => found ?? NOTHING) };
    }
    const found = await this.trialRun.answer;
    if (subject === subjectOf()) this.foreseen = found;
    return found;
  }

  private async check(): Promise<boolean> {
    const turn = ++this.checks;
    const {
      problems,
      warnings = [],
      shortfalls = [],
      experiment,
      sites,
      built,
      size,
    } = await lab
      .check(...submitted())
      .catch((error: unknown): Checked => ({ problems: [{ path: [], message: messageOf(error) }] }));
    if (turn === this.checks) {
      this.checked = { problems, warnings };
      this.shortfalls = shortfalls;
      this.size = size;
      this.isStale = !experiment;
      this.experiment = experiment ?? this.experiment;
      this.sites = sites ?? this.sites;
      this.built = built ?? this.built;
      if (experiment) this.drawn = built;
    }
    return problems.length === 0;
  }
}
