/** A file is written under another name and then renamed, so that no reader ever finds half of it. */
import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { hasEnded } from './pids.ts';

const ENDING = /^\.(\d+)(-[\da-f]{6})?\.partial$/;

/** A name to write `path` under. What killed processes have left while writing the same file is removed. */
export function partialPathOf(path: string): string {
  const [folder, name] = [dirname(path), basename(path)];
  try {
    for (const other of readdirSync(folder)) {
      const pid = other.startsWith(name) && ENDING.exec(other.slice(name.length))?.[1];
      if (pid && hasEnded(Number(pid))) rmSync(join(folder, other), { force: true });
    }
  } catch {
    // If the folder is unfit, writing to it says so.
  }
  return `${path}.${process.pid}-${randomBytes(3).toString('hex')}.partial`;
}
