/** What has been deleted. It stays in the file for a while, so that it can be restored. */
import type { Database } from 'better-sqlite3';
import type { DeletedRun, DeletedRuns } from '../src-main/lab/api.ts';
import { SUMMARY, summaryOf, type SummaryRow } from './listing.ts';

export const DAYS_KEPT_AFTER_DELETION = 30;
export const KEPT_MS = DAYS_KEPT_AFTER_DELETION * 86_400_000;

export class DeletedStore {
  constructor(private readonly database: Database) {}

  /** The latest deletion first, without what is inside sweeps. */
  list(limit = -1): DeletedRuns {
    const from = 'FROM runs WHERE deleted_at IS NOT NULL AND parent_id IS NULL';
    const runs = this.database
      .prepare<[number], SummaryRow & Pick<DeletedRun, 'deletedAt'>>(
        `SELECT ${SUMMARY}, deleted_at AS deletedAt ${from} ORDER BY deleted_at DESC, created_at DESC LIMIT ?`,
      )
      .all(limit)
      .map((row) => ({
        ...summaryOf(row),
        keptUntil: new Date(Date.parse(row.deletedAt) + KEPT_MS).toISOString(),
      }));
    const total = this.database.prepare<[], number>(`SELECT count(*) ${from}`).pluck().get() ?? 0;
    return { runs, total, daysKept: DAYS_KEPT_AFTER_DELETION };
  }

  /** What to restore to get back a run whose id starts so: the run itself, or its sweep. At most two are found. */
  find(start: string): string[] {
    return this.database
      .prepare<[{ start: string }], string>(
        `SELECT DISTINCT coalesce(parent_id, id) FROM runs
         WHERE deleted_at IS NOT NULL AND id >= @start AND id < @start || 'g' LIMIT 2`,
      )
      .pluck()
      .all({ start: start.trim().toLowerCase() });
  }
}
