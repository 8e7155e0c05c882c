import type { Database } from 'better-sqlite3';
import type { TrialQuery } from '../src-main/lab/api.ts';
import type { Survey } from '../src-sim/experiments/campaign/survey.ts';
import { type Dimension, type Tally, tallyAll } from '../src-sim/experiments/campaign/tally.ts';
import type { SettledTrial, Trial } from '../src-sim/experiments/campaign/trial.ts';
import { toJson } from '../src-sim/json.ts';

/** The trials of campaigns. A trial and its tallies are saved together or not at all, and never twice. */
export class TrialStore {
  constructor(private readonly database: Database) {}

  /** `seconds` is the host time that has passed since the last call. */
  add(id: string, trials: readonly SettledTrial[], survey: Survey, seconds: number): void {
    const { database } = this;
    const insert = database.prepare('INSERT OR IGNORE INTO trials VALUES (?, ?, ?, ?, ?)');
    const count = database.prepare(
      `INSERT INTO tallies VALUES (@id, @dimension, @site, @key, @outcome, @count)
       ON CONFLICT DO UPDATE SET count = count + excluded.count`,
    );
    const advance = database.prepare(
      'UPDATE runs SET finished = finished + ?, host_seconds = coalesce(host_seconds, 0) + ? WHERE id = ?',
    );
    const save = database.transaction(() => {
      const added = trials.filter(
        ({ trial }) =>
          insert.run(id, trial.index, trial.fault.site, trial.outcome, toJson(trial)).changes > 0,
      );
      for (const tally of tallyAll(added, survey)) count.run({ id, ...tally });
      advance.run(added.length, seconds, id);
    });
    save.immediate();
  }

  /** The numbers from `from` up to `to` that have no trial yet. */
  missing(id: string, from: number, to: number): number[] {
    const saved = this.database
      .prepare('SELECT number FROM trials WHERE run_id = ? AND number >= ? AND number < ?')
      .pluck()
      .all(id, from, to);
    const present = new Set(saved);
    return Array.from({ length: to - from }, (_, i) => from + i).filter((number) => !present.has(number));
  }

  /** The number after the highest that is saved: the least total that keeps every trial. */
  reach(id: string): number {
    const select = this.database.prepare<[string], number | null>(
      'SELECT max(number) + 1 FROM trials WHERE run_id = ?',
    );
    return select.pluck().get(id) ?? 0;
  }

  list(id: string, { from = 0, limit = 100, outcome, site }: TrialQuery): Trial[] {
    const filters = Object.entries({ outcome, site }).filter(([, value]) => value);
    return this.database
      .prepare<unknown[], string>(
        `SELECT trial FROM trials ${outcome ? 'INDEXED BY trials_by_outcome' : ''}
         WHERE run_id = ? AND number >= ? ${filters.map(([column]) => `AND ${column} = ?`).join(' ')} ORDER BY number LIMIT ?`,
      )
      .pluck()
      .all(id, from, ...filters.map(([, value]) => value), limit)
      .map((json) => JSON.parse(json) as Trial);
  }

  tallies(id: string, dimensions: readonly Dimension[]): Tally[] {
    const select = this.database.prepare<[string, string], Tally>(
      'SELECT dimension, site, key, outcome, count FROM tallies WHERE run_id = ? AND dimension = ?',
    );
    return this.database.transaction(() => dimensions.flatMap((dimension) => select.all(id, dimension)))();
  }
}
