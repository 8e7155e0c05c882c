import type { Database } from 'better-sqlite3';
import type { FaultQuery } from '../src-main/lab/bench-api.ts';
import type { BenchPlan, FaultResult } from '../src-sim/experiments/bench/summary.ts';

/** The faults of bench runs. They are kept as trials, with their totals in the run's plan, and always from the first on. */
export class BenchStore {
  constructor(private readonly database: Database) {}

  /** `plan` has them added already. `seconds` is the host time that has passed since the last call. */
  add(id: string, results: readonly FaultResult[], plan: BenchPlan, seconds: number): void {
    const { database } = this;
    const insert = database.prepare('INSERT INTO trials VALUES (?, ?, ?, ?, ?)');
    const save = database.transaction(() => {
      for (const result of results)
        insert.run(id, result.index, result.fault.block, result.worst, JSON.stringify(result));
      database.prepare('UPDATE plans SET plan = ? WHERE run_id = ?').run(JSON.stringify(plan), id);
      database
        .prepare(
          'UPDATE runs SET finished = finished + ?, host_seconds = coalesce(host_seconds, 0) + ? WHERE id = ?',
        )
        .run(results.length, seconds, id);
    });
    save.immediate();
  }

  /** In order, from number `from` on. */
  range(id: string, from: number, limit: number): FaultResult[] {
    return this.select('AND number >= @from ORDER BY number', { id, from, limit });
  }

  /** The worst first: those with the most escapes or, under a test, those that never show. */
  find(id: string, { block = '', search = '' }: FaultQuery, limit: number): FaultResult[] {
    return this.select(
      `AND @block IN ('', site) AND (@search = '' OR instr(lower(trial ->> '$.fault.name'), lower(@search)))
       ORDER BY iif(outcome = 'escaped', trial ->> '$.counts.escaped', 0) DESC, outcome IN ('masked', 'unknown') = @isTest DESC, number`,
      { id, block, search: search.trim(), limit, isTest: Number(this.isTest(id)) },
    );
  }

  private isTest(id: string): boolean {
    return (
      this.database.prepare("SELECT plan ->> '$.measure' FROM plans WHERE run_id = ?").pluck().get(id) ===
      'faults'
    );
  }

  private select(rest: string, values: object): FaultResult[] {
    return this.database
      .prepare<object, string>(`SELECT trial FROM trials WHERE run_id = @id ${rest} LIMIT @limit`)
      .pluck()
      .all(values)
      .map((json) => JSON.parse(json) as FaultResult);
  }
}
