import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { beforeAll, expect, it } from 'vitest';
import { InputError } from '../../../src-sim/errors.ts';
import { AWKWARD } from '../../support/awkward.ts';
import { commandLine } from '../../support/cli.ts';
import { FULL, seedAt } from '../../support/effort.ts';
import { forge } from '../../support/forged.ts';
import { openTestLab } from '../../support/lab.ts';
import { FUZZ, mutatedData } from '../../support/fuzz.ts';
import { randomFrom } from '../../support/random.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const workload = { name: 'sha', size: 'test' };
const campaign = { trials: 8, sites: ['core.register', 'l1d.data'] };

/** A library with a run of a program whose files are gone, a campaign and a sweep; and the bundle of them all. */
let home, ids, bundle;
beforeAll(async () => {
  home = newFolder({
    'data é.txt': 'input',
    'run.json': JSON.stringify({
      name: AWKWARD,
      workload: { elf: 'own.elf', args: ['test'], files: ['data é.txt'] },
    }),
    'campaign.json': JSON.stringify({ workload, campaign }),
    'sweep.json': JSON.stringify({ workload, sweep: { schemes: [['ecc']], 'machine.l1d.ways': [2, 3] } }),
  });
  copyFileSync(join(ROOT, 'src-sim/guest/elf/sha.elf'), join(home, 'own.elf'));
  const cli = commandLine(home);
  ids = [];
  for (const name of ['run', 'campaign', 'sweep']) ids.push((await cli.json('run', `${name}.json`)).id);
  for (const name of ['own.elf', 'data é.txt']) rmSync(join(home, name));
  expect((await cli.call('export', ...ids, '-o', 'all.faultline')).exitCode).toBe(0);
  bundle = readFileSync(join(home, 'all.faultline'));
});

function openWith(files = {}) {
  const folder = newFolder({ 'all.faultline': bundle, ...files });
  return { ...openTestLab(folder), folder };
}

async function exported(api, some) {
  const { piece, next } = await api.exportBundle(some);
  expect(next).toBeNull();
  return Buffer.from(piece, 'base64');
}

const everything = (api) =>
  Promise.all([
    api.listRuns(),
    api.getRun(ids[0]),
    api.campaign(ids[1]),
    api.trials(ids[1]),
    api.breakdown(ids[1], 'bit'),
    api.sweep(ids[2]),
  ]);

const forged = (edit) => forge(bundle, edit);
const without = (prefix) =>
  forged((entries) =>
    Object.keys(entries).forEach((name) => name.startsWith(prefix) && delete entries[name]),
  );

it('carries everything to another library, once, and runs there without the files', async () => {
  const { api, finished } = openWith();
  expect(await api.importBundle('all.faultline')).toEqual({
    ids,
    added: 3,
    updated: 0,
    restored: 0,
    present: 0,
  });
  expect(await api.importBundle('all.faultline')).toMatchObject({ added: 0, present: 3 });
  expect(await everything(api)).toEqual(await everything(openTestLab(home).api));

  const run = await api.getRun(ids[0]);
  expect(run.name).toBe(AWKWARD);
  const again = await finished(await api.start(run.experiment, { inputsFrom: run.id }));
  expect([again.result, again.inputsDigest]).toEqual([run.result, run.inputsDigest]);

  await api.deleteRuns([ids[2]]);
  expect(await api.importBundle('all.faultline')).toMatchObject({ restored: 1, present: 2 });
  expect((await api.sweep(ids[2])).rows).toHaveLength(2);
});

it('brings a campaign up to date from a copy that went further, and never back', async () => {
  const away = openWith();
  await away.api.importBundle('all.faultline');
  await away.api.tagRuns([ids[1]], { add: ['theirs'] });
  await away.api.proceed(ids[1], { trials: 12, workers: 1 });
  const midway = await exported(away.api, [ids[1]]);
  await away.finished(ids[1]);

  const { api } = openWith({ midway, further: await exported(away.api, [ids[1]]) });
  await api.importBundle('midway');
  expect(await api.getRun(ids[1])).toMatchObject({
    status: 'interrupted',
    finished: 8,
    planned: 12,
    tags: ['theirs'],
  });
  await api.annotateRun(ids[1], 'ours');
  expect(await api.importBundle('further')).toMatchObject({ updated: 1 });
  expect(await api.importBundle('all.faultline')).toMatchObject({ added: 2, present: 1 });
  expect(await api.getRun(ids[1])).toMatchObject({ status: 'done', finished: 12, note: 'ours' });
  expect(await api.trials(ids[1])).toEqual(await away.api.trials(ids[1]));
});

it('takes the whole sweep for a part of one', async () => {
  const from = openTestLab(home).api;
  const { api } = openWith({ part: await exported(from, [(await from.sweep(ids[2])).rows[1].run.id]) });
  expect((await api.importBundle('part')).ids).toEqual([ids[2]]);
});

it.each([
  ['an empty file', () => '', /damaged \(it is empty\)/],
  ['a table', () => 'id,name\n', /not a Faultline bundle/],
  ['another zip file', () => zipSync({ 'manifest.json': strToU8('{}') }), /not a Faultline bundle/],
  ['half a bundle', () => bundle.subarray(0, bundle.length >> 1), /damaged \(it is cut short/],
  [
    'a later format',
    () => forged((_, manifest) => Object.assign(manifest, { version: 3, writtenBy: '9.0.0' })),
    /later Faultline \(9\.0\.0\)/,
  ],
  [
    'an edited entry',
    () => zipSync({ ...unzipSync(bundle), 'tallies/0.jsonl': strToU8('[]') }),
    /tallies\/0\.jsonl has changed/,
  ],
  ['missing trials', () => without('trials/'), /lacks trials/],
  ['missing results', () => without('results/'), /lacks its result/],
  ['missing programs', () => without('blobs/'), /do not fit together/],
  [
    'a wrong record',
    () =>
      forged(
        (entries) =>
          (entries['runs/0.jsonl'] = strToU8(
            strFromU8(entries['runs/0.jsonl']).replace('"sweep"', '"other"'),
          )),
      ),
    /wrong kind/,
  ],
])('refuses %s and changes nothing', async (_, make, message) => {
  const { api, folder } = openWith({ bad: make() });
  const before = readFileSync(join(folder, 'library.db'));
  const error = await api.importBundle('bad').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(readFileSync(join(folder, 'library.db')).equals(before)).toBe(true);
});

it('either refuses a bundle with a flipped bit, or imports exactly what was exported', async () => {
  const right = await everything(openTestLab(home).api);
  // The zip file's directory is at its end, and would hardly be hit otherwise.
  const places = fc.oneof(
    fc.nat(bundle.length - 1),
    fc.integer({ min: bundle.length - 1500, max: bundle.length - 1 }),
  );
  let refused = 0;
  for (const [place, bit] of fc.sample(fc.tuple(places, fc.nat(7)), { seed: 5, numRuns: 40 })) {
    const { api, folder } = openWith();
    writeFileSync(
      join(folder, 'bad'),
      bundle.map((byte, at) => (at === place ? byte ^ (1 << bit) : byte)),
    );
    const error = await api.importBundle('bad').then(
      () => undefined,
      (thrown) => thrown,
    );
    refused += Number(error !== undefined);
    if (error) expect([error.name, (await api.listRuns()).total]).toEqual(['InputError', 0]);
    else expect(await everything(api)).toEqual(right);
  }
  expect(refused).toBeGreaterThan(10);
});

it(
  'refuses a bundle whose records were changed and sealed again, or can show all that it took',
  FULL,
  async () => {
    const random = randomFrom(seedAt(7));
    const fates = { refused: 0, taken: 0 };
    const folder = newFolder();
    for (let i = 0; i < 60 * FUZZ; i++) {
      const bad = forged((entries) => {
        const name = random.pick(Object.keys(entries).filter((one) => one.endsWith('.jsonl')));
        const rows = strFromU8(entries[name])
          .split('\n')
          .map((line) => JSON.parse(line));
        const row = random.pick(rows.slice(1));
        const nested = row.findIndex((cell) => String(cell).startsWith('{'));
        if (nested >= 0 && random.chance(0.7))
          row[nested] = JSON.stringify(mutatedData(JSON.parse(row[nested]), random));
        else rows[rows.indexOf(row)] = mutatedData(row, random);
        entries[name] = strToU8(rows.map((cells) => JSON.stringify(cells)).join('\n'));
      });
      writeFileSync(join(folder, 'bad'), bad);
      const { api } = openTestLab(folder, ':memory:');
      try {
        const taken = (await api.importBundle('bad')).ids;
        await api.exportTable({ ids: taken, table: 'runs', format: 'csv' });
        await api.exportTable({ ids: [taken[1]], table: 'trials', format: 'csv' });
        await everything(api);
        fates.taken++;
      } catch (error) {
        expect(error, `mutation ${i}: ${error.stack}`).toBeInstanceOf(InputError);
        fates.refused++;
      }
    }
    expect(Math.min(fates.refused, fates.taken)).toBeGreaterThan(10);
  },
);

it('refuses at once a bundle that claims to unpack to too much', async () => {
  const vast = Buffer.from(zipSync({ 'manifest.json': new Uint8Array(100) }, { level: 0 }));
  vast.writeUInt32LE(2 ** 31, vast.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
  await expect(openWith({ vast }).api.importBundle('vast')).rejects.toThrow('more than a bundle may hold');
});

it('never reads a file of this computer because a bundle names it', async () => {
  const path = join(newFolder({ 'ours.txt': 'private' }), 'ours.txt');
  const named = forged((entries) => {
    const replace = (name, old, text) =>
      (entries[name] = strToU8(strFromU8(entries[name]).replaceAll(old, text)));
    const inRecord = (data) => JSON.stringify(JSON.stringify(data)).slice(1, -1);
    replace('runs/0.jsonl', inRecord(['data é.txt']), inRecord([path]));
    replace('plans/0.jsonl', inRecord(workload), inRecord({ elf: path }));
  });
  const { api, finished } = openWith({ named, 'more.txt': 'more' });
  await api.importBundle('named');
  const { experiment } = await api.getRun(ids[0]);
  const withMore = { ...experiment, workload: { ...experiment.workload, stdin: 'more.txt' } };
  const refusal = `${path} was not saved with`;
  for (const draft of [experiment, withMore])
    await expect(api.start(draft, { inputsFrom: ids[0] })).rejects.toThrow(refusal);
  await expect(api.start((await api.sweep(ids[2])).draft, { inputsFrom: ids[2] })).rejects.toThrow(refusal);
  const chosen = await api.start(withMore, { inputsFrom: ids[0], chosen: [path] });
  expect((await finished(chosen)).outcome).toBe('completed');
});

it('never reads a netlist of this computer because a bundle names it', async () => {
  const named = forge(readFileSync(join(ROOT, 'tests/fixtures/bundle-1.faultline')), (entries) => {
    entries['runs/0.jsonl'] = strToU8(
      strFromU8(entries['runs/0.jsonl']).replaceAll('c17.bench', 'ours.bench'),
    );
  });
  const { api } = openWith({ named, 'ours.bench': 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)' });
  await api.importBundle('named');
  const { id, experiment } = await api.getRun((await api.listRuns({ kinds: ['bench'] })).runs[0].id);
  await expect(api.start(experiment, { inputsFrom: id })).rejects.toThrow('ours.bench was not saved with');
});

it('imports from the command line, even a bundle that was unpacked and zipped again', FULL, async () => {
  const cli = commandLine(newFolder({ 'again.zip': zipSync(unzipSync(bundle)), 'notes.txt': 'text' }));
  const { output, errors } = await cli.call('import', 'again.zip');
  expect(errors).toContain('3 added');
  expect(output).toContain('=1+1 <script>');
  expect(output).not.toContain('\x1b');
  expect(await cli.json('import', 'again.zip')).toMatchObject({ ids, present: 3 });
  expect(await cli.call('import', 'notes.txt')).toMatchObject({
    exitCode: 2,
    errors: expect.stringContaining('not a Faultline bundle'),
  });
});
