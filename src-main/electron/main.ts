/** Electron's main process: a thin host of the lab. */
import { app, BrowserWindow, dialog, ipcMain, utilityProcess } from 'electron';
import { messageOf } from '../../src-sim/errors.ts';
import type { Reply } from '../lab/api.ts';
import { Lab } from '../lab/lab.ts';
import type { Child } from '../lab/simulator.ts';
import { defaultLibrary, PATHS } from '../paths.ts';
import { dispatch } from '../reply.ts';
import { CALL_CHANNEL, CHANGE_CHANNEL, DESKTOP_CHANNEL } from './channels.ts';
import { HOME, registerScheme, servePages } from './pages.ts';
import { createSaving } from './saving.ts';
import { installMenu, lockDown, openWindow } from './window.ts';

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

function start(): void {
  const lab = new Lab({ library: defaultLibrary(), guestDirectory: PATHS.guest, spawn, pickFile });
  answer(CALL_CHANNEL, lab.api);
  answer(DESKTOP_CHANNEL, createSaving());
  lab.on('change', (id) => {
    for (const window of BrowserWindow.getAllWindows()) window.webContents.send(CHANGE_CHANNEL, id);
  });
  app.on('will-quit', () => lab.close());
  app.on('activate', () => BrowserWindow.getAllWindows().length === 0 && openWindow());
  lockDown();
  servePages(PATHS.renderer);
  installMenu();
  openWindow();
}

registerScheme();
app.on('window-all-closed', () => process.platform !== 'darwin' && app.quit());
// Awaiting this at the top level of a module would deadlock: `ready` waits for the module to finish loading.
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    dialog.showErrorBox('Faultline could not start', messageOf(error));
    app.exit(1);
  });
