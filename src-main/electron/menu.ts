import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { Command, ListedScreen } from '../lab/desktop-api.ts';

export interface MenuActions {
  send(command: Command): void;
  open(): void;
}

const SEPARATOR: Item = { type: 'separator' };

export function installMenu({ send, open }: MenuActions, screens: ListedScreen[] = []): void {
  const isMac = process.platform === 'darwin';
  const go = (label: string, address: string, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => send({ kind: 'go', address }),
  });
  const file: Item[] = [
    go('New Experiment', 'new', 'CmdOrCtrl+N'),
    { label: 'Open…', accelerator: 'CmdOrCtrl+O', click: open },
    { label: 'Save Experiment As…', accelerator: 'CmdOrCtrl+S', click: () => send({ kind: 'save' }) },
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
  const view: Item[] = [
    ...screens.map(({ id, title }, index) => go(title, id, index < 9 ? `CmdOrCtrl+${index + 1}` : undefined)),
    SEPARATOR,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'togglefullscreen' },
  ];
  const help = [go('Glossary, Examples and Keys', 'help', 'F1'), go('Manual', 'help/manual')];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      // On macOS, copy and paste work only through this menu.
      { role: 'editMenu' },
      { label: '&View', submenu: app.isPackaged ? view : [...view, { role: 'toggleDevTools' }] },
      { role: 'windowMenu' },
      { role: 'help', submenu: isMac ? help : [...help, { role: 'about' }] },
    ]),
  );
}
