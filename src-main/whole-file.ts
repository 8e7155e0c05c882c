import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { type FileHandle, open, rename } from 'node:fs/promises';
import { partialPathOf } from '../db/partial-files.ts';
import { InputError, messageOf } from '../src-sim/errors.ts';

async function writing<T>(path: string, attempt: () => Promise<T>): Promise<T> {
  try {
    return await attempt();
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/**
 * A process that gets `kill -9` can tidy nothing, so a shell outside its process group waits for a pipe from it to
 * close, and then removes the file. Windows has no such shell. Returns a function that lets the shell go.
 */
function removeAtDeath(path: string): () => void {
  if (process.platform === 'win32') return () => undefined;
  const shell = spawn('/bin/sh', ['-c', 'read line; command -p rm -f -- "$0"', path], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  shell.on('error', () => undefined).unref();
  return () => shell.stdin?.destroy();
}

/** A file that is saved in pieces. Until it is finished, whatever was at its path stays as it was. */
export class WholeFile {
  private constructor(
    private readonly path: string,
    private readonly partial: string,
    private readonly file: FileHandle,
    private readonly release: () => void,
  ) {}

  static async begin(path: string): Promise<WholeFile> {
    const partial = partialPathOf(path);
    const release = removeAtDeath(partial);
    try {
      return new WholeFile(path, partial, await writing(path, () => open(partial, 'wx')), release);
    } catch (error) {
      release();
      throw error;
    }
  }

  append(piece: string | Uint8Array): Promise<void> {
    return writing(this.path, () => this.file.appendFile(piece));
  }

  async finish(): Promise<void> {
    try {
      await writing(this.path, () => this.file.close().then(() => rename(this.partial, this.path)));
    } finally {
      this.discard();
    }
  }

  /** The partial file is gone when this returns. */
  discard(): void {
    rmSync(this.partial, { force: true });
    this.file.close().catch(() => undefined);
    this.release();
  }
}
