import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { MIGRATIONS, openDatabase } from '../../../db/database.ts';
import { AWKWARD } from '../../support/awkward.ts';
import { commandLine } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();

/** A library from before tags and notes, with rows that are only ever listed. */
function openOld(rows) {
  const folder = newFolder();
  const database = openDatabase(join(folder, 'library.db'), MIGRATIONS.slice(0, 2));
  const insert = database.prepare(
    `INSERT INTO runs (id, name, created_at, status, outcome, kind, cycles, owner_host, owner_pid, simulator_version,
       inputs_digest, workload, cores, schemes, faults, experiment)
     VALUES (@id, @name, @at, @status, @outcome, @kind, @cycles, '', 0, '0.1.0', '', 'fft test', @cores, @schemes, 0, '{}')`,
  );
  const ids = rows.map((row, i) => {
    const id = `${i}`.repeat(12);
    insert.run({
      id,
      at: `2026-01-0${i + 1}T00:00:00.000Z`,
      status: 'done',
      outcome: null,
      kind: 'run',
      cycles: null,
      cores: 4,
      schemes: '',
      ...row,
    });
    return row.id ?? id;
  });
  database.close();
  const { api } = openTestLab(folder);
  return {
    api,
    ids,
    folder,
    names: async (query) => (await api.listRuns(query)).runs.map(({ name }) => name),
  };
}

it('filters, sorts and pages', async () => {
  const { api, names } = openOld([
    { name: 'b', outcome: 'sdc', cycles: 100 },
    { name: 'C', status: 'cancelled' },
    { name: 'a', kind: 'campaign', cycles: 20 },
  ]);
  expect(await names()).toEqual(['a', 'C', 'b']);
  expect(await names({ sort: 'name', isAscending: true })).toEqual(['a', 'b', 'C']);
  expect(await names({ sort: 'cycles', isAscending: true })).toEqual(['a', 'b', 'C']);
  expect(await names({ sort: 'cycles' })).toEqual(['b', 'a', 'C']);
  expect(await names({ kinds: ['campaign', 'sweep'] })).toEqual(['a']);
  expect(await names({ state: 'cancelled' })).toEqual(['C']);
  expect(await api.listRuns({ offset: 1, limit: 1 })).toMatchObject({ total: 3, runs: [{ name: 'C' }] });
  expect((await api.facets()).states).toEqual(['cancelled', 'done', 'sdc']);
  await expect(api.listRuns({ sort: 'name; DROP TABLE runs' })).rejects.toThrow('unknown order');
});

it('takes what is searched for as plain text, in names, tags and notes', async () => {
  const { api, ids, names } = openOld([{ name: AWKWARD }, { name: 'aXb 50' }, { name: 'Café' }]);
  for (const search of ['%', 'a_b', "'q'", '"x"', '<SCRIPT>', '\\input', '\x1b['])
    expect(await names({ search })).toEqual([AWKWARD]);
  expect(await names({ search: ' CAFE\u0301\u00a0fft ' })).toEqual(['Café']);
  await api.annotateRun(ids[1], ' two\r\nlines_ ');
  await api.tagRuns([ids[2]], { add: ['"100%"'] });
  expect((await api.getRun(ids[1])).note).toBe('two\nlines_');
  expect(await names({ search: 'lines_ two' })).toEqual(['aXb 50']);
  expect(await names({ search: '"100%"' })).toEqual(['Café']);
});

it('keeps one spelling of a tag, matches it whole, and refuses what is too long', async () => {
  const { api, ids, names } = openOld([{ name: 'a' }, { name: 'b' }]);
  await api.tagRuns([ids[0]], { add: [' Figure  3 ,, paper, PAPER'] });
  await api.tagRuns([ids[1]], { add: ['figure 3', 'paper 2'] });
  expect((await api.facets()).tags).toEqual(['Figure 3', 'paper', 'paper 2']);
  expect(await names({ tag: 'paper' })).toEqual(['a']);
  await api.tagRuns(ids, { remove: ['FIGURE 3'] });
  await expect(api.tagRuns(ids, { add: ['fine', 'x'.repeat(41)] })).rejects.toThrow('at most 40');
  await expect(api.tagRuns([ids[0], 'ffff'], { add: ['fine'] })).rejects.toThrow('no run "ffff"');
  await expect(api.annotateRun(ids[0], 'x'.repeat(10_001))).rejects.toThrow('at most 10,000');
  expect((await api.facets()).tags).toEqual(['paper', 'paper 2']);
});

it('lets a tag be respelt by the only run that has it', async () => {
  const { api, ids } = openOld([{ name: 'a' }]);
  await api.tagRuns(ids, { add: ['ecc'] });
  await api.tagRuns(ids, { remove: ['ecc'], add: ['ECC'] });
  expect((await api.facets()).tags).toEqual(['ECC']);
});

it('searches what a row shows, and only the start of its id', async () => {
  const { names } = openOld([
    { name: 'four, 4 cores', id: '8a8b8c8d8ecc', cycles: 1_234_567 },
    { name: 'eight', cores: 8, schemes: 'parity safetynet' },
    { name: 'fft, 128 cores', cores: 128, schemes: 'ecc' },
    { name: 'swept', kind: 'sweep', cores: 8 },
  ]);
  const searches = {
    '8 cores': ['eight'],
    '128 Cores ecc': ['fft, 128 cores'],
    none: ['four, 4 cores'],
    ecc: ['fft, 128 cores'],
    'parity + safetynet': ['eight'],
    '1,234,567': ['four, 4 cores'],
    '8': ['fft, 128 cores', 'eight'],
    '8A8B': ['four, 4 cores'],
    '8b8c': [],
    '0.1.0 sweep': ['swept'],
  };
  for (const [search, found] of Object.entries(searches))
    expect([search, await names({ search })]).toEqual([search, found]);
  expect(await names({ search: 'fft', among: ['8a8b8c8d8ecc'] })).toEqual(['four, 4 cores']);
});

it('saves tags and a note together or not at all', async () => {
  const { api, ids } = openOld([{ name: 'a' }]);
  expect(await api.labelRun(ids[0], { tags: 'x, y', note: 'kept' })).toEqual({});
  expect((await api.labelRun(ids[0], { tags: 'z'.repeat(41), note: 'lost' })).tags).toContain('at most 40');
  expect((await api.labelRun(ids[0], { tags: 'z', note: 'z'.repeat(10_001) })).note).toContain('10,000');
  expect(await api.getRun(ids[0])).toMatchObject({ tags: ['x', 'y'], note: 'kept' });
});

it('lists what was deleted until the day that it names, and then erases it', async () => {
  const { api, ids, folder, names } = openOld([{ name: 'a' }, { name: 'b' }]);
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2027-03-01T12:00Z') });
  onTestFinished(() => vi.useRealTimers());
  await api.deleteRuns([ids[1]]);
  vi.setSystemTime(new Date('2027-03-02T12:00Z'));
  await api.deleteRuns([ids[0]]);
  await expect(api.getRun('0000')).rejects.toThrow(`"faultline restore ${ids[0]}"`);
  const deletedAt = (time) => (vi.setSystemTime(new Date(time)), openTestLab(folder).api.deletedRuns());
  expect(await deletedAt('2027-03-31T11:59Z')).toMatchObject({
    daysKept: 30,
    runs: [{ name: 'a' }, { name: 'b', keptUntil: '2027-03-31T12:00:00.000Z' }],
  });
  expect(await deletedAt('2027-03-31T12:01Z')).toMatchObject({ total: 1, runs: [{ name: 'a' }] });
  await api.restoreRuns(ids);
  expect(await names()).toEqual(['a']);
});

it('deletes, lists and restores from the command line', FULL, async () => {
  const { ids, folder, names } = openOld([{ name: 'a' }, { name: 'b' }]);
  const cli = commandLine(folder);
  expect((await cli.call('delete', '11')).errors).toContain(`"faultline restore ${ids[1]}" undoes this`);
  expect((await cli.call('list', 'deleted')).output).toMatch(/kept until.*\n1{12} .* run +b\n$/);
  expect(await cli.call('restore', '11', '00')).toMatchObject({
    exitCode: 2,
    errors: expect.stringContaining('no run "00"'),
  });
  expect(await names()).toEqual(['a']);
  expect(await cli.json('restore', '11')).toEqual([{ id: ids[1], name: 'b' }]);
  expect(await names()).toEqual(['b', 'a']);
});
