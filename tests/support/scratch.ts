import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Returns a maker of folders, which are removed after the calling file's tests. It takes their files by name. */
export function scratchFolders() {
  const folders = [];
  afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));
  return (files = {}) => {
    const folder = mkdtempSync(join(tmpdir(), 'faultline test '));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    folders.push(folder);
    return folder;
  };
}
