import { join } from 'node:path';
import { expect, it } from 'vitest';
import { MIGRATIONS, openDatabase } from '../../../db/database.ts';
import { AWKWARD } from '../../support/awkward.ts';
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
     VALUES (@id, @name, @at, @status, @outcome, @kind, @cycles, '', 0, '0.1.0', '', 'fft test', 4, '', 0, '{}')`,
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
      ...row,
    });
    return id;
  });
  database.close();
  const { api } = openTestLab(folder);
  return { api, ids, names: async (query) => (await api.listRuns(query)).runs.map(({ name }) => name) };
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
