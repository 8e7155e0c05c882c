import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';

export function findTool(name) {
  for (const folder of (process.env.PATH ?? '').split(delimiter)) {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return join(folder, name);
    } catch {
      // Try the next folder.
    }
  }
  return undefined;
}

/** A suite that needs outside tools, with the arguments of `describe`. Without a tool it is skipped by name, or fails under CI. */
export function describeWith(tools, title, ...suite) {
  const missing = tools.filter((tool) => !findTool(tool)).join(', ');
  if (!missing) return describe(title, ...suite);
  if (!process.env.CI) return describe.skip(`${title} (needs ${missing})`, ...suite);
  return it(title, () => {
    throw new Error(`CI needs ${missing}`);
  });
}
