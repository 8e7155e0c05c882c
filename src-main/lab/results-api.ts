/** The part of the lab's API for keeping, moving and comparing results. This file holds types only. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
import type { Comparison } from '../../src-sim/experiments/comparison.ts';
import type { RunResult } from '../../src-sim/experiments/result.ts';
import type { Calculation, Calculator } from '../../src-sim/models/calculator.ts';
import type { RunSummary, SavedRun, StudyResult } from './api.ts';

/** `state` is the outcome or, where there is none, the status. */
export type SortKey = 'createdAt' | 'name' | 'state' | 'workload' | 'cores' | 'schemes' | 'cycles';

/** What the library can be filtered by. */
export interface Facets {
  states: string[];
  tags: string[];
}

/** How many runs, campaigns and sweeps of a bundle met each fate. */
export interface Imported {
  ids: string[];
  added: number;
  /** The bundle's copy had got further, and took the place of ours. */
  updated: number;
  /** They had been deleted here. */
  restored: number;
  present: number;
}

export interface Compared extends Comparison {
  runs: (SavedRun & { result: RunResult })[];
  /** For each run, null unless it is a campaign. */
  summaries: (CampaignSummary | null)[];
}

export interface SavedComparison {
  name: string;
  /** ISO 8601. */
  savedAt: string;
  /** Those that are still in the library. The first is the baseline, unless that is among `lost`. */
  ids: string[];
  /** How many have been deleted since. */
  missing: number;
  /** All that it was saved with, the baseline first. */
  savedIds: string[];
  /** Those that have been deleted. One that can no longer be restored has no name. */
  lost: { id: string; name: string | null }[];
}

export interface DeletedRun extends RunSummary {
  /** Both ISO 8601. After `keptUntil`, it is erased when the library is next opened. */
  deletedAt: string;
  keptUntil: string;
}

export interface DeletedRuns {
  runs: DeletedRun[];
  total: number;
  daysKept: number;
}

export interface KeptStudy extends StudyResult {
  /** ISO 8601. */
  finishedAt: string;
  hostSeconds: number;
}

export interface StudyState {
  id: string;
  /** The latest findings in full and quick, newest first. */
  kept: KeptStudy[];
  /** `part` counts from 0. */
  going?: { isQuick: boolean; part: number; parts: number; title: string };
  /** Why the last attempt failed. */
  error?: string;
}

export interface ResultsApi {
  facets(): Promise<Facets>;
  /** Adds and removes tags. Each text may hold several, separated by commas. */
  tagRuns(ids: string[], change: { add?: string[]; remove?: string[] }): Promise<void>;
  annotateRun(id: string, note: string): Promise<void>;
  /** Sets a run's tags and note together. If either is refused, it says why and changes neither. */
  labelRun(id: string, labels: { tags: string; note: string }): Promise<{ tags?: string; note?: string }>;
  renameRun(id: string, name: string): Promise<void>;
  /** Takes runs that are over out of the library; `restoreRuns` puts them back. */
  deleteRuns(ids: string[]): Promise<void>;
  /** Part of a sweep stands for the sweep. What is not among the deleted is passed over. */
  restoreRuns(ids: string[]): Promise<void>;
  /** What can still be restored, the latest deletion first. */
  deletedRuns(limit?: number): Promise<DeletedRuns>;

  /** A bundle comes in pieces, in base 64. Pass each `next` back until it is null. */
  exportBundle(ids: string[], next?: number[]): Promise<{ piece: string; next: number[] | null }>;
  /** Takes all of the file or, if anything is wrong with it, none. */
  importBundle(path: string): Promise<Imported>;

  /** Of runs that are done, and of campaigns. The first is the baseline. */
  compare(ids: string[]): Promise<Compared>;
  /** As CSV, a row a run. */
  exportComparison(ids: string[]): Promise<string>;
  /** Newest first. */
  comparisons(): Promise<SavedComparison[]>;
  /** Refuses a name that another comparison has. */
  saveComparison(name: string, ids: string[]): Promise<void>;
  deleteComparison(name: string): Promise<void>;
  /** Puts a deleted comparison back as it was, with any of its runs that have been deleted. */
  restoreComparison(comparison: Pick<SavedComparison, 'name' | 'savedAt' | 'savedIds'>): Promise<void>;

  /** Answers when the study is over, and keeps nothing. */
  study(id: string, isQuick?: boolean): Promise<StudyResult>;
  /** Answers at once. The findings are kept in the library. */
  startStudy(id: string, isQuick: boolean): Promise<void>;
  cancelStudy(id: string): Promise<void>;
  studyStates(): Promise<StudyState[]>;

  calculators(): Promise<Omit<Calculator, 'calculate'>[]>;
  /** Takes the values as they were typed. */
  calculate(id: string, values: object): Promise<{ problems: Problem[]; calculation?: Calculation }>;
}
