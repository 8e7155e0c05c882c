/**
 * tests/fixtures/0.1.0 holds a library and a bundle written by that release, with every kind of work in every state,
 * and what its command line printed about them. Never remake these files: add a folder for each new release.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { FULL } from '../support/effort.ts';
import { openTestLab } from '../support/lab.ts';
import { ROOT } from '../support/runs.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();
const fixture = (name) => readFileSync(join(ROOT, 'tests', 'fixtures', '0.1.0', name));
const PRINTED = JSON.parse(gunzipSync(fixture('printed.json.gz')));

/** The paths at which `now` lacks a value of `then`, or has another. Keys and warnings may be added. */
function changesFrom(then, now, path = '') {
  const isTree = (value) => typeof value === 'object' && value !== null;
  if (!isTree(then) || !isTree(now))
    return then === now ? [] : [`${path}: ${JSON.stringify(then)} → ${JSON.stringify(now)}`];
  if (path.endsWith('.warnings')) return then.filter((warning) => !now.includes(warning));
  const keys = [...Object.keys(then), ...(Array.isArray(then) ? ['length'] : [])];
  return keys.flatMap((key) => changesFrom(then[key], now[key], `${path}.${key}`));
}

/**
 * The one result that 0.1.0 got wrong in this library. In "Stream of faults" 4 of 8 runs crashed, and no fault arrived
 * in the rest, which 0.1.0 left out of its shares. These are the shares and Wilson bounds of 4 runs, and of 8.
 */
const CORRECTED = /share.*: (1 → 0\.5|1 → 0\.7847\d+|0\.5101\d+ → 0\.2152\d+|0\.4898\d+ → 0\.3244\d+)$/;
const breaksFrom = (then, now) => changesFrom(then, now).filter((change) => !CORRECTED.test(change));

const SOURCES = {
  library: async () => newFolder({ 'library.db': fixture('library.db') }),
  async bundle() {
    const folder = newFolder({ 'work.faultline': fixture('work.faultline') });
    await commandLine(folder).json('import', 'work.faultline');
    return folder;
  },
};

const byName = async (api) => Object.fromEntries((await api.listRuns()).runs.map((run) => [run.name, run]));

it.each(Object.keys(SOURCES))('the %s of 0.1.0 exports every column that it did', async (source) => {
  const { api } = openTestLab(await SOURCES[source]());
  for (const { args, json } of PRINTED.filter(({ args }) => args[0] === 'export')) {
    const request = { ids: args.slice(1, -4), table: args.at(-3), format: 'json' };
    let text = '';
    for (let piece = { next: undefined }; piece.next !== null; text += piece.text)
      piece = await api.exportTable(request, piece.next);
    expect.soft(breaksFrom(json, JSON.parse(text)), request.table).toEqual([]);
  }
  const runs = await byName(api);
  expect(runs.Campaign).toMatchObject({ tags: ['thèse'], note: 'Two lines,\n"quoted"' });
  const { summary } = await api.campaign(runs['Stream of faults'].id);
  expect(summary.sites[0].shares.crash.value).toBe(0.5);
});

it('the library of 0.1.0 keeps its comparison, its study and its unfinished work', async () => {
  const { api } = openTestLab(await SOURCES.library());
  const runs = await byName(api);
  expect(await api.comparisons()).toMatchObject([{ name: 'Pair', ids: [runs.Plain.id, runs.Corrupted.id] }]);
  const [study] = (await api.studyStates()).find(({ id }) => id === 'scalable-coherence').kept;
  expect([study.simulatorVersion, study.claims.length > 0]).toEqual(['0.1.0', true]);
  expect(runs).toMatchObject({
    Cancelled: { status: 'paused', finished: 6 },
    Submitted: { status: 'submitted' },
    // Its application was killed on a host of another name.
    Killed: { status: 'interrupted' },
  });
});

it('the command line shows and compares the work of 0.1.0 with every key that it did', FULL, async () => {
  const cli = commandLine(await SOURCES.library());
  for (const { args, json } of PRINTED.filter(({ args }) => args[0] !== 'export'))
    expect.soft(breaksFrom(json, await cli.json(...args)), args.join(' ')).toEqual([]);
});
