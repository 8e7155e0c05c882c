/** The part of the lab's API for setting an experiment up. This file holds types only. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import type { Draft, DraftOptions } from './api.ts';

/** A draft, with the folder that its relative paths lead from if it has any. */
export interface OpenedDraft {
  draft: Draft;
  directory?: string;
  /** The guesses that had to be made in reading it, one on each line. */
  warning?: string;
}

export interface WrittenDraft {
  /** An experiment file in YAML. */
  file: string;
  /** The files that it names by a relative path, which must therefore be kept beside it. */
  companions: string[];
  command: string;
}

export interface Compiled {
  /** The program's path, or null if the compiler rejected it. */
  elf: string | null;
  /** The compiler's errors and warnings. */
  diagnostics: string;
}

export interface TimeEstimate {
  /** At full speed, without the time that other work in the queue takes. */
  seconds: number;
  /** `least` for a program whose length is not known; `most` for a campaign whose trials were too long to try. */
  bound: 'about' | 'least' | 'most';
  workers: number;
  /** Of the fault-free run, if the trial run reached its end. */
  cycles: number | null;
  /** Only for campaigns by precision, whose trials depend on how they end: the forecast behind `seconds`. */
  forecast?: TimeForecast;
  /** The same at each of `PRECISION_LEVELS`, with all else as it is. */
  levels?: TimeForecast[];
}

/** The likely time and trials of campaigns by precision, and the time if their outcomes are the hardest to pin down. */
export interface TimeForecast {
  seconds: number;
  trials: number;
  mostSeconds: number;
}

/** What a fault-free run shows to be wrong with a draft that `check` accepts. */
export interface Foreseen {
  /** The work would fail. */
  problems: Problem[];
  warnings: Problem[];
}

export interface KeptWork {
  tab: string;
  /** ISO 8601. */
  savedAt: string;
  work: unknown;
}

export interface SetupApi {
  /** Makes a folder for files that a browser sends, and gives its name. */
  beginUpload(): Promise<string>;
  /** Adds a piece, in base 64, to a file in that folder, and gives the file's path. */
  upload(folder: string, name: string, piece: string): Promise<string>;

  /**
   * The wizard's work, kept beside the library, or null. The lab does not look into it. `tab` is a name that a tab or
   * window gives itself; one that has kept nothing gets the work that was changed last.
   */
  keptWork(tab?: string): Promise<unknown>;
  keepWork(work: unknown, tab?: string): Promise<void>;
  /** The work of the latest tabs and windows, open or closed, the last changed first. */
  listKeptWork(): Promise<KeptWork[]>;

  /** Reads an experiment file or an ELF program into a draft, with every name in its usual spelling. */
  openDraft(path: string): Promise<OpenedDraft>;
  /** The same experiment, with its preset spelt out and without what is at its default. */
  tidyDraft(draft: Draft): Promise<Draft>;
  writeDraft(draft: Draft, options?: DraftOptions): Promise<WrittenDraft>;
  /** Times a short trial run. It answers null if a later estimate, or a start, has overtaken it. */
  estimate(draft: Draft, options?: DraftOptions): Promise<TimeEstimate | null>;
  /** Runs the program as far as its faults or its campaign's window, for up to 10 s. null if a later call overtakes it. */
  foresee(draft: Draft, options?: DraftOptions): Promise<Foreseen | null>;

  /** Why C cannot be compiled here, and what to install. null if it can. */
  compilerProblem(): Promise<string | null>;
  /** Headers may be among the sources. */
  compile(sources: string[], flags: string[]): Promise<Compiled>;
  /** A program that `compile` made, in base 64. */
  compiledProgram(elf: string): Promise<string>;
}
