/** The built main and preload bundles, run against a stand-in for Electron. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { PATIENTLY } from '../../support/cli.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { launch } from './launch.ts';

const newFolder = scratchFolders();
const FFT = { workload: { name: 'fft', size: 'test' } };
let app, record, window, bridgeAt, call;

beforeAll(async () => ({ app, record, window, bridgeAt, call } = await launch(newFolder())));
afterAll(() => app.quit());

it('opens one locked-down window', () => {
  expect(record.errors).toEqual([]);
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  const [navigation, decide] = [{ preventDefault: vi.fn() }, vi.fn()];
  window.webContents.emit('will-navigate', navigation);
  record.requestPermission(null, 'media', decide);
  expect(navigation.preventDefault).toHaveBeenCalled();
  expect(decide).toHaveBeenCalledWith(false);
  expect(window.openHandler()).toEqual({ action: 'deny' });
  expect(record.menu).toContainEqual({ role: 'editMenu' });
});

it('serves the built screens, and nothing beside them', async () => {
  const page = await record.fetch(window.url);
  expect(page.headers.get('content-security-policy')).toContain("default-src 'self'");
  const [, script] = /src="([^"]+\.js)"/.exec(await page.text());
  expect((await record.fetch(new URL(script, window.url).href)).headers.get('content-type')).toBe(
    'text/javascript',
  );
  const refused = ['..%2fcli.js', '%', 'absent.js'].map((path) => record.fetch(window.url + path));
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 404, 404]);
});

it('runs an experiment in a utility process and tells the page', async () => {
  const heard = [];
  bridgeAt(window.url).onChange((...args) => heard.push(args));
  const id = await call('start', FFT);
  await expect.poll(async () => (await call('getRun', id)).outcome, PATIENTLY).toBe('completed');
  expect(heard).toContainEqual([id]);
});

it('takes undefined keys as absent, as a browser sends them', async () => {
  const sweep = { seed: [1, 2], 'machine.cores': undefined };
  const { problems, size } = await call('check', { workload: { ...FFT.workload, elf: undefined }, sweep });
  expect([problems, size?.runs]).toEqual([[], 2]);
});

it('marks a run failed when its utility process dies', async () => {
  const id = await call('start', FFT, { isPaused: true });
  await call('progress', id);
  record.children.at(-1).utility.emit('error', 'FatalError', 'the heap', '');
  record.children.at(-1).kill('SIGKILL');
  await expect.poll(async () => (await call('getRun', id)).status, PATIENTLY).toBe('failed');
});

it('stops a process that is cancelled before it has spawned', async () => {
  await call('cancel', await call('start', FFT, { isPaused: true }));
  await expect.poll(() => record.children.at(-1).signalCode, PATIENTLY).not.toBeNull();
});

it('returns errors as data, and answers only its own pages', async () => {
  expect(await bridgeAt(window.url).call('start', [{}])).toEqual({
    error: { isInput: true, message: expect.stringContaining('needs a workload') },
  });
  expect((await bridgeAt('https://example.test/').call('catalogue', [])).error.message).toContain(
    'own screens',
  );
});

it('picks files with the native dialog', async () => {
  expect(await call('pickFile', 'Program')).toBeNull();
  record.picked = ['/lab/a.elf'];
  expect(await call('pickFile', 'Program')).toBe('/lab/a.elf');
  await call('pickFile', 'Job folder', 'folder');
  expect(record.openOptions).toMatchObject({
    defaultPath: '/lab',
    properties: ['openDirectory', 'createDirectory'],
  });
});

it('offers to reload a window whose process has died', async () => {
  const { url } = window;
  window.url = undefined;
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  record.questions.at(-1).press('Reload');
  await expect.poll(() => window.url).toBe(url);
});

it('saves a file in pieces, and keeps the old one until the new one is whole', async () => {
  const desktop = (method, ...args) => bridgeAt(window.url).desktop.call(method, args);
  expect(await desktop('beginSave', 'trials.csv')).toEqual({ value: null });
  expect(record.saveOptions.filters[0].extensions).toEqual(['csv']);

  const folder = newFolder({ 'trials.csv': 'old' });
  record.savePath = join(folder, 'trials.csv');
  for (const [isWhole, content] of [
    [false, 'old'],
    [true, 'µ,b'],
  ]) {
    const { value: save } = await desktop('beginSave', 'trials.csv');
    for (const piece of ['µ', new Uint8Array([44, 98])]) await desktop('savePiece', save, piece);
    await desktop('endSave', save, isWhole);
    expect(readFileSync(record.savePath, 'utf8')).toBe(content);
    expect(readdirSync(folder)).toEqual(['trials.csv']);
  }

  record.savePath = join(folder, 'absent', 'trials.csv');
  expect((await desktop('beginSave', 'trials.csv')).error.message).toContain(
    `cannot write ${record.savePath}`,
  );
});
