/** Experiment files as people save them, beyond the limits, and damaged. */
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../../src-sim/errors.ts';
import { ExperimentFile } from '../../../src-sim/experiments/experiment-file.ts';
import { FULL, seedAt } from '../../support/effort.ts';
import { FUZZ, mutatedBytes, mutatedData } from '../../support/fuzz.ts';
import { openTestLab } from '../../support/lab.ts';
import { randomFrom } from '../../support/random.ts';
import { elfPathOf } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const folder = scratchFolders()();
mkdirSync(join(folder, 'mes données'));
copyFileSync(elfPathOf('sha'), join(folder, 'mes données', 'été 1.elf'));

const CLEAN = `name: Größe
workload: { elf: mes données/été 1.elf, args: [test] }
machine:
  cores: 2
  core: { model: out-of-order }
  l1d: { size: 16384 }
  memory: { latency: 256 }
schemes: [{ id: ecc, scrubInterval: 10000 }]
limits: { cycles: 1000000 }
`;
const AS_JSON = JSON.stringify(new ExperimentFile(Buffer.from(CLEAN), '').written, null, '\t');

/** What the wizard would make of the file, and what the command line would. */
async function read(content) {
  writeFileSync(join(folder, 'e.yaml'), content);
  const { api } = openTestLab(folder, ':memory:');
  const { draft } = await api.openDraft('e.yaml');
  const { written } = new ExperimentFile(Buffer.from(content), 'e.yaml');
  return [await api.check(draft), await api.check(written)].map(({ problems, experiment }) => ({
    problems,
    experiment: { ...experiment, workload: { ...experiment?.workload, elf: undefined } },
  }));
}

const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');

it.each([
  ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', utf16],
  ['big-endian UTF-16 without a mark', Buffer.from(utf16.subarray(2)).swap16()],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['comments', `# ours\n---\n${CLEAN.replaceAll('\n', ' # note\n')}`],
  [
    'JSON with comments',
    `// ours\n${AS_JSON.replace('"machine"', '/* "a"\n*/ "machine"').replaceAll(',\n', ", // it's\n")}`,
  ],
  ['other letter case', CLEAN.replace(/\w+:|ecc|out-of-order/g, (word) => word.toUpperCase())],
  ['other numbers', CLEAN.replace('256', '0x100').replace('1000000', '1e6').replace('10000', '10_000')],
  ['quoted numbers', CLEAN.replace(/: (\d+)/g, ': "$1"')],
  ...['16KB', '16 KiB', '16k'].map((size) => [size, CLEAN.replace('16384', size)]),
  ['a path from Windows', CLEAN.replace('/', '\\')],
  ['a path from macOS', CLEAN.replace(/mes.*elf/, (path) => path.normalize('NFD'))],
])('reads a file with %s as the clean one', async (_, content) => {
  const clean = await read(CLEAN);
  expect(clean[0]).toMatchObject({ problems: [], experiment: { name: 'Größe', limits: { cycles: 1e6 } } });
  expect(await read(content)).toEqual(clean);
});

const doubling = Array.from({ length: 25 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n');
const hundred = `[${Array.from({ length: 100 }, (_, i) => i).join(', ')}]`;

it.each([
  ['seed: 1,000', /line 2: seed: "1,000" is ambiguous, because a comma/],
  ['seed: 1.000', /line 2: seed: "1.000" is ambiguous, because a point/],
  ['limits: { cycles: 1,000 }', /a comma splits a number/],
  ['campaign:\n  rawFit: 0,5', /line 3: .*ambiguous/],
  ['sweep: { seed: [500,1,000] }', /line 2: "1,000" is ambiguous/],
  ['sweep: { seed: [1,500, 2,500] }', /line 2: "1,500" is ambiguous/],
  ['seed: 1\nseed: 2', /line 3: "seed" is given twice/],
  ['name: "C:\\Users"', /write a path with \//],
  ['---\nseed: 2', /several documents/],
  [`#${'x'.repeat(4 << 20)}`, /limit is 4 MiB/],
  [`seed: ${'['.repeat(1e6)}`, /line 2: it nests more than 32 levels/],
  [`seed:\n${'- '.repeat(1e6)}`, /nests more than 32 levels/],
  ['sweep: &a { seed: *a }', /nests more than 32 levels/],
  [`a0: &a0 x\n${doubling}`, /more than 1,000,000 values/],
  [`name: &a x\nignore: [${'*a, '.repeat(1001)}]`, /more than 1,000 aliases/],
  [`sweep: { seed: ${hundred}, a: ${hundred}, b: ${hundred} }`, /over the limit of 10,000/],
  ['machine: { cores: 1e6 }', /use 1 to 256/],
  ['machine: { l1d: { size: 1 GiB } }', /use 32 B to 16 MiB/],
  ['machine: { memory: { size: 64 GiB } }', /use 1 MiB to 2 GiB/],
  ['limits: { output: 1 GiB }', /use 1 KiB to 256 MiB/],
])('refuses file %#, and names the cause', async (text, message) => {
  await expect(read(`workload: fft\n${text}`)).rejects.toThrow(message);
});

it('takes lists without spaces, and hundreds of aliases', () => {
  const { written } = new ExperimentFile(Buffer.from(`a: &a [64,128,256]\nb: [${'*a, '.repeat(500)}]`), '');
  expect(written.b[499]).toEqual(['64', '128', '256']);
});

const WORDS = [
  ...'[]{}:,-?&*!|>#"\'%@\n\t\\',
  '&a ',
  '*a',
  '!!binary ',
  '!!set ',
  '<<: ',
  '__proto__',
  '---\n',
  '1e999',
  '//',
];
const SEEDS = [
  `${CLEAN}faults: [{ site: core.register, core: 0, index: 10, bit: 3, cycle: 5000 }]\nignore: ['^t']`,
  `preset: safetynet\nworkload: &a bank\nmachine: { cores: 2 }\ncampaign: { margin: 5%, sites: [l1d.*], window: { to: 9 } }`,
  'workload: { name: fft }\nsweep:\n  machine: { cores: [1] }\n  schemes: [[parity]]\n  schemes.parity.sites: [l1d.data]',
  AS_JSON,
];

it('either reads a damaged file or says what is wrong with it', FULL, async () => {
  const random = randomFrom(seedAt(3));
  const { api } = openTestLab(folder, ':memory:');
  const fates = { read: 0, refused: 0 };
  for (let i = 0; i < 400 * FUZZ; i++) {
    const seed = Buffer.from(random.pick(SEEDS));
    const content = random.chance(0.5)
      ? mutatedBytes(seed, random, WORDS)
      : JSON.stringify(mutatedData(new ExperimentFile(seed, '').written, random));
    writeFileSync(join(folder, 'e.yaml'), content);
    try {
      await api.check(new ExperimentFile(Buffer.from(content), '').written);
      await api.openDraft('e.yaml');
      fates.read++;
    } catch (error) {
      expect(error, `${content}\n${error.stack}`).toBeInstanceOf(InputError);
      fates.refused++;
    }
  }
  expect(Math.min(fates.read, fates.refused)).toBeGreaterThan(20);
});
