/** The part of the lab's API for campaigns and sweeps. This file holds types only. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import type { Autopsy } from '../../src-sim/experiments/autopsy/autopsy.ts';
import type { Census } from '../../src-sim/experiments/campaign/census/census.ts';
import type { FaultModel } from '../../src-sim/experiments/campaign/fault-models.ts';
import type { Estimate } from '../../src-sim/experiments/campaign/intervals.ts';
import type { PrecisionSummary } from '../../src-sim/experiments/campaign/precision/estimator.ts';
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
  /** Over all campaigns. For a margin or a precision, this is the most that it can take. */
  trials: number;
  /** Some campaign stops at a precision, and so may take far fewer. */
  isByPrecision?: true;
  /** How many of the runs and campaigns are unprotected baselines that were added. */
  baselines: number;
  invalid: InvalidPoint[];
}

export interface CampaignView {
  run: SavedRun;
  /** These two are null until the fault-free run has been surveyed. */
  window: Survey['window'] | null;
  summary: CampaignSummary | null;
  /** The result in words that a person could quote; empty until there is a census or a finished trial. */
  headline: string;
  /** A paragraph for a paper's method section; empty until the survey. */
  method: string;
  /** Of a campaign by precision; null until it has been taken, and where no site can have one. */
  census: Census | null;
  /** What a fault does at each site; empty until the survey. */
  faultModels: FaultModel[];
  /** Reasons to distrust it. */
  warnings: string[];
  /** An estimate, while it is running here. */
  secondsLeft: number | null;
}

/** The share of failures over a campaign's first trials. A campaign by precision has a step for each round. */
export interface ConvergenceStep {
  trials: number;
  storage?: Estimate;
  pooled: Estimate;
  sites: Record<string, Estimate>;
  precision?: PrecisionSummary;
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
  precision?: PrecisionSummary;
}

export interface SweepView {
  run: SavedRun;
  /** As it was written, with any later change to its size or raw rate, for running it again. */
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
  /** A bench run's sites are its blocks, and its trials its faults. `census` has live bits over time. */
  table: 'runs' | 'sites' | 'trials' | 'census';
  format: 'csv' | 'json';
}

/** A new size for a campaign, or for each in a sweep, as typed. */
export interface Extension {
  /** For one that was sized by `trials` or `margin`: any total that keeps the saved trials. */
  trials?: number | string;
  /** These three are for a campaign by precision. One kind of precision takes the place of the other. */
  precision?: number | string;
  relativePrecision?: number | string;
  budget?: number | string;
}

export interface BatchApi {
  /** What is running here, then what waits, in order. */
  queue(): Promise<{ run: RunSummary; secondsLeft: number | null }[]>;
  /** Moves work to a place in the queue. Whatever is first runs, and what it displaces goes on later. */
  reorder(id: string, place: number): Promise<void>;
  /** Queues a campaign or sweep that has stopped. */
  proceed(id: string, options?: WorkOptions & Extension): Promise<void>;

  campaign(id: string): Promise<CampaignView>;
  convergence(id: string): Promise<ConvergenceStep[]>;
  /** Changes the assumed raw error rate, as typed, of a campaign and the rest of its sweep. No trial depends on it. */
  setRawFit(id: string, rate: string | number): Promise<void>;
  /** In a campaign by precision each tally has a `weight`, and they cover only the live faults. */
  breakdown(id: string, by: (typeof BREAKDOWNS)[number] | 'site'): Promise<Tally[]>;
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
