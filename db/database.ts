/** Opens a library file and brings it to today's format. */
import { chmodSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { ANOTHER, damaged, explained, LibraryError } from './failures.ts';
import runs from './migrations/001-runs.sql?raw';
import campaigns from './migrations/002-campaigns.sql?raw';
import library from './migrations/003-library.sql?raw';
import jobs from './migrations/004-jobs.sql?raw';
import owners from './migrations/005-owners.sql?raw';
import exitCodes from './migrations/006-exit-codes.sql?raw';
import { partialPathOf } from './partial-files.ts';

/** A library's `user_version` is how many of these it has had. A released one is never edited. */
export const MIGRATIONS: readonly string[] = [runs, campaigns, library, jobs, owners, exitCodes];

export const IN_MEMORY = ':memory:';

/** "FLTL" */
const APPLICATION_ID = 0x464c544c;
/** A larger file would take too long to check at every start, and is checked only before a migration. */
const LARGEST_CHECKED = 64 << 20;

function formatOf(database: Database.Database, file: string, latest: number): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  const isEmpty = version === 0 && database.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  if (!isEmpty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new LibraryError(`${file} is a database of another program, and was left untouched; ${ANOTHER}`);
  }
  if (version > latest) {
    throw new LibraryError(
      `${file} was written by a later Faultline, and was left untouched; upgrade, or ${ANOTHER}`,
    );
  }
  return version;
}

function checkPages(database: Database.Database, file: string): void {
  const verdict = database.pragma('quick_check(1)', { simple: true }) as string;
  if (verdict !== 'ok') throw damaged(file, verdict.slice(verdict.lastIndexOf('\n') + 1));
}

/** The copy opens in the release that wrote the library. SQLite makes it, since closing the file would drop its locks. */
function backUp(database: Database.Database, file: string, format: number): void {
  const backup = `${file}.format-${format}.backup`;
  const partial = partialPathOf(backup);
  try {
    database.prepare('VACUUM INTO ?').run(partial);
    chmodSync(partial, statSync(file).mode);
    // Another process may have migrated it meanwhile, and then has made the backup.
    if (database.pragma('user_version', { simple: true }) === format) renameSync(partial, backup);
  } finally {
    rmSync(partial, { force: true });
  }
}

function migrate(database: Database.Database, file: string, migrations: readonly string[]): void {
  const format = database.transaction(() => formatOf(database, file, migrations.length))();
  const isOld = format > 0 && format < migrations.length;
  if (isOld || (format > 0 && statSync(file).size <= LARGEST_CHECKED)) checkPages(database, file);
  if (format === migrations.length) return;
  if (isOld) backUp(database, file, format);
  const upgrade = database.transaction(() => {
    // Another process may have done it since we looked.
    for (const sql of migrations.slice(formatOf(database, file, migrations.length))) database.exec(sql);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
}

/** The journal stays in SQLite's default mode: lab home folders are often network mounts, where WAL is unsafe. */
export function openDatabase(file: string, migrations = MIGRATIONS): Database.Database {
  let database: Database.Database | undefined;
  try {
    if (file !== IN_MEMORY) mkdirSync(dirname(file), { recursive: true });
    database = new Database(file, { timeout: 15_000 });
    database.pragma('foreign_keys = ON');
    migrate(database, file, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw explained(error, file);
  }
}
