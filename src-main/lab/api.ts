/** The application behind one typed channel. Everything that crosses it is JSON. This file holds types only. */
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import type { Catalogue } from '../../src-sim/experiments/catalogue.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type {
  CoreView,
  EntryPage,
  EntryQuery,
  InstructionView,
} from '../../src-sim/experiments/inspector.ts';
import type { Outcome } from '../../src-sim/experiments/outcomes.ts';
import type { RunResult } from '../../src-sim/experiments/result.ts';
import type { Fault, FaultRecord } from '../../src-sim/faults/fault.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
import type { Findings } from '../../src-sim/studies/study.ts';
import type { AdviceApi } from './advice-api.ts';
import type { BatchApi, WorkOptions, WorkSize } from './batch-api.ts';
import type { BenchApi } from './bench-api.ts';
import type { ClusterApi } from './cluster-api.ts';
import type { DesktopBridge } from './desktop-api.ts';
import type { ResultsApi, SortKey } from './results-api.ts';
import type { SetupApi } from './setup-api.ts';

export type * from './advice-api.ts';
export type * from './batch-api.ts';
export type * from './results-api.ts';

/** An experiment as written, not yet checked: the same keys and spellings as in a file. */
export type Draft = Record<string, unknown>;

/**
 * `failed`: the simulator died, or the work proved impossible. `interrupted`: the application died or was closed.
 * Only bench runs, campaigns, sweeps and what is in those are `queued` or `paused`; they can be resumed whatever stopped them.
 * `submitted`: it was handed to a cluster, and not all of it has been collected.
 */
export type RunStatus =
  'queued' | 'running' | 'paused' | 'done' | 'cancelled' | 'failed' | 'interrupted' | 'submitted';

export type RunKind = 'run' | 'campaign' | 'sweep' | 'bench';

export interface RunSummary {
  id: string;
  name: string;
  /** ISO 8601. */
  createdAt: string;
  status: RunStatus;
  outcome: Outcome | null;
  /** Null unless the program exited. For a campaign, of its fault-free run. */
  exitCode: number | null;
  /** Such as `fft small`. */
  workload: string;
  cores: number;
  schemes: string[];
  faults: number;
  /** For a campaign, of its fault-free run. */
  cycles: number | null;
  kind: RunKind;
  /** The sweep that it is part of. */
  parent: string | null;
  /** A campaign's trials, a sweep's runs or campaigns, or a bench run's faults. */
  planned: number | null;
  /** It is a campaign by precision, or a sweep of them. Until such a campaign is done, its `planned` is a forecast. */
  isByPrecision: boolean;
  finished: number;
  /** Of a sweep's finished runs or campaigns, those whose status is `failed`. */
  failedExperiments: number;
  tags: string[];
  note: string;
  /** Cycles from a fault to its alarm, if its results rest on the assumed detector. */
  assumedLatency: number | null;
  /** The version that began it. No other can add to it, or is sure to replay it exactly. */
  simulatorVersion: string;
}

export interface SavedRun extends RunSummary {
  /** With every default filled in, and the faults made by hand. A bench run's has another shape: see `BenchView`. */
  experiment: Experiment;
  inputsDigest: string;
  /** For a campaign, its fault-free run. */
  result: RunResult | null;
  /** Host time spent simulating, without pauses. */
  hostSeconds: number | null;
  /** Why it failed. */
  error: string | null;
}

export interface Progress extends Pick<
  RunResult,
  'cycles' | 'instructions' | 'stats' | 'coreStats' | 'faults' | 'events' | 'samples' | 'links'
> {
  /** `judging`: the program has ended and the fault-free run is catching up. */
  phase: 'running' | 'judging';
  isPaused: boolean;
  pace: Pace;
  pausesOnAlarm: boolean;
  /** It is paused because a scheme has just detected an error. */
  isAtAlarm: boolean;
  /** The program has ended, though the run may still be paused there. */
  hasEnded: boolean;
  /** The cycle that it is on its way back to. */
  seeking: number | null;
  /** How often it has gone back. */
  rewinds: number;
  /** The place of the first of `events` among all of them. */
  firstEvent: number;
  /** The region of interest so far. */
  region?: RunResult['region'];
  /** The console's last 64 KiB. */
  output: string;
  cores: CoreView[];
  hostSeconds: number;
}

/** What someone who follows a run has already. Once a run is followed, it keeps snapshots to go back to. */
export interface Known {
  rewinds: number;
  events: number;
}

/** Simulated cycles in a second of host time; null is as fast as possible. It never changes a result. */
export type Pace = number | null;

export interface DraftOptions {
  /** A saved run. A path that it names stands for the file saved with it, and is not looked for on this computer. */
  inputsFrom?: string;
  /** Paths that the person has picked since, which are read from this computer all the same. */
  chosen?: string[];
  /** Where the draft's relative paths lead, such as the folder of the file that it was read from. */
  directory?: string;
  /** For what is being typed: refuses an ambiguous margin or an unreadable swept value, which a file may have. */
  isStrict?: boolean;
}

export interface StartOptions extends DraftOptions, WorkOptions {
  isPaused?: boolean;
  pace?: Pace;
  pausesOnAlarm?: boolean;
  /** Goes straight to this cycle, and pauses there. */
  pauseAt?: number;
}

export interface Checked {
  /** Empty if the draft can be started. */
  problems: Problem[];
  /** What may not be what the person meant, though it can be started. Present if there are no problems. */
  warnings?: Problem[];
  /** Present if the settings are valid, even when the program or a fault is not. */
  experiment?: Experiment;
  /** Where faults can strike. Present if the machine can be built, even when a fault is wrong. */
  sites?: Site[];
  /** Kills that a scheme of it is designed for, and that it would not survive if one were made by hand. */
  shortfalls?: Problem[];
  /** The machine with the replicas and spares that its schemes add, and what each core then is. */
  built?: { machine: MachineConfig; cores: CoreView[] };
  /** Present if there are no problems. For a sweep, `experiment` is its first valid combination, and `sites` are those of any. */
  size?: WorkSize;
}

export interface RunQuery {
  /** Words that must all occur in what a row of the library shows, its tags or its note, or start its id. */
  search?: string;
  /** Only these ids. */
  among?: string[];
  kinds?: RunKind[];
  /** An outcome, or the status of what has none. */
  state?: string;
  tag?: string;
  sort?: SortKey;
  isAscending?: boolean;
  offset?: number;
  limit?: number;
}

/** Controls of a run that is going. Each fails with an input error once it is over. `pause`, `resume` and `cancel` also take a campaign or sweep, and `cancel` one that is paused or interrupted. */
export interface RunControls {
  pause(id: string): Promise<void>;
  resume(id: string): Promise<void>;
  /** Pauses, then advances by at least `cycles`, to a multiple of the machine's quantum. */
  step(id: string, cycles: number): Promise<void>;
  setPace(id: string, pace: Pace): Promise<void>;
  /** Pauses just after each error that a scheme detects, even one that halts the machine. */
  setPauseOnAlarm(id: string, isOn: boolean): Promise<void>;
  /** Goes back to a cycle and pauses. Faults made by hand from that cycle on are undone, and their number is returned. */
  goBack(id: string, cycle: number): Promise<number>;
  cancel(id: string): Promise<void>;
  /** Strikes at once, and adds the fault to the run's experiment. */
  inject(id: string, fault: Omit<Fault, 'cycle'>): Promise<FaultRecord>;
  sites(id: string): Promise<Site[]>;
  inspectEntries(id: string, query: EntryQuery): Promise<EntryPage>;
  inspectCode(id: string, core: number): Promise<InstructionView[]>;
}

export interface StudyResult extends Findings {
  id: string;
  title: string;
  citation: string;
  isQuick: boolean;
  simulatorVersion: string;
}

export interface LabApi extends RunControls, AdviceApi, SetupApi, BatchApi, BenchApi, ClusterApi, ResultsApi {
  catalogue(): Promise<Catalogue>;
  /** `canPickFiles` is false where there is no native dialog, and paths must be typed. */
  about(): Promise<{ library: string; canPickFiles: boolean }>;
  /** A path, or null if the person cancelled. */
  pickFile(title: string, kind?: 'file' | 'folder'): Promise<string | null>;

  check(draft: Draft, options?: DraftOptions): Promise<Checked>;
  /** Saves it and returns its id. A run starts at once; a campaign or sweep joins the queue. */
  start(draft: Draft, options?: StartOptions): Promise<string>;
  /** null if the run is over, or is going in another process. */
  progress(id: string, known?: Known): Promise<Progress | null>;

  /** Newest first unless sorted otherwise, without what is inside sweeps. */
  listRuns(query?: RunQuery): Promise<{ runs: RunSummary[]; total: number }>;
  /** Any unambiguous start of an id will do. */
  getRun(id: string): Promise<SavedRun>;
}

/** Errors cross process boundaries as data. `isInput` is false for a failure of ours. */
export type Reply<T = unknown> = { value: T } | { error: { message: string; isInput: boolean } };

/** What a host gives the screens. */
export interface Bridge {
  call(method: string, args: unknown[]): Promise<Reply>;
  /** Called with a run's id when it starts, ends, or is edited, deleted or restored; for many at once, with the first. */
  onChange(listener: (id: string) => void): void;
  /** Absent in a browser. */
  desktop?: DesktopBridge;
}
