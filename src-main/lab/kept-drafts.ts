import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { partialPathOf } from '../../db/partial-files.ts';
import { InputError } from '../../src-sim/errors.ts';
import type { KeptWork } from './setup-api.ts';

const LATEST = 'draft.json';
const OF_A_TAB = /^draft-([\da-z]{1,32})\.json$/;
const MOST_KEPT = 20;

function fileOf(tab: string): string {
  if (!OF_A_TAB.test(`draft-${tab}.json`))
    throw new InputError("a tab's name is up to 32 small letters and digits");
  return `draft-${tab}.json`;
}

/** The wizard's work, in the workspace. Each tab or window has a file of its own, so none overwrites another's. */
export class KeptDrafts {
  constructor(private readonly folder: () => string) {}

  /** The tab's own, or else the one that was changed last. null if there is none that can be read. */
  read(tab?: string): unknown {
    return (tab && this.parse(fileOf(tab))) || this.parse(LATEST);
  }

  write(work: unknown, tab?: string): void {
    const names = tab ? [fileOf(tab), LATEST] : [LATEST];
    const isNew = !existsSync(join(this.folder(), names[0]));
    mkdirSync(this.folder(), { recursive: true, mode: 0o700 });
    for (const name of names) {
      const partial = partialPathOf(join(this.folder(), name));
      writeFileSync(partial, JSON.stringify(work ?? null));
      renameSync(partial, join(this.folder(), name));
    }
    if (isNew)
      for (const old of this.list().slice(MOST_KEPT))
        rmSync(join(this.folder(), fileOf(old.tab)), { force: true });
  }

  /** The last changed first. */
  list(): KeptWork[] {
    const names = existsSync(this.folder()) ? readdirSync(this.folder()) : [];
    return names
      .flatMap((name) => {
        const tab = OF_A_TAB.exec(name)?.[1];
        const found = tab && statSync(join(this.folder(), name), { throwIfNoEntry: false });
        return tab && found ? { tab, savedAt: found.mtime.toISOString(), work: this.parse(name) } : [];
      })
      .sort((a, b) => b.savedAt.localeCompare(a.savedAt));
  }

  private parse(name: string): unknown {
    try {
      return JSON.parse(readFileSync(join(this.folder(), name), 'utf8'));
    } catch {
      return null;
    }
  }
}
