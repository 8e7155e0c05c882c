import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { appendFile, mkdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import { IN_MEMORY } from '../../db/database.ts';
import { InputError } from '../../src-sim/errors.ts';
import { KeptDrafts } from './kept-drafts.ts';

const DAYS_KEPT = 30;
const FOLDER_NAME = /^[\da-f]{12}$/;

/** A folder beside the library, made when first needed, for files that belong to no run yet. */
export class Workspace {
  readonly drafts = new KeptDrafts(() => this.pathOf());
  private place: string | undefined;

  constructor(private readonly library: string) {
    if (library !== IN_MEMORY) this.purge();
  }

  /** Makes an empty folder, and gives its name. */
  async newFolder(): Promise<string> {
    const name = randomBytes(6).toString('hex');
    await mkdir(this.pathOf(name), { recursive: true, mode: 0o700 });
    return name;
  }

  pathOf(...names: string[]): string {
    this.place ??=
      this.library === IN_MEMORY ? mkdtempSync(join(tmpdir(), 'faultline-')) : `${this.library}.workspace`;
    return join(this.place, ...names);
  }

  async append(folder: string, name: string, bytes: Uint8Array): Promise<string> {
    if (!FOLDER_NAME.test(folder) || !existsSync(this.pathOf(folder)))
      throw new InputError('that upload was never begun; choose the file again');
    if (name !== basename(name) || /^\.{0,2}$|[\\\0]/.test(name))
      throw new InputError(`"${name}" is not a plain file name; rename the file`);
    await appendFile(this.pathOf(folder, name), bytes);
    return this.pathOf(folder, name);
  }

  holds(path: string): boolean {
    return resolve(path).startsWith(resolve(this.pathOf()) + sep);
  }

  close(): void {
    if (this.library === IN_MEMORY && this.place) rmSync(this.place, { recursive: true, force: true });
  }

  /** A run keeps its own copy of every file, so old folders can go, unless a draft names them. */
  private purge(): void {
    const before = Date.now() - DAYS_KEPT * 86_400_000;
    try {
      const work = JSON.stringify([this.drafts.read(), this.drafts.list()]);
      for (const name of readdirSync(this.pathOf()).filter((other) => FOLDER_NAME.test(other))) {
        if (!work.includes(name) && statSync(this.pathOf(name)).mtimeMs < before)
          rmSync(this.pathOf(name), { recursive: true });
      }
    } catch {
      // There is no workspace yet, or another process is clearing it.
    }
  }
}
