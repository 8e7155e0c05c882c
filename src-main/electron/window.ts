import { app, BrowserWindow, Menu, type MenuItemConstructorOptions, nativeTheme, session } from 'electron';
import { PATHS } from '../paths.ts';
import { HOME } from './pages.ts';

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

export function installMenu(): void {
  const view: MenuItemConstructorOptions[] = [
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'togglefullscreen' },
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
      // On macOS, copy and paste work only through this menu.
      { role: 'editMenu' },
      { label: 'View', submenu: app.isPackaged ? view : [...view, { role: 'toggleDevTools' }] },
      { role: 'windowMenu' },
    ]),
  );
}

export function openWindow(): void {
  const window = new BrowserWindow({
    title: 'Faultline',
    width: 1360,
    height: 860,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f6f7f9',
    webPreferences: {
      preload: PATHS.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  void window.loadURL(HOME);
}
