/** Ends a process when the one that started it has gone, so that not even `kill -9` leaves an orphan. */
import { Worker } from 'node:worker_threads';

/** The environment for a process of ours that must not outlive this one. bin/faultline.js makes the same. */
export const launchingEnvironment = (): NodeJS.ProcessEnv => ({
  ...process.env,
  FAULTLINE_LAUNCHER: String(process.pid),
});

/**
 * It runs in a thread of its own, because the main thread may compute for hours without looking at its events.
 * An orphan gets a new parent, except on Windows, where only the old parent's pid shows that it has gone.
 */
const WATCH = `
const { parent, first } = process.getBuiltinModule('node:worker_threads').workerData;
function isOrphan() {
  try {
    return !process.kill(parent, 0) || process.ppid !== first;
  } catch (error) {
    return error.code !== 'EPERM' || process.ppid !== first;
  }
}
setInterval(() => isOrphan() && process.kill(process.pid, 'SIGKILL'), 100);
`;

function endWith(parent: number): void {
  new Worker(WATCH, { eval: true, workerData: { parent, first: process.ppid }, execArgv: [] })
    // Without the thread the process still works, and ends when it next finds its parent's channel closed.
    .on('error', () => undefined)
    .unref();
}

/** Does nothing in a process that a person or a script started, which may be meant to outlive its shell. */
export function endWithLauncher(): void {
  const launcher = Number(process.env.FAULTLINE_LAUNCHER);
  delete process.env.FAULTLINE_LAUNCHER;
  if (launcher > 0) endWith(launcher);
}
