/** The native dialogs that open files. */
import { dirname } from 'node:path';
import { BrowserWindow, dialog } from 'electron';

/** Left to itself, Electron starts every dialog in Downloads. */
let lastFolder: string | undefined;

export async function pickFile(title: string, kind: 'file' | 'folder' = 'file'): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(BrowserWindow.getAllWindows()[0], {
    title,
    ...(lastFolder && { defaultPath: lastFolder }),
    properties: kind === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'],
  });
  if (canceled) return null;
  lastFolder = dirname(filePaths[0]);
  return filePaths[0];
}
