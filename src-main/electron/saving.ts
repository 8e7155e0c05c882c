/** Saves what the screens send, in pieces, to a file that the person chose. The screens never name a path. */
import { homedir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { app, BrowserWindow, dialog } from 'electron';
import { InputError } from '../../src-sim/errors.ts';
import type { DesktopApi } from '../lab/desktop-api.ts';
import { WholeFile } from '../whole-file.ts';

/** Electron throws if the system has no such folder, as when it is on a network drive that is not there. */
function firstFolder(): string {
  try {
    return app.getPath('documents');
  } catch {
    return homedir();
  }
}

export function createSaving(): Pick<DesktopApi, 'beginSave' | 'savePiece' | 'endSave'> {
  const saves = new Map<number, WholeFile>();
  let count = 0;
  let folder = firstFolder();
  app.on('will-quit', () => saves.forEach((file) => file.discard()));
  const saveOf = (number: number): WholeFile => {
    const save = saves.get(number);
    if (!save) throw new InputError('that file is no longer being saved');
    return save;
  };
  return {
    async beginSave(name) {
      const extension = extname(name).slice(1);
      const { canceled, filePath: path } = await dialog.showSaveDialog(BrowserWindow.getAllWindows()[0], {
        defaultPath: join(folder, basename(name)),
        filters: extension ? [{ name: `${extension.toUpperCase()} file`, extensions: [extension] }] : [],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      if (canceled) return null;
      folder = dirname(path);
      const file = await WholeFile.begin(path);
      saves.set(++count, file);
      return count;
    },
    savePiece: async (number, piece) => saveOf(number).append(piece),
    async endSave(number, isWhole) {
      const file = saveOf(number);
      saves.delete(number);
      await (isWhole ? file.finish() : file.discard());
    },
  };
}
