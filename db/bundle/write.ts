import type { Database } from 'better-sqlite3';
import { IS_BY_PRECISION } from '../listing.ts';
import { BUNDLE_LIMITS, pack } from './archive.ts';
import { columnsOf, entriesOf, type TableName, TABLES } from './tables.ts';

/** A job folder stays with the library that made it, so elsewhere its work is merely paused. */
const valueOf = (column: string): string =>
  column === 'status' ? "iif(status = 'submitted', 'paused', status)" : column;

const MEMBERS =
  'id IN (SELECT value FROM json_each(@ids)) OR parent_id IN (SELECT value FROM json_each(@ids))';

/** The earliest version that can hold these runs, so that as many releases as possible can import them. */
function versionFor(database: Database, ids: string[]): number {
  const byPrecision = database.prepare(`SELECT 1 FROM runs WHERE (${MEMBERS}) AND ${IS_BY_PRECISION}`);
  return byPrecision.get({ ids: JSON.stringify(ids) }) ? 2 : 1;
}

function* contentsOf(database: Database, ids: string[]): Generator<[string, Uint8Array]> {
  const members = database
    .prepare<{ ids: string }, string>(`SELECT id FROM runs WHERE ${MEMBERS} ORDER BY rowid`)
    .pluck()
    .all({ ids: JSON.stringify(ids) });
  function* rowsIn(table: TableName): Generator<unknown> {
    const select = database
      .prepare(
        `SELECT ${columnsOf(table).map(valueOf).join(', ')} FROM ${table} WHERE ${table === 'runs' ? 'id' : 'run_id'} = ?`,
      )
      .raw();
    for (const id of members) yield* select.iterate(id);
  }
  for (const table of Object.keys(TABLES) as TableName[]) yield* entriesOf(table, rowsIn(table));
  const blobs = database.prepare<[string], [string, Uint8Array]>(
    `SELECT 'blobs/' || digest, bytes FROM blobs
     WHERE digest IN (SELECT digest FROM inputs WHERE run_id IN (SELECT value FROM json_each(?)))`,
  );
  yield* blobs.raw().iterate(JSON.stringify(members));
}

/** The runs with all that is in them, as they stand at one moment. None of `ids` is part of a sweep. */
export function writeBundle(database: Database, ids: string[]): Buffer {
  return database.transaction(() =>
    pack(contentsOf(database, ids), BUNDLE_LIMITS, versionFor(database, ids)),
  )();
}
