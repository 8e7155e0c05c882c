/** Opens a library file and brings it to today's format. */
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { InputError, messageOf } from '../src-sim/errors.ts';
import runs from './migrations/001-runs.sql?raw';
import campaigns from './migrations/002-campaigns.sql?raw';
import library from './migrations/003-library.sql?raw';
import jobs from './migrations/004-jobs.sql?raw';

/** A library's `user_version` is how many of these it has had. A released one is never edited. */
export const MIGRATIONS: readonly string[] = [runs, campaigns, library, jobs];

export const IN_MEMORY = ':memory:';

/** "FLTL" */
const APPLICATION_ID = 0x464c544c;
const ANOTHER = 'choose another file with --library';

function formatOf(database: Database.Database, file: string, latest: number): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  const isEmpty = version === 0 && database.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  if (!isEmpty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new InputError(`${file} is a database of another program, and was left untouched; ${ANOTHER}`);
  }
  if (version > latest) {
    throw new InputError(
      `${file} was written by a later Faultline, and was left untouched; upgrade, or ${ANOTHER}`,
    );
  }
  return version;
}

function migrate(database: Database.Database, file: string, migrations: readonly string[]): void {
  const format = database.transaction(() => formatOf(database, file, migrations.length))();
  if (format === migrations.length) return;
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
    const code = (error as { code?: string }).code ?? '';
    if (!/^(E[A-Z]+|SQLITE_(NOTADB|CORRUPT|CANTOPEN|READONLY|FULL|IOERR|BUSY).*)$/.test(code)) throw error;
    throw new InputError(
      `cannot open the library ${file} (${messageOf(error)}); it was left untouched; ${ANOTHER}`,
    );
  }
}
