/**
 * A heartbeat is a small file beside the library, which a process writes every few seconds while it has work.
 *
 * Its age is the difference between two modification times: its own, and that of a file written just now. Both come
 * from the clock of whatever holds the folder, so hosts that share a home folder need not agree on the time.
 * A file also needs no lock on the library, so a long write by one process cannot silence another.
 */
import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';

export const BEAT_MS = 5000;
/** A process that has been silent this long counts as gone. It is twice the longest wait for the library's lock. */
export const SILENCE_MS = 30_000;

/** Gives undefined if the file cannot be opened or used. */
function withFile<T>(file: string, flags: number, use: (descriptor: number) => T): T | undefined {
  try {
    const descriptor = openSync(file, flags);
    try {
      return use(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return undefined;
  }
}

/** No method fails: a folder that cannot be written shows as the library's own error, or not at all when reading. */
export class Heartbeats {
  private readonly prefix: string;

  constructor(library: string) {
    this.prefix = `${realpathSync(library)}.heartbeat-`;
  }

  beat(id: string): void {
    // In place, so that a full disk does not stop it.
    withFile(this.prefix + id, constants.O_WRONLY | constants.O_CREAT, (file) => writeSync(file, '\n', 0));
  }

  /** Milliseconds since the last beat, or Infinity if there is no heartbeat. */
  ageOf(id: string): number {
    const last = this.timeOf(id);
    // A beat far in the future means that the clock was set back, and is as stale as one far in the past.
    return last === undefined ? Infinity : Math.abs(this.now() - last);
  }

  remove(id: string): void {
    try {
      rmSync(this.prefix + id, { force: true });
    } catch {
      // It goes stale, which means the same.
    }
  }

  /** Removes the files that killed processes have left. */
  removeStale(): void {
    const [folder, start] = [dirname(this.prefix), basename(this.prefix)];
    try {
      for (const name of readdirSync(folder).filter((other) => other.startsWith(start))) {
        const id = name.slice(start.length);
        if (this.ageOf(id) >= SILENCE_MS) this.remove(id);
      }
    } catch {
      // The folder cannot be listed.
    }
  }

  /** A network client asks its server for the time on opening a file, whereas `stat` may answer from a cache. */
  private timeOf(id: string): number | undefined {
    return withFile(this.prefix + id, constants.O_RDONLY, (file) => fstatSync(file).mtimeMs);
  }

  private now(): number {
    const id = `clock-${process.pid}`;
    this.beat(id);
    const time = this.timeOf(id);
    this.remove(id);
    return time ?? Date.now();
  }
}
