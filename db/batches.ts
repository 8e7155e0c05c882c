import type { Database } from 'better-sqlite3';
import type { RunSummary } from '../src-main/lab/api.ts';
import type { CampaignSettings } from '../src-sim/experiments/campaign/settings.ts';
import type { RunResult } from '../src-sim/experiments/result.ts';
import { SUMMARY, summaryOf, type SummaryRow } from './listing.ts';
import { GOING, type Owners } from './owners.ts';
import { saveResult } from './results.ts';

/** What queued work has beyond a run: its plan, its progress and its children. */
export class BatchStore {
  constructor(
    private readonly database: Database,
    private readonly owners: Owners,
  ) {}

  /** In the order in which they were made. */
  childrenOf(id: string): RunSummary[] {
    return this.database
      .prepare<[string], SummaryRow>(`SELECT ${SUMMARY} FROM runs WHERE parent_id = ? ORDER BY rowid`)
      .all(id)
      .map(summaryOf);
  }

  statisticOfChildren(id: string, name: string): Record<string, number> {
    const select = this.database.prepare<[string, string], [string, number]>(
      `SELECT runs.id, value FROM runs JOIN results ON run_id = runs.id, json_each(result, '$.stats')
       WHERE parent_id = ? AND key = ?`,
    );
    return Object.fromEntries(select.raw().all(id, name));
  }

  planOf<Plan>(id: string): Plan | null {
    const json = this.database
      .prepare<[string], string>('SELECT plan FROM plans WHERE run_id = ?')
      .pluck()
      .get(id);
    return JSON.parse(json ?? 'null') as Plan | null;
  }

  /** For a campaign, `result` is its fault-free run. */
  setPlan(id: string, plan: object, planned: number, result?: RunResult): void {
    this.database
      .transaction(() => {
        this.database.prepare('INSERT OR REPLACE INTO plans VALUES (?, ?)').run(id, JSON.stringify(plan));
        this.database
          .prepare('UPDATE runs SET planned = ?, cycles = ? WHERE id = ?')
          .run(planned, result?.cycles ?? null, id);
        if (result) saveResult(this.database, id, result);
      })
      .immediate();
  }

  /** For a campaign by precision, whose forecast of its trials changes. `plan` replaces the saved one if it is given. */
  revisePlan(id: string, planned: number, plan?: object): void {
    this.database.prepare('UPDATE runs SET planned = ? WHERE id = ?').run(planned, id);
    if (plan)
      this.database.prepare('UPDATE plans SET plan = ? WHERE run_id = ?').run(JSON.stringify(plan), id);
  }

  /** The distinct settings of a sweep's campaigns. */
  campaignsOfChildren(id: string): CampaignSettings[] {
    return this.database
      .prepare<[string], string>(
        "SELECT DISTINCT experiment -> '$.campaign' FROM runs WHERE parent_id = ? AND kind = 'campaign'",
      )
      .pluck()
      .all(id)
      .map((json) => JSON.parse(json) as CampaignSettings);
  }

  /** Changes the goal of a campaign by precision, or of a sweep and all that is in it. A null removes its setting. */
  setGoal(
    id: string,
    changes: Partial<Record<'precision' | 'relativePrecision' | 'budget', number | null>>,
  ): void {
    const family = '(id = @id OR parent_id = @id)';
    this.database
      .prepare(
        `UPDATE runs SET status = iif(kind = 'campaign' AND status = 'done', 'paused', status),
           experiment = json_patch(experiment, @patch)
         WHERE ${family} AND experiment -> '$.campaign' IS NOT NULL`,
      )
      .run({ id, patch: JSON.stringify({ campaign: changes }) });
    this.database
      .prepare(
        `UPDATE plans SET plan = json_remove(plan, '$.sampling.ending')
         WHERE run_id IN (SELECT id FROM runs WHERE ${family} AND kind = 'campaign')`,
      )
      .run({ id });
  }

  /** Makes a campaign, or a sweep and all that is in it, as if it had asked for this many trials from the start. */
  setTrials(id: string, trials: number): void {
    this.database
      .prepare(
        `UPDATE runs SET planned = iif(kind = 'campaign', @trials, planned),
           status = iif(kind = 'campaign' AND status = 'done' AND planned < @trials, 'paused', status),
           experiment = json_set(json_remove(experiment, '$.campaign.margin'), '$.campaign.trials', CAST(@trials AS INTEGER))
         WHERE (id = @id OR parent_id = @id) AND experiment -> '$.campaign' IS NOT NULL`,
      )
      .run({ id, trials });
  }

  /** Of a campaign, or of a sweep and all that is in it. */
  setRawFit(id: string, rate: number): void {
    this.database
      .prepare(
        "UPDATE runs SET experiment = json_replace(experiment, '$.campaign.rawFit', @rate) WHERE id = @id OR parent_id = @id",
      )
      .run({ id, rate });
  }

  /** Queues a campaign or sweep in this process, with its unfinished children. Returns false if some process has it. */
  claim(id: string): boolean {
    const claim = this.database.prepare(
      `UPDATE runs SET status = 'queued', error = NULL, lapsed_status = NULL, owner_id = @owner,
         owner_pid_space = @pidSpace, owner_host = @host, owner_pid = @pid, claimed_at = @claimedAt
       WHERE (id = @id OR parent_id = @id AND status != 'done')
         AND NOT EXISTS (SELECT 1 FROM runs WHERE (id = @id OR parent_id = @id) AND ${GOING})`,
    );
    return claim.run({ id, ...this.owners.claim() }).changes > 0;
  }

  /** Gives up work that is waiting to be resumed. Returns false if it is not. */
  cancelStopped(id: string): boolean {
    const stopped = "status IN ('paused', 'interrupted')";
    const cancel = this.database.prepare(
      `UPDATE runs SET status = 'cancelled' WHERE (id = @id OR parent_id = @id) AND ${stopped}
         AND EXISTS (SELECT 1 FROM runs WHERE id = @id AND ${stopped})`,
    );
    return cancel.run({ id }).changes > 0;
  }

  /** Of work that is queued or running here. */
  setStatus(id: string, status: 'running' | 'done'): void {
    this.database.prepare(`UPDATE runs SET status = ? WHERE id = ? AND ${GOING}`).run(status, id);
  }

  /** A sweep's progress is its children that are done or have failed. */
  advanceSweep(id: string, seconds: number): void {
    this.database
      .prepare(
        `UPDATE runs SET host_seconds = coalesce(host_seconds, 0) + @seconds,
           finished = (SELECT count(*) FROM runs WHERE parent_id = @id AND status IN ('done', 'failed')) WHERE id = @id`,
      )
      .run({ id, seconds });
  }
}
