import { applyOverride, CATALOGUE, ExperimentFile, readOverride, resolveExperiment } from '#simulator';
import { expect, it } from 'vitest';

const resolve = (written) => resolveExperiment({ workload: 'fft', ...written });
const read = (bytes) => resolveExperiment(new ExperimentFile(bytes, 'e.yaml').written);

it('needs only a workload, and resolves to itself', () => {
  const experiment = resolve({});
  expect(experiment).toMatchObject({
    machine: { cores: 4, core: { model: 'in-order' } },
    schemes: [],
    seed: 1,
  });
  expect(resolveExperiment(experiment)).toEqual(experiment);
});

it.each(CATALOGUE.presets)('lets its own keys override the preset $id', ({ id }) => {
  const { machine } = resolve({ preset: id });
  expect(resolve({ preset: id, machine: { cores: 2 } }).machine).toEqual({ ...machine, cores: 2 });
});

it.each(['32 KiB', '32KB', '32k', '0x8000', '32_768', 32768])('reads the size %j', (size) => {
  expect(resolve({ machine: { l1i: { size } } }).machine.l1i.size).toBe(32768);
});

it.each([
  [
    { machine: { core: { modle: 'in-order' } } },
    /machine.core.modle: unknown key "modle"; the nearest known key is "model"/,
  ],
  [{ machine: { l1d: { size: '48 KiB' } } }, /48 KiB with 4 ways.*cannot be built.*64 KiB, or 3 ways/],
  [{ machine: { l1d: { line: 48 } } }, /not a power of two; use 32 B or 64 B/],
  [{ machine: { cores: 257 } }, /out of range; use 1 to 256/],
  [{ machine: { cores: '1,5' } }, /ambiguous/],
  [{ machine: { coherence: { protocol: 'mesif' } } }, /use msi, mesi, mosi or moesi/],
  [{ schemes: ['ec'] }, /unknown scheme "ec"/],
  [{ schemes: ['ecc', 'ecc'] }, /listed twice/],
  [{ workload: undefined }, /needs a workload/],
  [{ workload: { elf: 'a', harts: 5 } }, /only 4 cores; raise machine.cores/],
  [{ version: 2 }, /needs a later Faultline/],
  [{ faults: [{ site: 'core.pc' }] }, /faults\[0\].cycle: a fault needs the cycle/],
])('refuses %j', (written, message) => {
  expect(() => resolve(written)).toThrow(message);
});

const TEXT = 'name: Größe\nworkload: { elf: a.elf, args: [010, 1e3] }\nmachine:\n  cores: 8\n';

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
])('reads a file in %s, leaving arguments as written', (_, bytes) => {
  expect(read(bytes)).toMatchObject({
    name: 'Größe',
    workload: { args: ['010', '1e3'] },
    machine: { cores: 8 },
  });
});

it('knows the line of each key, and of a syntax error', () => {
  expect(new ExperimentFile(Buffer.from(TEXT), 'e.yaml').lineOf(['machine', 'cores'])).toBe(4);
  expect(() => read(Buffer.from('seed: 1\nworkload: { name: fft\nname: x'))).toThrow(
    /e.yaml, line \d: not valid YAML/,
  );
});

it('applies overrides to mappings, and to schemes by id', () => {
  const overrides = ['machine.l1d.size=64KiB', 'schemes.ecc.word=32', 'workload.size=test'].map(readOverride);
  const written = overrides.reduce((draft, one) => applyOverride(draft, one), {
    workload: 'lu',
    schemes: ['ecc'],
  });
  expect(resolveExperiment(written)).toMatchObject({
    machine: { l1d: { size: 65536 } },
    schemes: [{ id: 'ecc', word: '32' }],
    workload: { name: 'lu', size: 'test' },
  });
});
