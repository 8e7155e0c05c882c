/** The library under a killed writer, a full disk, a read-only folder and several writers. */
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { FULL } from '../support/effort.ts';
import { openTestLab } from '../support/lab.ts';
import { runProcess } from '../support/qemu.ts';
import { elfPathOf, ROOT } from '../support/runs.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();
const SHA = { workload: { name: 'sha', size: 'test' }, machine: { cores: 1 } };
const CLI = join(ROOT, 'dist', 'cli.js');

/** A library with one run, which no process has open. */
async function libraryWithRun(files = {}) {
  const folder = newFolder({ 'sha.json': JSON.stringify(SHA), ...files });
  const cli = commandLine(folder);
  return { folder, cli, file: join(folder, 'library.db'), run: await cli.json('run', 'sha.json') };
}

it('rolls back a write that was killed half way, and keeps what came before', async () => {
  const big = { workload: { elf: elfPathOf('sha'), args: ['test'], files: ['big'] } };
  const { folder, cli, file, run } = await libraryWithRun({ 'big.json': JSON.stringify(big) });
  // Too much for SQLite's cache, so that it reaches the file before the transaction ends.
  writeFileSync(join(folder, 'big'), Buffer.alloc(24 << 20, 1));
  const { size } = statSync(file);
  const args = [
    '--import',
    join(import.meta.dirname, 'killed.js'),
    CLI,
    'run',
    'big.json',
    '--library',
    file,
  ];
  expect(spawnSync(process.execPath, args, { cwd: folder }).signal).toBe('SIGKILL');
  expect([existsSync(`${file}-journal`), statSync(file).size > size]).toEqual([true, true]);
  expect(await cli.json('list', 'runs')).toMatchObject([{ id: run.id, outcome: 'completed' }]);
  expect(statSync(file).size).toBe(size);
});

it('stops a campaign when the file can grow no more, and resumes it to the same result', FULL, async () => {
  const campaign = { ...SHA, campaign: { trials: 600, sites: ['l1d.data'], window: { to: 50 } } };
  const { folder, cli, file } = await libraryWithRun({ 'c.json': JSON.stringify(campaign) });
  const blocks = (statSync(file).size + 90_000) >> 9;
  const command = [process.execPath, CLI, 'run', 'c.json', '--workers=1', '--library', file];
  const { exitCode, errors } = await runProcess(
    'sh',
    ['-c', `ulimit -f ${blocks}; exec "$@"`, '', ...command],
    { cwd: folder },
  );
  expect([exitCode, errors]).toEqual([
    2,
    expect.stringMatching(/^faultline: cannot use the library .*library\.db.*is safe\n$/),
  ]);
  const [stopped, earlier] = await cli.json('list', 'runs');
  expect([stopped.finished < 600, earlier.outcome]).toEqual([true, 'completed']);
  const [resumed, whole] = [
    await cli.json('resume', stopped.id),
    await cli.json('run', 'c.json', '--no-save'),
  ];
  expect(resumed.trials).toEqual(whole.trials);
});

it('keeps a result that the full library refused, and saves it when there is room', async () => {
  const { lab, api, finished } = openTestLab(newFolder());
  const { database } = lab.store;
  const id = await api.start(SHA);
  database.pragma(`max_page_count = ${database.pragma('page_count', { simple: true })}`);
  expect((await lab.whenOver(id)).message).toContain('its disk is full');
  expect(await finished(id)).toMatchObject({ status: 'failed', result: null });
  database.pragma('max_page_count = 1000000');
  expect(await api.getRun(id)).toMatchObject({
    status: 'done',
    error: null,
    result: { outcome: 'completed' },
  });
});

it('can be read in a read-only folder, and says why it cannot be written', async () => {
  const { folder, file, run } = await libraryWithRun();
  const before = readFileSync(file);
  chmodSync(file, 0o444);
  chmodSync(folder, 0o555);
  // SQLite's addon is loaded at its first use, from a place that another user may not reach.
  openTestLab(folder, ':memory:');
  // Permissions do not bind root.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65_534);
  onTestFinished(() => (isRoot && process.seteuid(0), chmodSync(folder, 0o700)));
  const { api } = openTestLab(folder);
  expect((await api.getRun(run.id)).result.output).toBe(run.output);
  expect((await api.exportBundle([run.id])).piece).not.toBe('');
  await expect(api.renameRun(run.id, 'other')).rejects.toThrow(/library\.db.*read-only/);
  expect(() => openTestLab(folder, join(folder, 'new.db'))).toThrow(/new\.db.*read-only/);
  expect(readFileSync(file).equals(before)).toBe(true);
});

it('takes the application and two command lines writing at once, from its first byte', FULL, async () => {
  const campaign = { ...SHA, campaign: { trials: 40, sites: ['core.register'] } };
  const folder = newFolder({ 'c.json': JSON.stringify(campaign) });
  let isOver = false;
  const others = Promise.all([1, 2].map(() => commandLine(folder).json('run', 'c.json', '--workers=1')));
  void others.catch(() => undefined).then(() => (isOver = true));
  const { api, finished } = openTestLab(folder);
  const id = await api.start(campaign, { workers: 1 });
  let notes = 0;
  for (; !isOver; await new Promise((resolve) => setTimeout(resolve, 20)))
    await api.annotateRun(id, String(++notes));
  expect(await finished(id)).toMatchObject({ status: 'done', note: String(notes) });
  for (const other of await others) expect(await api.trials(other.id)).toEqual(await api.trials(id));
  expect((await api.listRuns({ state: 'done' })).total).toBe(3);
});
