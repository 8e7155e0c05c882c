/** Opens the desktop application, or serves its screens where that cannot be done. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { PATHS } from '../paths.ts';
import type { CommonOptions } from './node-lab.ts';
import { tell } from './print.ts';

const DOWNLOAD_TIMEOUT_MS = 180_000;
/** A failure this soon is a failure to start, such as a sandbox that the system forbids. */
const START_UP_MS = 10_000;

function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Importing the package would start a download, so its files are read instead. */
export function findInstalledElectron(): string | undefined {
  const folder = electronPackage() ?? '';
  const note = join(folder, 'path.txt');
  const binary =
    process.env.FAULTLINE_ELECTRON ||
    (folder && existsSync(note) && join(folder, 'dist', readFileSync(note, 'utf8').trim()));
  return binary && existsSync(binary) ? binary : undefined;
}

function findBinary(): string | undefined {
  const { FAULTLINE_ELECTRON, ELECTRON_SKIP_BINARY_DOWNLOAD } = process.env;
  const folder = electronPackage();
  if (folder && !findInstalledElectron() && !FAULTLINE_ELECTRON && !ELECTRON_SKIP_BINARY_DOWNLOAD) {
    if (process.stderr.isTTY) tell('Fetching Electron, once...');
    spawnSync(process.execPath, [join(folder, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_TIMEOUT_MS,
    });
  }
  return findInstalledElectron();
}

/** Returns the exit status, or why the window could not be opened. */
async function openWindow({ library }: CommonOptions): Promise<number | string> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'There is no display';
  const binary = findBinary();
  if (!binary) return "Electron's binary is not installed and could not be fetched";
  const env = {
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
    ...(library && { FAULTLINE_LIBRARY: resolve(library) }),
  };
  const start = performance.now();
  const [code] = await once(spawn(binary, [PATHS.root], { stdio: 'inherit', env }), 'exit').catch(() => [1]);
  if (code === 0) return 0;
  return performance.now() - start < START_UP_MS ? 'Electron could not start' : 1;
}

export async function desktopCommand(options: CommonOptions): Promise<number> {
  const opened = await openWindow(options);
  if (typeof opened === 'number') return opened;
  tell(`${opened}, so Faultline serves the same screens on loopback; open this address in a browser:`);
  await (await import('./serve.ts')).serveCommand(options);
  return 0;
}
