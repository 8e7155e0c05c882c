import { randomBytes } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { Imported, RunKind, RunQuery, RunStatus, RunSummary, SavedRun } from '../src-main/lab/api.ts';
import { InputError } from '../src-sim/errors.ts';
import { type BenchExperiment, circuitLabel } from '../src-sim/experiments/bench/experiment.ts';
import type { Experiment } from '../src-sim/experiments/experiment.ts';
import type { RunResult } from '../src-sim/experiments/result.ts';
import { workloadLabel } from '../src-sim/experiments/workload.ts';
import type { ProgramInputs } from '../src-sim/program/program.ts';
import { SIMULATOR_VERSION } from '../src-sim/version.ts';
import { BatchStore } from './batches.ts';
import { BenchStore } from './benches.ts';
import { readBundle } from './bundle/read.ts';
import { writeBundle } from './bundle/write.ts';
import { openDatabase } from './database.ts';
import { DeletedStore, KEPT_MS } from './deleted.ts';
import { explained, explaining, isDamage, LibraryError } from './failures.ts';
import { inputsDigest, loadInputs, saveInputs, type StoredInputs } from './inputs.ts';
import { JobStore } from './jobs.ts';
import { Kept } from './kept.ts';
import { Listing, SUMMARY, summaryOf, type SummaryRow } from './listing.ts';
import { GOING, LAPSED, Owners, WorkTaken } from './owners.ts';
import { loadResult, saveResult } from './results.ts';
import { TrialStore } from './trials.ts';

type RunRow = SummaryRow &
  Pick<SavedRun, 'inputsDigest' | 'hostSeconds' | 'error'> & {
    experiment: string;
    result: string | null;
  };

/** For what is not a run on its own. */
interface Place {
  kind?: RunKind;
  parent?: string | null;
  planned?: number | null;
}

/** What is copied out of an experiment, for listing and searching. */
function listedOf(experiment: Experiment | BenchExperiment): object {
  if ('bench' in experiment)
    return { workload: circuitLabel(experiment.bench), cores: 0, schemes: '', faults: 0 };
  const { workload, machine, schemes, faults } = experiment;
  const ids = schemes.map((scheme) => scheme.id).join(' ');
  return { workload: workloadLabel(workload), cores: machine.cores, schemes: ids, faults: faults.length };
}

/** The library of saved runs. Several processes may have one file open. */
export class Store {
  readonly trials: TrialStore;
  readonly batches: BatchStore;
  readonly benches: BenchStore;
  readonly listing: Listing;
  readonly kept: Kept;
  readonly deleted: DeletedStore;
  readonly jobs: JobStore;
  private readonly database: Database;
  private readonly owners: Owners;
  /** Ends and results that could not be saved when they came, as on a full disk. */
  private readonly unsaved = new Map<string, () => unknown>();

  /** `afterBeat` is called every few seconds while this process has work, which it may have lost meanwhile. */
  constructor(
    readonly file: string,
    afterBeat = (): void => undefined,
  ) {
    this.database = openDatabase(file);
    this.owners = new Owners(this.database, () => (this.catchUp(), afterBeat()));
    const explain = (error: unknown): unknown => {
      if (isDamage(error)) this.database.pragma('query_only = ON');
      return explained(error, file);
    };
    this.trials = explaining(new TrialStore(this.database), explain);
    this.batches = explaining(new BatchStore(this.database, this.owners), explain);
    this.benches = explaining(new BenchStore(this.database), explain);
    this.kept = explaining(new Kept(this.database), explain);
    this.deleted = explaining(new DeletedStore(this.database), explain);
    this.jobs = explaining(new JobStore(this.database), explain);
    this.listing = explaining(new Listing(this.database), explain);
    const store = explaining(this, explain);
    store.catchUp();
    store.purge();
    return store;
  }

  close(): void {
    this.owners.stopBeating();
    this.database.close();
  }

  /** Saves a run as it starts, and returns its id. */
  create(
    experiment: Experiment | BenchExperiment,
    inputs: ProgramInputs,
    { kind = 'run', parent = null, planned = null }: Place = {},
  ): string {
    const id = randomBytes(6).toString('hex');
    const insert = this.database.prepare(
      `INSERT INTO runs (id, name, created_at, status, owner_host, owner_pid, simulator_version, inputs_digest,
         workload, cores, schemes, faults, experiment, claimed_at, kind, parent_id, planned, owner_id, owner_pid_space)
       VALUES (@id, @name, @now, @status, @host, @pid, @version, @digest,
         @workload, @cores, @schemes, @faults, @json, @claimedAt, @kind, @parent, @planned, @owner, @pidSpace)`,
    );
    this.write(() => {
      insert.run({
        id,
        name: experiment.name,
        now: new Date().toISOString(),
        status: kind === 'run' && !parent ? 'running' : 'queued',
        ...this.owners.claim(),
        kind,
        parent,
        planned,
        version: SIMULATOR_VERSION,
        digest: inputsDigest(inputs),
        ...listedOf(experiment),
        json: JSON.stringify(experiment),
      });
      saveInputs(this.database, id, inputs);
    });
    return id;
  }

  /** After a fault has been made by hand. */
  setFaults(id: string, faults: Experiment['faults']): void {
    this.database
      .prepare(
        "UPDATE runs SET faults = ?, experiment = json_set(experiment, '$.faults', json(?)) WHERE id = ?",
      )
      .run(faults.length, JSON.stringify(faults), id);
  }

  finish(id: string, result: RunResult, hostSeconds: number): void {
    this.insist(`result of ${id}`, () => {
      this.setFaults(
        id,
        result.faults.map(({ fault }) => fault),
      );
      saveResult(this.database, id, result);
      this.database
        .prepare(
          "UPDATE runs SET status = 'done', error = NULL, outcome = ?, cycles = ?, host_seconds = ? WHERE id = ?",
        )
        .run(result.outcome, result.cycles, hostSeconds, id);
    });
  }

  /** Ends work of this process. Work that another has taken is left alone. */
  abandon(
    id: string,
    status: Exclude<RunStatus, 'queued' | 'running' | 'done'>,
    error: string | null = null,
  ): void {
    this.insist(id, () =>
      this.database
        .prepare(
          `UPDATE runs SET status = @status, error = @error, lapsed_status = NULL
           WHERE (id = @id OR parent_id = @id) AND owner_id = @owner AND (${GOING} OR ${LAPSED})`,
        )
        .run({ status, error, id, owner: this.owners.id }),
    );
  }

  list(query: RunQuery = {}): { runs: RunSummary[]; total: number } {
    this.catchUp();
    return this.listing.list(query);
  }

  /** `start` is an id, or enough of one to tell it from the others. */
  summary(start: string): RunSummary {
    this.catchUp();
    const rows = this.database
      .prepare<[{ start: string }], SummaryRow>(
        `SELECT ${SUMMARY} FROM runs WHERE deleted_at IS NULL AND id >= @start AND id < @start || 'g' LIMIT 2`,
      )
      .all({ start: start.trim().toLowerCase() });
    if (rows.length === 0) {
      const deleted = this.deleted.find(start);
      const remedy =
        deleted.length === 1
          ? `it was deleted, and "Recently deleted" in the Library or "faultline restore ${deleted[0]}" brings it back`
          : '"faultline list runs" shows the ids';
      throw new InputError(`the library has no run "${start}"; ${remedy}`);
    }
    if (rows.length > 1)
      throw new InputError(`several runs have an id that starts with "${start}"; give more of it`);
    return summaryOf(rows[0]);
  }

  get(start: string): SavedRun {
    const [row] = this.database
      .prepare<[string], RunRow>(
        `SELECT ${SUMMARY}, inputs_digest AS inputsDigest,
           host_seconds AS hostSeconds, error, experiment, result
         FROM runs LEFT JOIN results ON run_id = id WHERE id = ?`,
      )
      .all(this.summary(start).id);
    return {
      ...summaryOf(row),
      experiment: { ...(JSON.parse(row.experiment) as Experiment), name: row.name },
      result: row.result === null ? null : loadResult(this.database, row.id, row.result),
    };
  }

  workloadOf(id: string): Experiment['workload'] | null {
    const select = this.database.prepare<[string], string | null>(
      "SELECT experiment -> '$.workload' FROM runs WHERE id = ?",
    );
    return JSON.parse(select.pluck().get(id) ?? 'null') as Experiment['workload'] | null;
  }

  inputsOf(id: string): StoredInputs {
    return loadInputs(this.database, id);
  }

  writeBundle(ids: string[]): Buffer {
    return writeBundle(this.database, ids);
  }

  readBundle(bytes: Uint8Array, label: string, open: (id: string) => void): Imported {
    return readBundle(this.database, bytes, label, open);
  }

  rename(id: string, name: string): void {
    this.database.prepare('UPDATE runs SET name = ? WHERE id = ?').run(name, id);
  }

  /** A deleted run stays in the file for a while, so that deleting can be undone. */
  setDeleted(ids: readonly string[], isDeleted: boolean): void {
    const update = this.database.prepare(
      'UPDATE runs SET deleted_at = @at WHERE id = @id OR parent_id = @id',
    );
    const at = isDeleted ? new Date().toISOString() : null;
    this.write(() => ids.forEach((id) => update.run({ at, id })));
  }

  /** Takes the write lock first, so that two writers queue up and neither fails. */
  write(change: () => void): void {
    this.database.transaction(change).immediate();
  }

  /** Whether this process has the work. It may lose it while it is asleep or suspended. */
  owns(id: string): boolean {
    return this.owners.has(id);
  }

  /** Saves progress of this process's work, or throws WorkTaken and saves nothing. */
  writeAsOwner(id: string, change: () => void): void {
    this.write(() => {
      if (!this.owns(id)) throw new WorkTaken();
      this.owners.takeBack();
      change();
    });
  }

  /** If the library cannot take a change now, it is made later, when the library is next read. */
  private insist(key: string, change: () => unknown): void {
    try {
      this.write(change);
    } catch (error) {
      if (explained(error, this.file) instanceof LibraryError) this.unsaved.set(key, change);
      throw error;
    }
  }

  /** Saves what had to wait, takes back our own work that has lapsed, and lets that of dead processes lapse. */
  private catchUp(): void {
    if (this.database.inTransaction) return;
    const gone = this.owners.gone();
    if (gone.length + this.unsaved.size === 0 && !this.owners.hasLapsedWork()) return;
    const isSaved = this.tidy(() => {
      for (const save of this.unsaved.values()) save();
      this.owners.takeBack();
      for (const owner of gone) this.owners.lapse(owner);
    });
    if (isSaved) this.unsaved.clear();
  }

  /** A change that can wait, so that a library which cannot be written can still be read. Says whether it was made. */
  private tidy(change: () => void): boolean {
    try {
      this.write(change);
      return true;
    } catch (error) {
      if (isDamage(error) || !(explained(error, this.file) instanceof LibraryError)) throw error;
      return false;
    }
  }

  private purge(): void {
    const before = new Date(Date.now() - KEPT_MS).toISOString();
    if (!this.database.prepare('SELECT 1 FROM runs WHERE deleted_at < ?').get(before)) return;
    this.tidy(() => {
      this.database.prepare('DELETE FROM runs WHERE deleted_at < ?').run(before);
      this.database.exec('DELETE FROM blobs WHERE digest NOT IN (SELECT digest FROM inputs)');
    });
  }
}
