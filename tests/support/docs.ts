import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect } from 'vitest';
import { ROOT } from './runs.ts';

export const tableOf = (columns, rows) =>
  [columns, columns.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** A page's generated section must be `text`. With UPDATE_DOCS set, it is made so. */
export async function expectGenerated(page, name, text) {
  const filepath = join(ROOT, page);
  const old = readFileSync(filepath, 'utf8');
  const section = new RegExp(`(<!-- generated: ${name} -->)[^]*?(<!-- end -->)`);
  expect(old).toMatch(section);
  const options = { ...(await resolveConfig(filepath)), filepath };
  const current = await format(
    old.replace(section, (_, start, end) => `${start}\n\n${text}\n\n${end}`),
    options,
  );
  if (process.env.UPDATE_DOCS) writeFileSync(filepath, current);
  else expect(old, `${page} is out of date; run "UPDATE_DOCS=1 npm test"`).toBe(current);
}
