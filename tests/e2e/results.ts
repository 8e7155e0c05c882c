/** What the tests of the result screens share. */
import { readFileSync } from 'node:fs';
import { commandLine } from '../support/cli.ts';

/** Runs an experiment into the application's library from the command line, and gives its JSON. */
export function prepare(app, settings) {
  const all = { workload: { name: 'fft', size: 'test' }, ...settings };
  return commandLine(app.folder).json(
    'run',
    ...Object.entries(all).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]),
  );
}

export const visit = (app, ...path) =>
  app.page.evaluate((hash) => (location.hash = hash), `#/${path.join('/')}`);

export async function download(app, ...buttons) {
  const saved = app.page.waitForEvent('download');
  for (const button of buttons) await app.press(button);
  return readFileSync(await (await saved).path());
}

/** The text of each cell, row by row. */
export const cellsOf = (app, panel) =>
  app
    .role('region', panel)
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.innerText.trim())));
