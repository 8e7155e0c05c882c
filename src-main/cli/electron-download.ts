/** Fetches Electron's binary, which its package does not hold. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { digestOf } from '../../db/inputs.ts';
import { launchingEnvironment } from '../lifeline.ts';

const PATIENCE = {
  /** The download is given up when nothing has come for this long. */
  silenceMs: 30_000,
  /** A failure that took this long is remembered for a day, so that every start does not wait for it again. */
  slowMs: 8000,
};
const REMEMBERED_MS = 86_400_000;
const NOTE = 'faultline-download-failed.json';

interface Failure {
  reason: string;
  at: number;
  /** A digest, since a proxy's address may hold a password. */
  route: string;
}

/** Electron's installer ignores a proxy unless it is told to use one, and never reads npm's settings. */
function proxySettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const isSet = env.https_proxy || env.HTTPS_PROXY || env.http_proxy || env.HTTP_PROXY;
  const ofNpm = env.npm_config_https_proxy || env.npm_config_proxy;
  if (isSet) return { ELECTRON_GET_USE_PROXY: '1' };
  return ofNpm ? { ELECTRON_GET_USE_PROXY: '1', http_proxy: ofNpm, https_proxy: ofNpm } : {};
}

function recentFailure(note: string, route: string): Failure | undefined {
  try {
    const failure = JSON.parse(readFileSync(note, 'utf8')) as Failure;
    return failure.route === route && Math.abs(Date.now() - failure.at) < REMEMBERED_MS ? failure : undefined;
  } catch {
    return undefined;
  }
}

/**
 * `entry` is the built electron-installer.ts, and `folder` is Electron's package.
 * Gives undefined when the binary is there, and otherwise the reason why not.
 */
export async function downloadElectron(
  entry: string,
  folder: string,
  beforeWaiting: () => void,
  { silenceMs, slowMs } = PATIENCE,
): Promise<string | undefined> {
  const env = { ...launchingEnvironment(), ...proxySettings(process.env) };
  const route = digestOf(
    String(
      Object.entries(env)
        .filter(([name]) => /proxy|mirror/i.test(name))
        .sort(),
    ),
  );
  const note = join(folder, NOTE);
  const earlier = recentFailure(note, route);
  if (earlier) return `${earlier.reason}; that was within the last day, so delete ${note} to try again`;
  beforeWaiting();
  const start = performance.now();
  const words = [entry, join(folder, 'install.js'), String(silenceMs)];
  // Its progress bar goes to standard error.
  const child = spawn(process.execPath, words, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const [said, [code, signal]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  if (code === 0) return undefined;
  const reason = said.replace(/^\w*Error: /, '') || `its installer ended with ${signal ?? `status ${code}`}`;
  try {
    if (performance.now() - start >= slowMs)
      writeFileSync(note, JSON.stringify({ reason, at: Date.now(), route } satisfies Failure));
  } catch {
    // The next start tries again.
  }
  return reason;
}
