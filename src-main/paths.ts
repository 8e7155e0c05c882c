import { homedir } from 'node:os';
import { join } from 'node:path';

/** Bundles lie in dist/, beside the sources that hold the guest. */
const ROOT = join(import.meta.dirname, '..');

export const PATHS = {
  root: ROOT,
  guest: join(ROOT, 'src-sim', 'guest'),
  simulator: join(ROOT, 'dist', 'simulator.js'),
  shard: join(ROOT, 'dist', 'shard.js'),
  electronInstaller: join(ROOT, 'dist', 'electron-installer.js'),
  preload: join(ROOT, 'dist', 'preload.cjs'),
  renderer: join(ROOT, 'dist', 'renderer'),
};

/** The application and the command line share one library. */
export function defaultLibrary(): string {
  const { FAULTLINE_LIBRARY, APPDATA, XDG_DATA_HOME } = process.env;
  const folders: Partial<Record<NodeJS.Platform, string>> = {
    win32: join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Faultline'),
    darwin: join(homedir(), 'Library', 'Application Support', 'Faultline'),
  };
  const folder =
    folders[process.platform] ?? join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'faultline');
  return FAULTLINE_LIBRARY || join(folder, 'library.db');
}
