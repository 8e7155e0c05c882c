import { join } from 'node:path';
import { app, BrowserWindow, dialog, nativeTheme, session } from 'electron';
import type { Command } from '../lab/desktop-api.ts';
import { PATHS } from '../paths.ts';
import { COMMAND_CHANNEL } from './channels.ts';
import { HOME } from './pages.ts';
import { lastPlacement, rememberPlacement } from './placement.ts';

/** The screens need no permission and go nowhere else, so everything is refused. */
export function lockDown(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

/** The application's one window. On macOS the application outlives it, and it is made again when wanted. */
export class MainWindow {
  private window: BrowserWindow | undefined;
  private isListening = false;
  /** Commands that came before the screens were ready for them. */
  private readonly waiting: Command[] = [];

  show(): void {
    if (!this.window) return this.open();
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  send(command: Command): void {
    if (this.isListening) this.window?.webContents.send(COMMAND_CHANNEL, command);
    else this.waiting.push(command);
  }

  noteListening(): void {
    this.isListening = true;
    for (const command of this.waiting.splice(0)) this.send(command);
  }

  private open(): void {
    const { bounds, isMaximized } = lastPlacement();
    const window = (this.window = new BrowserWindow({
      title: 'Faultline',
      icon: join(PATHS.renderer, 'icon.png'),
      ...bounds,
      minWidth: 1024,
      minHeight: 600,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#0f1218' : '#f3f4f7',
      webPreferences: {
        preload: PATHS.preload,
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    }));
    if (isMaximized) window.maximize();
    window.on('close', () => rememberPlacement(window));
    window.on('closed', () => ([this.window, this.isListening] = [undefined, false]));
    window.webContents.on('render-process-gone', (_event, { reason }) => {
      if (reason !== 'clean-exit') void this.offerReload(window, reason);
    });
    void window.loadURL(HOME);
  }

  /** The window would stay blank. It asks first, or a page that cannot load would be tried for ever. */
  private async offerReload(window: BrowserWindow, reason: string): Promise<void> {
    this.isListening = false;
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      message: `Faultline's window has stopped (${reason}).`,
      detail: 'Your experiments are not affected, and go on.',
      buttons: ['Reload', 'Close'],
      cancelId: 1,
    });
    if (window.isDestroyed()) return;
    if (response === 0) void window.loadURL(HOME);
    else window.close();
  }
}
