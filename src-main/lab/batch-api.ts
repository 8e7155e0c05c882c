/** The part of the lab's API for campaigns and sweeps. This file holds types only. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import type { Autopsy } from '../../src-sim/experiments/autopsy/autopsy.ts';
import type { FaultModel } from '../../src-sim/experiments/campaign/fault-models.ts';
import type { Estimate } from '../../src-sim/experiments/campaign/intervals.ts';
import type { CampaignSummary, Pooled, StorageSummary } from '../../src-sim/experiments/campaign/summary.ts';
import type { Survey } from '../../src-sim/experiments/campaign/survey.ts';
import type { BREAKDOWNS, Tally } from '../../src-sim/experiments/campaign/tally.ts';
import type { Trial, TrialOutcome } from '../../src-sim/experiments/campaign/trial.ts';
import type { Draft, RunKind, RunSummary, SavedRun } from './api.ts';

/** Neither changes a result. */
export interface WorkOptions {
  /** Simulator processes; one for each host core if absent. */
  workers?: number;
  /** False simulates every trial from start to end. */
  accelerate?: boolean;
}

/** A combination of a sweep that cannot be run. */
export interface InvalidPoint {
  settings: Record<string, string>;
  reason: string;
  /** Settings that would let it run, by their dotted paths. */
  fix?: Problem['fix'];
}

export interface WorkSize {
  kind: RunKind;
  runs: number;
  campaigns: number;
  /** Over all campaigns. For a margin, this is the most that it can take. */
  trials: number;
  /** How many of the runs and campaigns are unprotected baselines that were added. */
  baselines: number;
  invalid: InvalidPoint[];
}

export interface CampaignView {
  run: SavedRun;
  /** These two are null until the fault-free run has been surveyed. */
  window: Survey['window'] | null;
  summary: CampaignSummary | null;
  /** How many trials failed, and where; empty until one has finished. */
  headline: string;
  /** What a fault does at each site; empty until the survey. */
  faultModels: FaultModel[];
  /** Reasons to distrust it. */
  warnings: string[];
  /** An estimate, while it is running here. */
  secondsLeft: number | null;
}

/** The share of failures over a campaign's first trials. */
export interface ConvergenceStep {
  trials: number;
  storage?: Estimate;
  pooled: Estimate;
  sites: Record<string, Estimate>;
}

export interface TrialQuery {
  /** The lowest number wanted. */
  from?: number;
  /** 100 if absent. */
  limit?: number;
  outcome?: TrialOutcome;
  site?: string;
}

export interface SweepRow {
  run: RunSummary;
  /** The swept settings, as text. A baseline that was added has `schemes` as `none`. */
  settings: Record<string, string>;
  /** The paths in `settings` that were not swept, and are there because they override a swept preset. */
  overriding?: string[];
  /** The id of the same experiment unprotected; null for one that is. */
  baseline: string | null;
  /** Its cycles; null unless the program ran to its end. */
  runTime: number | null;
  /** Cycles over the baseline's, as a fraction; null until both have completed. */
  overhead: number | null;
  /** Of a campaign. */
  counts?: CampaignSummary['counts'];
  storage?: StorageSummary;
  pooled?: Pooled;
  outsideStorage?: Pooled;
}

export interface SweepView {
  run: SavedRun;
  /** As it was written, with any later change to its trials or raw rate, for running it again. */
  draft: Draft;
  rows: SweepRow[];
  invalid: InvalidPoint[];
  /** Where seeds are swept: for each combination of the other settings, means with 95% intervals. */
  overSeeds: {
    settings: Record<string, string>;
    seeds: number;
    cycles: Estimate;
    overhead: Estimate | null;
  }[];
  warnings: string[];
  secondsLeft: number | null;
}

export interface ExportRequest {
  /** A sweep stands for all that is in it. */
  ids: string[];
  /** A bench run's sites are its blocks, and its trials its faults. */
  table: 'runs' | 'sites' | 'trials';
  format: 'csv' | 'json';
}

export interface BatchApi {
  /** What is running here, then what waits, in order. */
  queue(): Promise<{ run: RunSummary; secondsLeft: number | null }[]>;
  /** Moves work to a place in the queue. Whatever is first runs, and what it displaces goes on later. */
  reorder(id: string, place: number): Promise<void>;
  /** Queues a campaign or sweep that has stopped. `trials` sets a campaign's total, or that of each in a sweep, to any that keeps the saved trials. */
  proceed(id: string, options?: WorkOptions & { trials?: number | string }): Promise<void>;

  campaign(id: string): Promise<CampaignView>;
  convergence(id: string): Promise<ConvergenceStep[]>;
  /** Changes the assumed raw error rate, as typed, of a campaign and the rest of its sweep. No trial depends on it. */
  setRawFit(id: string, rate: string | number): Promise<void>;
  breakdown(id: string, by: (typeof BREAKDOWNS)[number]): Promise<Tally[]>;
  /** In order of their numbers. */
  trials(id: string, query?: TrialQuery): Promise<Trial[]>;
  /** Runs a campaign's trial again, or without `trial` a saved run, beside the fault-free run. It takes some seconds. */
  replay(id: string, trial?: number): Promise<Autopsy & { trial: Trial | null; warnings: string[] }>;
  sweep(id: string): Promise<SweepView>;
  /** One statistic of everything in a sweep that has counted it, by id. */
  sweepStatistic(id: string, name: string): Promise<Record<string, number>>;
  /** A table comes in pieces, to be joined. Pass each `next` back until it is null. */
  exportTable(request: ExportRequest, next?: number[]): Promise<{ text: string; next: number[] | null }>;
}
