/** Saves what the screens send, in pieces, to a file that the person chose. The screens never name a path. */
import { randomBytes } from 'node:crypto';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { app, BrowserWindow, dialog } from 'electron';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import type { DesktopApi } from '../lab/desktop-api.ts';

interface Save {
  path: string;
  partial: string;
  file: FileHandle;
}

async function writing<T>(path: string, attempt: () => Promise<T>): Promise<T> {
  try {
    return await attempt();
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Electron throws if the system has no such folder, as when it is on a network drive that is not there. */
function firstFolder(): string {
  try {
    return app.getPath('documents');
  } catch {
    return homedir();
  }
}

export function createSaving(): Pick<DesktopApi, 'beginSave' | 'savePiece' | 'endSave'> {
  const saves = new Map<number, Save>();
  let count = 0;
  let folder = firstFolder();
  const saveOf = (number: number): Save => {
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
      const partial = `${path}.${randomBytes(3).toString('hex')}.part`;
      const file = await writing(path, () => open(partial, 'wx'));
      saves.set(++count, { path, partial, file });
      return count;
    },
    async savePiece(number, piece) {
      const { path, file } = saveOf(number);
      await writing(path, () => file.appendFile(piece));
    },
    async endSave(number, isWhole) {
      const { path, partial, file } = saveOf(number);
      saves.delete(number);
      try {
        await writing(path, () => file.close());
        if (isWhole) await writing(path, () => rename(partial, path));
      } finally {
        await rm(partial, { force: true });
      }
    },
  };
}
