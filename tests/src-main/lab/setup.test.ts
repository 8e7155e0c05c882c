import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { resolveExperiment } from '../../../src-sim/experiments/experiment.ts';
import { PRESETS } from '../../../src-sim/experiments/presets.ts';
import { expandSweep } from '../../../src-sim/experiments/sweep.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const FFT = { workload: { name: 'fft', size: 'test' } };
const RADIX = join(ROOT, 'src-sim/guest/elf/radix.elf');

/** Every experiment that a draft stands for, with all its settings. */
const meaningOf = (draft) =>
  (expandSweep(draft)?.map((point) => point.draft) ?? [draft]).map((point) => ({
    ...resolveExperiment(point, true),
    preset: undefined,
  }));

describe('experiment files', () => {
  const FILES = {
    'short forms and other spellings': 'Workload: FFT\nMachine: { L1D: { Size: 64kb } }\nschemes: [Parity]\n',
    'faults and limits':
      'name: "null"\nworkload: { name: lu, args: ["010", "a: b"] }\nseed: 7\nlimits: { cycles: 1e6 }\nignore: ["^time: \\\\d+"]\nfaults: [{ site: memory, address: main, bit: [1, 2], cycle: 5 }]\n',
    'a campaign':
      'workload: fft\nschemes: [{ id: ecc, word: 32 }]\ncampaign: { margin: 5%, confidence: 99%, sites: [l1d.*], window: { to: 900 }, cores: [1] }\n',
    'a sweep that leaves out what it sweeps':
      'sweep: { workload: { name: [fft, lu] }, schemes: [[], [ecc, parity]], machine.cores: [2, 8] }\n',
    'a sweep over presets':
      'workload: fft\nmachine: { cores: 4 }\nsweep: { preset: [torus-16, out-of-order-8] }\n',
    'settings that clash': 'workload: { name: fft, harts: 9 }\n',
    ...Object.fromEntries(PRESETS.map(({ id }) => [`preset ${id}`, `preset: ${id}\nworkload: fft\n`])),
  };

  it('means the same after it is opened, saved and opened again', async () => {
    const folder = newFolder();
    const { api } = openTestLab(folder);
    for (const [title, text] of Object.entries(FILES)) {
      writeFileSync(join(folder, 'first.yaml'), text);
      const { draft } = await api.openDraft('first.yaml');
      expect(meaningOf(draft), title).toEqual(meaningOf(parse(text)));
      writeFileSync(join(folder, 'second.yaml'), (await api.writeDraft(draft)).file);
      expect(meaningOf((await api.openDraft('second.yaml')).draft), title).toEqual(meaningOf(draft));
    }
  });

  it("does not give a preset's assumed detector to the unprotected part of a sweep", async () => {
    const text = 'preset: revive\nworkload: fft\nsweep: { schemes: [[], [revive]] }\n';
    const { api } = openTestLab(newFolder({ 'a.yaml': text }));
    const { draft } = await api.openDraft('a.yaml');
    expect(meaningOf(draft)).toEqual(meaningOf(parse(text)).slice(1));
    expect((await api.check(draft)).size).toMatchObject({ runs: 2, baselines: 1 });
  });

  it('is saved without defaults', async () => {
    const { api } = openTestLab(newFolder());
    const { file } = await api.writeDraft(
      resolveExperiment({ ...FFT, name: 'Mine', machine: { cores: '2' } }),
    );
    expect(file).toBe('name: Mine\nmachine:\n  cores: 2\nworkload:\n  name: fft\n  size: test\n');
  });

  it('is refused with its line, and a file of another kind with what it is', async () => {
    const { api } = openTestLab(
      newFolder({ 'a.yaml': 'workload: fft\nmachine:\n  coers: 2\n', 'b.txt': 'Dear all' }),
    );
    await expect(api.openDraft('a.yaml')).rejects.toThrow(/a\.yaml, line 3: .*nearest known key is "cores"/);
    await expect(api.openDraft('b.txt')).rejects.toThrow(/b\.txt.* not an ELF|b\.txt is/);
  });

  it('says when it had to guess the encoding', async () => {
    const text = 'name: Café\nworkload: fft\n';
    const encodings = ['utf8', 'utf16le', 'latin1'];
    const files = Object.fromEntries(encodings.map((name) => [`${name}.yaml`, Buffer.from(text, name)]));
    const opened = await Promise.all(Object.keys(files).map(openTestLab(newFolder(files)).api.openDraft));
    expect(opened.map(({ draft, warning }) => [draft.name, warning])).toEqual([
      ['Café', undefined],
      ['Café', undefined],
      ['Café', expect.stringContaining('read as Windows-1252')],
    ]);
  });

  it.skipIf(process.platform === 'win32')(
    'becomes a command line that a shell runs to the same result',
    FULL,
    async () => {
      const project = newFolder({ "it's.txt": 'input' });
      copyFileSync(RADIX, join(project, 'my program.elf'));
      const written = {
        name: 'He said "$HOME" & left; it\'s\n100%',
        machine: { cores: 2, l1d: { size: '8 KiB' } },
        workload: { elf: 'my program.elf', args: ['test'], files: ["it's.txt"] },
        schemes: [{ id: 'ecc', arrays: ['l1d.data', 'memory'] }],
        faults: [{ site: 'memory', address: 'main', bit: 1, cycle: 0 }],
      };
      writeFileSync(join(project, 'e.json'), JSON.stringify(written));
      const folder = newFolder();
      const { api, finished } = openTestLab(folder);
      const { draft, directory } = await api.openDraft(join(project, 'e.json'));
      const run = await finished(await api.start(draft, { directory }));

      const { command, companions } = await api.writeDraft(draft, { directory });
      expect(companions).toEqual(['my program.elf', "it's.txt"]);
      const script = `faultline() { "$NODE" "$BIN" "$@" --no-save --json; }; ${command}`;
      const env = { NODE: process.execPath, BIN: join(ROOT, 'bin/faultline.js') };
      const printed = JSON.parse(
        execFileSync('/bin/sh', ['-c', script], { cwd: folder, env, stdio: 'pipe' }),
      );
      expect(printed).toMatchObject({ experiment: run.experiment, outcome: 'recovered', cycles: run.cycles });
    },
  );
});

describe('the workspace', () => {
  it('takes uploads in pieces, under plain names only', async () => {
    const { api } = openTestLab(newFolder());
    const folder = await api.beginUpload();
    await api.upload(folder, 'in put.txt', btoa('ab'));
    expect(readFileSync(await api.upload(folder, 'in put.txt', btoa('c')), 'utf8')).toBe('abc');
    for (const name of ['../a', '..', '', 'a\\b'])
      await expect(api.upload(folder, name, '')).rejects.toThrow('plain');
    await expect(api.upload('..', 'a', '')).rejects.toThrow('never begun');
  });

  it('keeps the draft, and clears away old uploads that it does not name', async () => {
    const home = newFolder();
    const { api } = openTestLab(home);
    expect(await api.keptWork()).toBeNull();
    const upload = async () => api.upload(await api.beginUpload(), 'a.elf', '');
    const paths = [await upload(), await upload(), await upload()];
    await api.keepWork({ elf: paths[0] });
    for (const path of paths.slice(0, 2)) utimesSync(dirname(path), 0, 0);

    expect(await openTestLab(home).api.keptWork()).toEqual({ elf: paths[0] });
    expect(paths.map(existsSync)).toEqual([true, false, true]);
    expect((await api.writeDraft({ workload: { elf: paths[0] } })).file).toContain('elf: a.elf');
  });
});

describe('an estimate', () => {
  it("knows a short run's length, grows with the work, and gives way to a later one", FULL, async () => {
    const { api, finished } = openTestLab(newFolder());
    const [overtaken, run] = await Promise.all([api.estimate(FFT), api.estimate(FFT)]);
    expect(overtaken).toBeNull();
    expect(run).toMatchObject({ bound: 'about', cycles: (await finished(await api.start(FFT))).cycles });
    const campaign = await api.estimate({ ...FFT, campaign: { trials: 1e7, sites: ['core.pc'] } });
    expect(campaign.bound).toBe('about');
    expect(campaign.seconds).toBeGreaterThan(100 * run.seconds);
  });
});

it('says how to get a compiler where there is none', async () => {
  vi.stubEnv('PATH', newFolder());
  const problem = await openTestLab(newFolder()).api.compilerProblem();
  vi.unstubAllEnvs();
  expect(problem).toContain('apt install gcc-riscv64-unknown-elf');
});

describeWith(['riscv64-unknown-elf-gcc'], 'compiling', () => {
  it('refuses what is not C, and hands out only what it made', async () => {
    const { api } = openTestLab(
      newFolder({
        'a.cpp': '',
        'a.h': '',
        'wide.c': Buffer.from('\ufeffint a;', 'utf16le'),
        'OLD.C': 'int class; int main(void) { return class; }',
      }),
    );
    expect(await api.compilerProblem()).toBeNull();
    await expect(api.compile(['a.cpp'], [])).rejects.toThrow('a.cpp is not C');
    await expect(api.compile(['a.h'], [])).rejects.toThrow('add a .c file');
    await expect(api.compile(['wide.c'], [])).rejects.toThrow('save it as UTF-8');
    expect(await api.compile(['OLD.C'], [])).toEqual({
      elf: expect.stringMatching(/OLD\.elf$/),
      diagnostics: '',
    });
    await expect(api.compiledProgram(RADIX)).rejects.toThrow('no longer here');
  });
});
