/** Electron's main process: a thin host of the lab. */
import { app, BrowserWindow, clipboard, dialog, ipcMain, utilityProcess } from 'electron';
import { messageOf } from '../../src-sim/errors.ts';
import type { Reply } from '../lab/api.ts';
import type { Command, DesktopApi } from '../lab/desktop-api.ts';
import { Lab } from '../lab/lab.ts';
import type { Child } from '../lab/simulator.ts';
import { endWithLauncher, launchingEnvironment } from '../lifeline.ts';
import { PATHS } from '../paths.ts';
import { dispatchCloned } from '../reply.ts';
import { CALL_CHANNEL, CHANGE_CHANNEL, DESKTOP_CHANNEL } from './channels.ts';
import { pickFile } from './dialogs.ts';
import { type Launch, readLaunch } from './launch.ts';
import { installMenu, type MenuActions } from './menu.ts';
import { HOME, registerScheme, servePages } from './pages.ts';
import { createSaving } from './saving.ts';
import { lockDown, MainWindow } from './window.ts';
import { followWork, guardQuitting } from './work.ts';

const APP_ID = 'org.faultline.app';
const IS_MAC = process.platform === 'darwin';

endWithLauncher();

const launch = readLaunch();
const { library } = launch;
const main = new MainWindow();
let hasStarted = false;

function spawn(): Child {
  const child = utilityProcess.fork(PATHS.simulator, [], {
    serviceName: 'Faultline simulator',
    env: launchingEnvironment(),
  });
  // Running out of memory is announced this way before the exit. Unheard, it would be thrown in this process.
  child.on('error', (type, location) => console.error(`The simulator died: ${type} in ${location}`));
  return {
    post: (message) => child.postMessage(message),
    onMessage: (receive) => child.on('message', receive),
    onExit: (notify) => child.once('exit', (code) => notify(`exit code ${code}`)),
    // A process that has not spawned yet cannot be killed yet.
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
}

function answer(channel: string, api: object): void {
  ipcMain.handle(channel, ({ senderFrame }, method: unknown, args: unknown): Reply | Promise<Reply> =>
    senderFrame?.url.startsWith(HOME)
      ? dispatchCloned(api, method, args)
      : { error: { message: "only Faultline's own screens may call the lab", isInput: true } },
  );
}

function send(command: Command): void {
  main.send(command);
  if (hasStarted) main.show();
}

function openFile(path: string | null | undefined): void {
  if (path) send({ kind: 'open', path });
}

/** A second launch hands over what it was asked for, and ends. */
function takeOver(second: Launch): void {
  main.show();
  if (second.library === library) return second.files.forEach(openFile);
  void dialog.showMessageBox(BrowserWindow.getAllWindows()[0], {
    message: 'Faultline is already open, with another library.',
    detail: `It has ${library}. Quit it first to open ${second.library}.`,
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
  // When Windows shuts down or logs off, it tells only the windows, and none of the events of quitting follows.
  app.on('browser-window-created', (_event, window) =>
    window.on('session-end', () => {
      lab.close();
      app.exit(0);
    }),
  );
  app.on('activate', () => main.show());
  app.on('second-instance', (_event, _words, _folder, second) => takeOver(second as Launch));
  // On Linux the panel has no defaults.
  app.setAboutPanelOptions({ applicationName: 'Faultline', applicationVersion: app.getVersion() });
  lockDown();
  servePages(PATHS.renderer);
  installMenu(actions);
  hasStarted = true;
  main.show();
  launch.files.forEach(openFile);
}

if (app.requestSingleInstanceLock(launch)) {
  registerScheme();
  // Windows shows notifications only from an application that it knows by this name.
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  // Started from the Finder, it does not get the shell's path, where a compiler would be.
  if (IS_MAC) process.env.PATH += ':/opt/homebrew/bin:/usr/local/bin';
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
