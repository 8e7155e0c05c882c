import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { app } from 'electron';
import { defaultLibrary } from '../paths.ts';

export interface Launch {
  library: string;
  /** To be opened. */
  files: string[];
}

/** A Linux file manager may name a file by its URL. */
function pathOf(word: string): string {
  try {
    return fileURLToPath(word);
  } catch {
    return resolve(word);
  }
}

/** What the command line asks for. Chromium's switches may stand anywhere in it. */
export function readLaunch(): Launch {
  const options = { library: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args: process.argv.slice(1), options, strict: false });
  // Unpackaged, the first is the application's own folder.
  const files = positionals.slice(app.isPackaged ? 0 : 1).map(pathOf);
  const library = typeof values.library === 'string' ? values.library : defaultLibrary();
  return { library: resolve(library), files };
}
