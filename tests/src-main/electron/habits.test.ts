/** The desktop habits of the built main bundle, against the stand-in for Electron. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { launch } from './launch.ts';

const newFolder = scratchFolders();
const FFT = { workload: { name: 'fft', size: 'test' } };
const SCREENS = [
  { id: 'home', title: 'Home' },
  { id: 'monitor', title: 'Monitor' },
];

/** With screens that listen for commands. */
async function open(home = newFolder(), options = {}) {
  const launched = await launch(home, options);
  const { desktop } = launched.bridgeAt(launched.window.url);
  const commands = [];
  desktop.onCommand((command) => commands.push(command));
  await desktop.call('ready', [SCREENS]);
  onTestFinished(() => launched.record.hasQuit || launched.app.emit('will-quit'));
  return { ...launched, desktop, commands };
}

it('has menus whose shortcuts reach the screens, the clipboard, and an icon', async () => {
  const { record, commands, desktop, window } = await open();
  const items = record.menu.flatMap(({ submenu = [] }) => submenu);
  const press = (keys) => items.find(({ accelerator }) => accelerator === keys).click();
  record.picked = ['/sweep.yaml'];
  for (const keys of ['CmdOrCtrl+N', 'CmdOrCtrl+2', 'F1', 'CmdOrCtrl+S', 'CmdOrCtrl+O']) press(keys);
  await expect
    .poll(() => commands)
    .toEqual([
      ...['new', 'monitor', 'help'].map((address) => ({ kind: 'go', address })),
      { kind: 'save' },
      { kind: 'open', path: '/sweep.yaml' },
    ]);

  await desktop.call('copy', ['faultline run']);
  expect(record.clipboard).toBe('faultline run');
  expect(desktop.pathOf({ pathOnDisk: '/dropped.c' })).toBe('/dropped.c');
  expect(readFileSync(window.options.icon).toString('latin1', 1, 4)).toBe('PNG');
});

it('reopens its window where it was, unless that is off every display', async () => {
  const home = newFolder();
  const reopen = async (bounds) => {
    const { window, app } = await open(home);
    const found = { ...window.bounds, isMaximized: window.isMaximized() };
    Object.assign(window, { bounds }).maximize();
    app.quit();
    return found;
  };
  const [first, moved] = [
    { x: 0, y: 0, width: 1360, height: 860, isMaximized: false },
    { x: 200, y: 90, width: 1100, height: 700 },
  ];
  expect(await reopen(moved)).toEqual(first);
  expect(await reopen({ ...moved, x: 2400 })).toEqual({ ...moved, isMaximized: true });
  expect(await reopen(moved)).toEqual(first);
  writeFileSync(join(home, 'userData', 'window.json'), '{"bounds');
  expect(await reopen(moved)).toEqual(first);
});

it('keeps to one instance, which opens the file that any launch names', async () => {
  const home = newFolder();
  const { app, record, window, commands } = await open(home, { words: ['--flag', 'first.yaml'] });
  const second = await launch(home, { words: ['second.yaml'], isSecondInstance: true });
  expect(second.record).toMatchObject({ hasQuit: true, windows: [] });

  window.state = 'minimized';
  app.emit('second-instance', {}, [], '', second.record.launch);
  expect([window.isMinimized(), window.isFocused]).toEqual([false, true]);
  expect(commands).toEqual(
    ['first.yaml', 'second.yaml'].map((name) => ({ kind: 'open', path: resolve(name) })),
  );

  app.emit('second-instance', {}, [], '', { library: '/other.db' });
  expect(record.questions[0].detail).toContain('Quit it first to open /other.db');
});

it('opens each bundle that a file manager names, by its path or its URL', async () => {
  const paths = [resolve('my thèse.faultline'), resolve('b.faultline')];
  const { commands } = await open(newFolder(), { words: [pathToFileURL(paths[0]).href, paths[1]] });
  expect(commands).toEqual(paths.map((path) => ({ kind: 'open', path })));
});

it('opens the library that its command line names', async () => {
  const library = join(newFolder(), 'other.db');
  const { call, commands, record } = await open(newFolder(), { words: ['--library', library] });
  expect([(await call('about')).library, commands, record.about.applicationVersion]).toEqual([
    library,
    [],
    '1.2.3',
  ]);
});

it('shows progress and holds off sleep during a campaign, and tells when long work ends', FULL, async () => {
  const { record, window, call, commands } = await open();
  const id = await call('start', { ...FFT, campaign: { trials: 5000 } }, { workers: 1 });
  expect(record.blockers.size).toBe(1);
  await expect.poll(() => window.progress, PATIENTLY).toBeGreaterThan(0);
  expect(window.progress).toBeLessThan(1);
  await call('pause', id);
  expect([record.blockers.size, window.progress]).toEqual([0, -1]);

  const finish = async (name, seconds) => {
    const run = await call('start', { ...FFT, name }, { isPaused: true });
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 1000 * seconds);
    await call('resume', run);
    await vi.waitUntil(async () => (await call('getRun', run)).status === 'done', PATIENTLY);
    clock.mockRestore();
    return run;
  };
  await finish('brief', 0);
  const long = await finish('long', 60);
  window.focus();
  await finish('watched', 60);
  expect(record.notifications).toMatchObject([{ title: 'The run ended: completed', body: 'long' }]);
  record.notifications[0].emit('click');
  expect(commands).toEqual([{ kind: 'show', id: long }]);
});

it('asks before quitting with work going, and saves it as interrupted', async () => {
  const home = newFolder();
  const { app, record, window, call } = await open(home);
  const id = await call('start', { ...FFT, name: 'Held' }, { isPaused: true });
  app.quit();
  app.quit();
  expect(record.questions).toMatchObject([{ message: '"Held" is still going. Quit anyway?' }]);
  record.questions[0].press('Keep Working');
  expect((await call('progress', id)).isPaused).toBe(true);
  expect(window.isClosed).toBeUndefined();

  if (process.platform === 'darwin') app.quit();
  else window.close();
  expect(window.isClosed).toBeUndefined();
  record.questions[1].press('Quit');
  await vi.waitUntil(() => record.hasQuit);

  const next = await open(home);
  expect((await next.call('getRun', id)).status).toBe('interrupted');
  next.app.quit();
  expect(next.record).toMatchObject({ hasQuit: true, questions: [] });
});

it('saves its work as interrupted when Windows shuts down, without a question', async () => {
  const home = newFolder();
  const { record, window, call } = await open(home);
  const id = await call('start', { ...FFT, campaign: { trials: 5000 } }, { workers: 1 });
  window.emit('session-end', { reasons: ['shutdown'] });
  expect(record).toMatchObject({ exitCode: 0, questions: [] });
  // This process and its pid are still there, so only the saved status can say so.
  expect((await openTestLab(home).api.getRun(id)).status).toBe('interrupted');
});
