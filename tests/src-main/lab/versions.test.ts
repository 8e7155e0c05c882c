/** Work that 0.1.0 saved: what is refused, what is said, and the command that runs it afresh. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { commandLine } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();

async function openOld() {
  const folder = newFolder({ 'library.db': readFileSync(join(ROOT, 'tests/fixtures/0.1.0/library.db')) });
  const { api } = openTestLab(folder);
  const runs = Object.fromEntries((await api.listRuns()).runs.map((run) => [run.name, run]));
  return { api, runs, folder, cli: commandLine(folder) };
}

it('adds nothing to work of another version, and names the command that runs it afresh', async () => {
  const { api, runs } = await openOld();
  const before = await api.listRuns();
  const sweep = runs['Sweep of campaigns'].id;
  const refusals = [
    [runs.Killed.id, `run --from ${runs.Killed.id}`],
    [runs.Netlist.id, `run --from ${runs.Netlist.id}`],
    [runs.Submitted.id, `submit --from ${runs.Submitted.id}`],
    [(await api.sweep(sweep)).rows[0].run.id, `run --from ${sweep}`],
  ];
  for (const [id, command] of refusals)
    await expect(api.proceed(id, { trials: 500 })).rejects.toThrow(`"faultline ${command}" runs it afresh`);
  expect(await api.listRuns()).toEqual(before);
  expect(new Set(before.runs.map(({ simulatorVersion }) => simulatorVersion))).toEqual(new Set(['0.1.0']));
});

it('says so in "list", "show" and "replay", whose command works', FULL, async () => {
  const { api, runs, cli } = await openOld();
  expect((await cli.call('list', 'runs')).output).toContain('Corrupted (Faultline 0.1.0)');
  const replayed = await cli.call('replay', runs.Corrupted.id);
  expect([replayed.exitCode, replayed.errors]).toEqual([
    0,
    expect.stringContaining('may not replay it exactly'),
  ]);
  const [, command] = /"faultline (.*)" runs it afresh/.exec(
    (await cli.call('show', runs.Netlist.id)).errors,
  );
  const afresh = await api.getRun((await cli.json(...command.split(' '))).id);
  const { experiment, inputsDigest } = await api.getRun(runs.Netlist.id);
  expect(afresh).toMatchObject({ status: 'done', experiment, inputsDigest });
  expect((await cli.call('show', afresh.id)).errors).toBe('');
});

it('opens a sweep that lists one setting twice', async () => {
  const { api, runs, folder } = await openOld();
  const { id } = runs['Sweep of campaigns'];
  const { rows } = await api.sweep(id);
  const database = new Database(join(folder, 'library.db'));
  const sweptTwice = { 'campaign.width': [1], Campaign: { width: [1] } };
  database
    .prepare('UPDATE plans SET plan = json_patch(plan, ?) WHERE run_id = ?')
    .run(JSON.stringify({ draft: { sweep: sweptTwice } }), id);
  database.close();
  expect((await api.sweep(id)).rows).toEqual(rows);
});
