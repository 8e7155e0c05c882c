import { mkdirSync, readFileSync, rmdirSync, truncateSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { MIGRATIONS, openDatabase } from '../../db/database.ts';
import { Store } from '../../db/store.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();

it('applies only the migrations that a library lacks, all or none', () => {
  const file = join(newFolder(), 'library.db');
  openDatabase(file).exec("INSERT INTO blobs VALUES ('a', x'00')").close();
  const next = [...MIGRATIONS, 'CREATE TABLE more (a)'];
  expect(() => openDatabase(file, [...next, 'NONSENSE'])).toThrow('syntax');
  const database = openDatabase(file, next);
  expect(database.prepare('SELECT digest FROM blobs LEFT JOIN more').pluck().all()).toEqual(['a']);
  database.close();
});

it('takes a backup before it migrates, and does not migrate without one', () => {
  const file = join(newFolder(), 'library.db');
  const [first, backup] = [MIGRATIONS.slice(0, 1), `${file}.format-1.backup`];
  openDatabase(file, first).exec("INSERT INTO blobs VALUES ('a', x'00')").close();
  const before = readFileSync(file);
  mkdirSync(backup);
  expect(() => openDatabase(file)).toThrow('cannot use the library');
  expect(readFileSync(file).equals(before)).toBe(true);
  rmdirSync(backup);
  openDatabase(file).close();
  const old = openDatabase(backup, first);
  expect(old.prepare('SELECT digest FROM blobs').pluck().all()).toEqual(['a']);
  old.close();
});

it.each([
  ['text', () => undefined, /text is damaged/],
  ['cut.db', (file) => (openDatabase(file).close(), truncateSync(file, 9000)), /cut.db is damaged/],
  [
    'overwritten.db',
    (file) => (
      openDatabase(file).close(),
      writeFileSync(file, readFileSync(file).fill(0x55, 20_000, 30_000))
    ),
    /overwritten.db is damaged/,
  ],
  ['foreign.db', (file) => new Database(file).exec('CREATE TABLE t (a)').close(), /another program/],
  ['later.db', (file) => openDatabase(file, [...MIGRATIONS, 'SELECT 1']).close(), /a later Faultline/],
])('refuses %s and leaves it untouched', (name, make, message) => {
  const file = join(newFolder({ text: 'not a database, but precious'.repeat(10) }), name);
  make(file);
  const before = readFileSync(file);
  expect(() => openDatabase(file)).toThrow(message);
  expect(readFileSync(file).equals(before)).toBe(true);
});

it('opens a library of the first format, in which a run left going by a process from before this boot is interrupted', () => {
  const file = join(newFolder(), 'library.db');
  const old = openDatabase(file, MIGRATIONS.slice(0, 1));
  const insert =
    "INSERT INTO runs VALUES ('abc', 'Old', '2026', NULL, 'running', ?, 1, '0.1.0', 'x', 'fft test', 4, '', 0, NULL, NULL, NULL, NULL, '{}')";
  old.prepare(insert).run(hostname());
  old.close();
  const store = new Store(file);
  expect(store.get('abc')).toMatchObject({ name: 'Old', kind: 'run', status: 'interrupted' });
  store.close();
});
