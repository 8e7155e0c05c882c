/** Electron's main process: a thin host of the lab. */
import { resolve } from 'node:path';
import { app, BrowserWindow, clipboard, dialog, ipcMain, utilityProcess } from 'electron';
import { messageOf } from '../../src-sim/errors.ts';
import type { Reply } from '../lab/api.ts';
import type { Command, DesktopApi } from '../lab/desktop-api.ts';
import { Lab } from '../lab/lab.ts';
import type { Child } from '../lab/simulator.ts';
import { defaultLibrary, PATHS } from '../paths.ts';
import { dispatch } from '../reply.ts';
import { CALL_CHANNEL, CHANGE_CHANNEL, DESKTOP_CHANNEL } from './channels.ts';
import { installMenu, type MenuActions } from './menu.ts';
import { HOME, registerScheme, servePages } from './pages.ts';
import { createSaving } from './saving.ts';
import { lockDown, MainWindow } from './window.ts';
import { followWork, guardQuitting } from './work.ts';

const APP_ID = 'org.faultline.app';
const IS_MAC = process.platform === 'darwin';

const library = resolve(defaultLibrary());
const main = new MainWindow();
let hasStarted = false;

function spawn(): Child {
  const child = utilityProcess.fork(PATHS.simulator, [], { serviceName: 'Faultline simulator' });
  return {
    post: (message) => child.postMessage(message),
    onMessage: (receive) => child.on('message', receive),
    onExit: (notify) => child.once('exit', (code) => notify(`exit code ${code}`)),
    // A process that has not spawned yet cannot be killed yet.
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
}

async function pickFile(title: string): Promise<string | null> {
  const [window] = BrowserWindow.getAllWindows();
  const { canceled, filePaths } = await dialog.showOpenDialog(window, { title, properties: ['openFile'] });
  return canceled ? null : filePaths[0];
}

function answer(channel: string, api: object): void {
  ipcMain.handle(channel, ({ senderFrame }, method: unknown, args: unknown): Reply | Promise<Reply> =>
    senderFrame?.url.startsWith(HOME)
      ? dispatch(api, method, args)
      : { error: { message: "only Faultline's own screens may call the lab", isInput: true } },
  );
}

function send(command: Command): void {
  main.send(command);
  if (hasStarted) main.show();
}

/** The file that the application was launched with, if any. Unpackaged, its first argument is its own folder. */
function launchFile(): string | undefined {
  const file = process.argv.slice(app.isPackaged ? 1 : 2).find((word) => !word.startsWith('-'));
  return file && resolve(file);
}

function openFile(path: string | null | undefined): void {
  if (path) send({ kind: 'open', path });
}

/** A second launch hands over what it was asked for, and ends. */
function takeOver(launch: { library?: string; file?: string }): void {
  main.show();
  if (launch.library === library) return openFile(launch.file);
  void dialog.showMessageBox(BrowserWindow.getAllWindows()[0], {
    message: 'Faultline is already open, with another library.',
    detail: `It has ${library}. Quit it first to open ${launch.library}.`,
  });
}

function start(): void {
  const lab = new Lab({ library, guestDirectory: PATHS.guest, spawn, pickFile });
  const actions: MenuActions = {
    send,
    open: () => void pickFile('Open an experiment file or an ELF program').then(openFile),
  };
  const desktop: DesktopApi = {
    ...createSaving(),
    copy: async (text) => clipboard.writeText(text),
    async ready(screens) {
      installMenu(actions, screens);
      main.noteListening();
    },
  };
  answer(CALL_CHANNEL, lab.api);
  answer(DESKTOP_CHANNEL, desktop);
  lab.on('change', (id) => {
    for (const window of BrowserWindow.getAllWindows()) window.webContents.send(CHANGE_CHANNEL, id);
  });
  followWork(lab, (id) => send({ kind: 'show', id }));
  const guard = guardQuitting(lab);
  app.on('before-quit', guard);
  // Except on macOS, closing the window ends the application, so the question comes while it is still there.
  if (!IS_MAC) app.on('browser-window-created', (_event, window) => window.on('close', guard));
  app.on('will-quit', () => lab.close());
  app.on('activate', () => main.show());
  app.on('second-instance', (_event, _words, _folder, launch) => takeOver(launch as object));
  lockDown();
  servePages(PATHS.renderer);
  installMenu(actions);
  hasStarted = true;
  main.show();
  openFile(launchFile());
}

if (app.requestSingleInstanceLock({ library, file: launchFile() })) {
  registerScheme();
  // Windows shows notifications only from an application that it knows by this name.
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  app.on('window-all-closed', () => IS_MAC || app.quit());
  // On macOS, a file dropped on the icon is announced this way, even before `ready`.
  app.on('open-file', (event, path) => (event.preventDefault(), openFile(path)));
  // Awaiting this at the top level of a module would deadlock: `ready` waits for the module to finish loading.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      dialog.showErrorBox('Faultline could not start', messageOf(error));
      app.exit(1);
    });
} else app.quit();
