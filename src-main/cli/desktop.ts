/** Opens the desktop application, or serves its screens where that cannot be done. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { finished } from 'node:stream/promises';
import { messageOf } from '../../src-sim/errors.ts';
import { writeWord } from '../command-words.ts';
import { launchingEnvironment } from '../lifeline.ts';
import { PATHS } from '../paths.ts';
import { downloadElectron } from './electron-download.ts';
import type { CommonOptions } from './node-lab.ts';
import { tell } from './print.ts';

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

/** Why the window cannot be opened, and what the person can do about it. */
interface Obstacle {
  cause: string;
  remedy?: string;
}

async function findBinary(): Promise<string | Obstacle> {
  const { FAULTLINE_ELECTRON, ELECTRON_SKIP_BINARY_DOWNLOAD } = process.env;
  const folder = electronPackage();
  if (folder && !findInstalledElectron() && !FAULTLINE_ELECTRON && !ELECTRON_SKIP_BINARY_DOWNLOAD) {
    const announce = (): void => {
      if (process.stderr.isTTY) tell('Fetching Electron, once. "faultline serve" works without it.');
    };
    const reason = await downloadElectron(PATHS.electronInstaller, folder, announce);
    if (reason)
      return {
        cause: `Electron's binary is not installed and could not be fetched (${reason})`,
        remedy:
          'Behind a proxy, set HTTPS_PROXY. To fetch it from a mirror, set ELECTRON_MIRROR. To use a copy that you have, set FAULTLINE_ELECTRON.',
      };
  }
  return findInstalledElectron() ?? { cause: "Electron's binary is not installed" };
}

/** `complaints` is what Electron printed before it ended. */
function obstacleOf(binary: string, complaints: string): Obstacle {
  if (/Running as root/i.test(complaints))
    return { cause: 'Electron does not run as root', remedy: 'Start Faultline as an ordinary user.' };
  if (!/sandbox|zygote|namespace/i.test(complaints)) return { cause: 'Electron could not start' };
  const helper = writeWord(join(dirname(resolve(binary)), 'chrome-sandbox'));
  return {
    cause: 'Electron could not open its sandbox',
    remedy:
      'Ubuntu 24.04 and later forbid the sandbox to programs that they do not know. Install the .deb, or run this once and start again:\n' +
      `  sudo chown root:root ${helper} && sudo chmod 4755 ${helper}\n` +
      'On a network home folder that may not work; docs/install.md has another way.',
  };
}

/** Returns the exit status, if the window could be opened. */
async function openWindow({ library }: CommonOptions): Promise<number | Obstacle> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return { cause: 'There is no display' };
  const binary = await findBinary();
  if (typeof binary !== 'string') return binary;
  const env = {
    ...launchingEnvironment(),
    ELECTRON_RUN_AS_NODE: undefined,
    ...(library && { FAULTLINE_LIBRARY: resolve(library) }),
  };
  const start = performance.now();
  const isStarting = (): boolean => performance.now() - start < START_UP_MS;
  const child = spawn(binary, [PATHS.root], { stdio: ['inherit', 'inherit', 'pipe'], env });
  let complaints = '';
  child.stderr.on('data', (bytes: Buffer) => {
    process.stderr.write(bytes);
    if (isStarting()) complaints += String(bytes);
  });
  try {
    const [code] = await once(child, 'exit');
    if (code === 0 || !isStarting()) return code === 0 ? 0 : 1;
    // Its last words may still be on their way, and a helper process may keep the pipe open for ever.
    await finished(child.stderr, { signal: AbortSignal.timeout(1000) }).catch(() => undefined);
    return obstacleOf(binary, complaints);
  } catch (error) {
    return { cause: `Electron could not start (${messageOf(error)})` };
  } finally {
    child.stderr.destroy();
  }
}

export async function desktopCommand(options: CommonOptions): Promise<number> {
  const opened = await openWindow(options);
  if (typeof opened === 'number') return opened;
  if (opened.remedy) tell(opened.remedy);
  tell(`${opened.cause}, so Faultline serves the same screens on loopback; open this address in a browser:`);
  await (await import('./serve.ts')).serveCommand(options);
  return 0;
}
