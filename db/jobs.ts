import type { Database } from 'better-sqlite3';

export interface JobRecord {
  id: string;
  folder: string;
  digest: string;
  options: string[];
  wasSubmitted: boolean;
}

/** Campaigns and sweeps that were handed to a cluster. */
export class JobStore {
  constructor(private readonly database: Database) {}

  get(id: string): JobRecord | undefined {
    const row = this.database
      .prepare<[string], { folder: string; digest: string; options: string; wasSubmitted: number }>(
        'SELECT folder, digest, options, was_submitted AS wasSubmitted FROM jobs WHERE run_id = ?',
      )
      .get(id);
    return (
      row && { ...row, id, options: JSON.parse(row.options) as string[], wasSubmitted: !!row.wasSubmitted }
    );
  }

  save({ id, folder, digest, options, wasSubmitted }: JobRecord): void {
    this.database
      .prepare('INSERT OR REPLACE INTO jobs VALUES (?, ?, ?, ?, ?)')
      .run(id, folder, digest, JSON.stringify(options), Number(wasSubmitted));
  }

  /** Ends work that no process has, once its last result has come in. */
  settle(id: string, status: 'done' | 'failed', error: string | null = null): void {
    this.database
      .prepare("UPDATE runs SET status = ?, error = ? WHERE id = ? AND status NOT IN ('running', 'queued')")
      .run(status, error, id);
  }
}
