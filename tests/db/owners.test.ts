/** How a library tells live owners of work from dead ones. Each Store stands for a process. */
import { spawnSync } from 'node:child_process';
import { readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { MIGRATIONS, openDatabase } from '../../db/database.ts';
import { BEAT_MS, SILENCE_MS } from '../../db/heartbeats.ts';
import { WorkTaken } from '../../db/owners.ts';
import { Store } from '../../db/store.ts';
import { PATIENTLY } from '../support/cli.ts';
import { FULL } from '../support/effort.ts';
import { openTestLab } from '../support/lab.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();
const EXPERIMENT = { name: 'x', workload: { name: 'sha' }, machine: { cores: 1 }, schemes: [], faults: [] };
const INPUTS = { name: 'x', elf: new Uint8Array(1), args: [], stdin: new Uint8Array(), files: [] };
const DAY_MS = 86_400_000;

afterEach(() => vi.useRealTimers());

const heartbeatsIn = (folder) => readdirSync(folder).filter((name) => name.includes('.heartbeat-'));

/** As if every owner had been silent for this long. */
function silence(folder, milliseconds = SILENCE_MS + 5000) {
  const then = new Date(Date.now() - milliseconds);
  for (const name of heartbeatsIn(folder)) utimesSync(join(folder, name), then, then);
}

function open(folder, name = 'library.db') {
  const store = new Store(join(folder, name));
  onTestFinished(() => store.close());
  return store;
}

const statusFromOutside = (folder, id) => open(folder).summary(id).status;

/** A running campaign, whose owner's columns are then changed by `change`, which is SQL. */
function campaign(change) {
  const folder = newFolder();
  const owner = open(folder);
  const id = owner.create(EXPERIMENT, INPUTS, { kind: 'campaign' });
  owner.batches.setStatus(id, 'running');
  if (change) owner.database.exec(`UPDATE runs SET ${change}`);
  return { folder, owner, id };
}

const freePid = () => spawnSync(process.execPath, ['--version']).pid;
const ELSEWHERE = () => `owner_host = 'other', owner_pid_space = 'other', owner_pid = ${freePid()}`;

it('finds a killed owner at once on its own host, though the host has been renamed', () => {
  const { folder, id } = campaign(`owner_host = 'old name', owner_pid = ${freePid()}`);
  expect(statusFromOutside(folder, id)).toBe('interrupted');
  expect(heartbeatsIn(folder)).toEqual([]);
});

it.each([
  ['on another host', ELSEWHERE],
  ['whose pid is in use', () => 'owner_pid = 1'],
])('believes in an owner %s exactly while its heart beats', (_, change) => {
  const { folder, id } = campaign(change());
  silence(folder, SILENCE_MS / 3);
  expect(statusFromOutside(folder, id)).toBe('running');
  expect(open(folder).batches.claim(id)).toBe(false);
  silence(folder);
  expect(statusFromOutside(folder, id)).toBe('interrupted');
});

it.each([DAY_MS, -DAY_MS])("is not misled when the observer's clock is out by %d ms", (skew) => {
  const [live, dead] = [campaign(ELSEWHERE()), campaign(ELSEWHERE())];
  silence(dead.folder);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + skew });
  expect([live, dead].map(({ folder, id }) => statusFromOutside(folder, id))).toEqual([
    'running',
    'interrupted',
  ]);
});

it('finds the heartbeat through a link to the library', () => {
  const { folder, id } = campaign();
  const other = newFolder();
  symlinkSync(join(folder, 'library.db'), join(other, 'link.db'));
  expect(open(other, 'link.db').summary(id).status).toBe('running');
});

it('beats while it has work, and leaves no file afterwards', () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { folder, owner, id } = campaign();
  silence(folder);
  vi.advanceTimersByTime(BEAT_MS);
  expect(statusFromOutside(folder, id)).toBe('running');
  owner.abandon(id, 'paused');
  vi.advanceTimersByTime(BEAT_MS);
  expect([heartbeatsIn(folder), vi.getTimerCount()]).toEqual([[], 0]);
});

it('gives an owner that wakes its work back, each part as it was', () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { folder, owner, id } = campaign();
  const queued = owner.create(EXPERIMENT, INPUTS, { kind: 'campaign' });
  const statuses = () => [id, queued].map((one) => statusFromOutside(folder, one));
  silence(folder);
  expect(statuses()).toEqual(['interrupted', 'interrupted']);
  vi.advanceTimersByTime(BEAT_MS);
  expect(statuses()).toEqual(['running', 'queued']);
});

it.each([
  ['resumed', (other, id) => other.batches.claim(id), 'queued'],
  ['resumed and paused', (other, id) => (other.batches.claim(id), other.abandon(id, 'paused')), 'paused'],
  ['deleted', (other, id) => other.setDeleted([id], true), 'interrupted'],
])('lets an owner that wakes change nothing of work that was %s meanwhile', (_, take, status) => {
  const { folder, owner, id } = campaign();
  silence(folder);
  take(open(folder), id);
  expect(() => owner.writeAsOwner(id, () => owner.rename(id, 'changed'))).toThrow(WorkTaken);
  owner.abandon(id, 'failed');
  expect(owner.database.prepare('SELECT name, status FROM runs').all()).toEqual([{ name: 'x', status }]);
});

it('settles the work that 0.1.0 left running', () => {
  const folder = newFolder();
  const old = openDatabase(join(folder, 'library.db'), MIGRATIONS.slice(0, 4));
  const insert = old.prepare(
    `INSERT INTO runs (id, name, created_at, status, owner_host, owner_pid, claimed_at, simulator_version,
       inputs_digest, workload, cores, schemes, faults, experiment)
     VALUES (?, '', '2026', 'running', ?, ?, ${Date.now()}, '0.1.0', '', '', 1, '', 0, '{}')`,
  );
  insert.run('a', 'old name', process.pid);
  insert.run('b', hostname(), freePid());
  insert.run('c', hostname(), process.pid);
  const statuses = () => ['a', 'b', 'c'].map((id) => statusFromOutside(folder, id));
  expect(statuses()).toEqual(['interrupted', 'interrupted', 'running']);
  // Its pid is in use, so only its progress shows whether 0.1.0 is still there.
  silence(folder);
  old.exec('UPDATE runs SET finished = 1').close();
  expect(statuses()[2]).toBe('running');
  silence(folder);
  expect(statuses()[2]).toBe('interrupted');
});

const DRAFT = {
  workload: { name: 'sha', size: 'test' },
  machine: { cores: 1 },
  campaign: { trials: 30, sites: ['core.register'] },
};

it('has a lab that wakes finish its lapsed campaign, and give up one that was taken', FULL, async () => {
  const folder = newFolder();
  const { lab, api, finished } = openTestLab(folder);
  const [taken, kept] = [await api.start(DRAFT, { workers: 1 }), await api.start(DRAFT, { workers: 1 })];
  silence(folder);
  const other = open(folder);
  expect(other.batches.claim(taken)).toBe(true);
  expect(await lab.whenOver(taken)).toBeInstanceOf(WorkTaken);
  expect(await finished(kept)).toMatchObject({ status: 'done', finished: 30 });
  expect(other.get(taken)).toMatchObject({ status: 'queued', finished: 0, result: null });
});

it('has a lab that wakes stop a paused run that was deleted', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const folder = newFolder();
  const { lab, api, children } = openTestLab(folder);
  const id = await api.start({ ...DRAFT, campaign: undefined }, { isPaused: true });
  silence(folder);
  open(folder).setDeleted([id], true);
  expect(lab.going.runs).toEqual([]);
  vi.advanceTimersByTime(BEAT_MS);
  vi.useRealTimers();
  await expect.poll(() => children[0].signalCode, PATIENTLY).toBe('SIGKILL');
});
