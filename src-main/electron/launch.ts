import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app } from 'electron';
import { defaultLibrary } from '../paths.ts';

export interface Launch {
  library: string;
  /** To be opened. */
  file?: string;
}

/** What the command line asks for. Chromium's switches may stand anywhere in it. */
export function readLaunch(): Launch {
  const options = { library: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args: process.argv.slice(1), options, strict: false });
  // Unpackaged, the first is the application's own folder.
  const file = positionals.at(app.isPackaged ? 0 : 1);
  const library = typeof values.library === 'string' ? values.library : defaultLibrary();
  return { library: resolve(library), file: file && resolve(file) };
}
