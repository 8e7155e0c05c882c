/** What earlier releases wrote must open in every later one. Add a fixture with each new format, and never remake one. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openTestLab } from '../support/lab.ts';
import { ROOT } from '../support/runs.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();
const fixture = (name) => readFileSync(join(ROOT, 'tests', 'fixtures', name));

/** Gives the runs by name. */
async function expectContents({ api, finished }) {
  const runs = Object.fromEntries((await api.listRuns()).runs.map((run) => [run.name, run]));
  const own = await api.getRun(runs['Own program'].id);
  expect(own).toMatchObject({ outcome: 'completed', cycles: 382_114, tags: ['thèse'], note: 'A note' });
  expect((await api.compare([own.id, runs.Corrected.id])).runs[1].result).toMatchObject({
    outcome: 'recovered',
    recoveries: 1,
  });
  expect((await api.campaign(runs.Campaign.id)).summary.counts).toMatchObject({ masked: 21, sdc: 3 });
  const { text } = await api.exportTable({ ids: [runs.Campaign.id], table: 'trials', format: 'json' });
  expect(JSON.parse(text)).toHaveLength(24);
  expect((await api.sweep(runs.Sweep.id)).rows.map(({ settings }) => settings.schemes)).toEqual([
    'none',
    'parity',
  ]);
  expect((await api.bench(runs.Netlist.id)).summary.overall).toMatchObject({ faults: 34, exposed: 34 });
  const again = await finished(await api.start(own.experiment, { inputsFrom: own.id }));
  expect([again.inputsDigest, again.result.output]).toEqual([own.inputsDigest, own.result.output]);
  return runs;
}

it('opens a library of format 4, and runs its experiments again', async () => {
  const lab = openTestLab(newFolder({ 'library.db': fixture('library-4.db') }));
  const { Submitted: submitted } = await expectContents(lab);
  expect([submitted.status, await lab.api.jobFolder(submitted.id)]).toEqual([
    'submitted',
    `/scratch/faultline-${submitted.id}`,
  ]);
  expect(await lab.api.comparisons()).toMatchObject([{ name: 'Pair', missing: 0 }]);
});

it('imports a bundle of version 1, and runs its experiments again', async () => {
  const lab = openTestLab(newFolder({ bundle: fixture('bundle-1.faultline') }));
  expect(await lab.api.importBundle('bundle')).toMatchObject({ added: 6 });
  expect((await expectContents(lab)).Submitted.status).toBe('paused');
});
