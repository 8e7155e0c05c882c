import type { Database, Statement } from 'better-sqlite3';
import type { Imported } from '../../src-main/lab/results-api.ts';
import { InputError } from '../../src-sim/errors.ts';
import { LibraryError } from '../failures.ts';
import { digestOf } from '../inputs.ts';
import { IS_BY_PRECISION } from '../listing.ts';
import { Archive, Damaged } from './archive.ts';
import { columnsOf, type RowOf, rowsOf, type TableName } from './tables.ts';

type Run = RowOf<'runs'>;
type Ours = Run & { deleted_at: string | null };
type Fate = Exclude<keyof Imported, 'ids'>;

const isGoing = ({ status }: Run): boolean => status === 'running' || status === 'queued';
const progressOf = ({ finished, status }: Run): number => finished + (status === 'done' ? 0.5 : 0);

/** Each list is one run or campaign, or a sweep followed by what is in it. */
function fateOf(theirs: Run[], ours: Ours[]): Fate {
  if (ours.length === 0) return 'added';
  if (
    ours.length !== theirs.length ||
    ours.some((run, i) => run.id !== theirs[i].id || run.created_at !== theirs[i].created_at)
  )
    throw new InputError(
      `"${theirs[0].name}" has the id of something else in this library, so nothing was imported; use another library`,
    );
  const leads = theirs.flatMap((run, i) =>
    run.kind === 'sweep' ? [] : progressOf(run) - progressOf(ours[i]),
  );
  if (!ours.some(isGoing) && leads.some((lead) => lead > 0) && leads.every((lead) => lead >= 0))
    return 'updated';
  return ours[0].deleted_at ? 'restored' : 'present';
}

function inserter(database: Database, table: TableName, more: string[] = []): Statement {
  const columns = [...columnsOf(table), ...more];
  return database.prepare(`INSERT INTO ${table} (${columns.join(', ')}) VALUES (@${columns.join(', @')})`);
}

/** What the rest of the application takes for granted of a saved run. */
function checkWhole(database: Database, ids: Set<string>): void {
  const flaw = database
    .prepare<[string], string>(
      `SELECT CASE
         WHEN (SELECT count(*) FROM inputs WHERE run_id = id AND position < 2) < 2 THEN 'its program'
         WHEN kind = 'run' AND status = 'done' AND id NOT IN (SELECT run_id FROM results) THEN 'its result'
         WHEN kind = 'campaign' AND (finished != (SELECT count(*) FROM trials WHERE run_id = id)
           OR finished != (SELECT total(count) FROM tallies WHERE run_id = id AND dimension = 'settling')) THEN 'trials'
         WHEN kind = 'campaign' AND (SELECT plan -> '$.sampling' IS NOT NULL FROM plans WHERE run_id = id)
           != (${IS_BY_PRECISION}) THEN 'its census'
         WHEN (kind = 'bench') != (experiment -> '$.bench' IS NOT NULL) THEN 'its settings'
         WHEN (kind = 'bench') != (SELECT plan -> '$.totals' IS NOT NULL FROM plans WHERE run_id = id) THEN 'its plan'
         WHEN kind = 'bench' AND finished != (SELECT count(*) FROM trials WHERE run_id = id AND trial -> '$.counts' IS NOT NULL
           AND trial -> '$.errors' IS NOT NULL) THEN 'faults'
         WHEN kind = 'sweep' AND (SELECT json_array_length(plan, '$.points') FROM plans WHERE run_id = id)
           IS NOT (SELECT count(*) FROM runs AS child WHERE child.parent_id = runs.id) THEN 'experiments'
       END FROM runs WHERE id = ?`,
    )
    .pluck();
  for (const id of ids) {
    const lacking = flaw.get(id);
    if (lacking) throw new Damaged(`${id} lacks ${lacking}`);
  }
}

function take(database: Database, archive: Archive, open: (id: string) => void): Imported {
  const imported: Imported = { ids: [], added: 0, updated: 0, restored: 0, present: 0 };
  const taken = new Set<string>();
  const family = 'id = @id OR parent_id = @id';
  const select = database.prepare<{ id: string }, Ours>(`SELECT * FROM runs WHERE ${family} ORDER BY rowid`);
  const restore = database.prepare(`UPDATE runs SET deleted_at = NULL WHERE ${family}`);
  const insertRun = inserter(database, 'runs', ['owner_host', 'owner_pid']);
  for (const [id, theirs] of Map.groupBy(rowsOf(archive, 'runs'), (run) => run.parent_id ?? run.id)) {
    if (theirs[0].id !== id) throw new Damaged(`the sweep ${id} is missing`);
    const ours = select.all({ id });
    const fate = fateOf(theirs, ours);
    imported[fate]++;
    imported.ids.push(id);
    if (fate === 'restored') restore.run({ id });
    if (fate === 'updated') database.prepare('DELETE FROM runs WHERE id = ?').run(id);
    if (fate !== 'added' && fate !== 'updated') continue;
    theirs.forEach((run, i) => {
      const { name, tags, note } = ours.at(i) ?? run;
      insertRun.run({
        ...run,
        name,
        tags,
        note,
        status: isGoing(run) ? 'interrupted' : run.status,
        owner_host: '',
        owner_pid: 0,
      });
      taken.add(run.id);
    });
  }
  const addBlob = database.prepare('INSERT OR IGNORE INTO blobs VALUES (?, ?)');
  for (const [, bytes] of archive.entriesUnder('blobs')) {
    addBlob.run(digestOf(bytes), Buffer.from(bytes));
  }
  for (const table of ['inputs', 'results', 'result_pieces', 'plans', 'trials', 'tallies'] as const) {
    const insert = inserter(database, table);
    for (const row of rowsOf(archive, table)) if (taken.has(row.run_id)) insert.run(row);
  }
  checkWhole(database, taken);
  for (const id of taken) {
    try {
      open(id);
    } catch (error) {
      throw error instanceof LibraryError ? error : new Damaged(`${id} makes no sense`);
    }
  }
  return imported;
}

/** All or nothing. `label` is what messages call the file, and `open` fails on a run that makes no sense. */
export function readBundle(
  database: Database,
  bytes: Uint8Array,
  label: string,
  open: (id: string) => void,
): Imported {
  try {
    const archive = new Archive(bytes, label);
    return database.transaction(() => take(database, archive, open)).immediate();
  } catch (error) {
    const isInconsistent = (error as { code?: string }).code?.startsWith('SQLITE_CONSTRAINT');
    if (!(error instanceof Damaged) && !isInconsistent) throw error;
    const cause = error instanceof Damaged ? error.message : 'its parts do not fit together';
    throw new InputError(`${label} is damaged (${cause}), so nothing was imported; copy or export it again`);
  }
}
