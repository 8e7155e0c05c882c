/** What the library keeps beside runs: comparisons, and the findings of studies. */
import type { Database } from 'better-sqlite3';
import type { StudyResult } from '../src-main/lab/api.ts';
import type { KeptStudy, SavedComparison } from '../src-main/lab/results-api.ts';

export class Kept {
  constructor(private readonly database: Database) {}

  comparisons(): SavedComparison[] {
    const select = this.database.prepare<[string], { name: string; deletedAt: string | null }>(
      'SELECT name, deleted_at AS deletedAt FROM runs WHERE id = ?',
    );
    return this.database
      .prepare<[], { name: string; savedAt: string; json: string }>(
        'SELECT name, saved_at AS savedAt, run_ids AS json FROM comparisons ORDER BY saved_at DESC',
      )
      .all()
      .map(({ json, ...row }) => {
        const savedIds = JSON.parse(json) as string[];
        const lost = savedIds.flatMap((id) => {
          const run = select.get(id);
          return run?.deletedAt === null ? [] : { id, name: run?.name ?? null };
        });
        const ids = savedIds.filter((id) => !lost.some((run) => run.id === id));
        return { ...row, ids, missing: lost.length, savedIds, lost };
      });
  }

  /** False if the name is taken. */
  addComparison(name: string, ids: string[], savedAt = new Date().toISOString()): boolean {
    const insert = this.database.prepare('INSERT OR IGNORE INTO comparisons VALUES (?, ?, ?)');
    return insert.run(name, savedAt, JSON.stringify(ids)).changes > 0;
  }

  deleteComparison(name: string): void {
    this.database.prepare('DELETE FROM comparisons WHERE name = ?').run(name);
  }

  /** Newest first. */
  studies(): KeptStudy[] {
    return this.database
      .prepare<[], { finishedAt: string; hostSeconds: number; result: string }>(
        'SELECT finished_at AS finishedAt, host_seconds AS hostSeconds, result FROM studies ORDER BY finished_at DESC',
      )
      .all()
      .map(({ result, ...row }) => ({ ...(JSON.parse(result) as StudyResult), ...row }));
  }

  keepStudy(result: StudyResult, hostSeconds: number): void {
    this.database
      .prepare('INSERT OR REPLACE INTO studies VALUES (?, ?, ?, ?, ?)')
      .run(result.id, Number(result.isQuick), new Date().toISOString(), hostSeconds, JSON.stringify(result));
  }
}
