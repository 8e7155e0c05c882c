import { expect, it } from 'vitest';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const FFT = { workload: { name: 'fft', size: 'test' } };

it('steps a paused run, saves a fault made by hand, and replays it', async () => {
  const { api, finished } = openTestLab(newFolder());
  const id = await api.start(FFT, { isPaused: true });
  await api.step(id, 5000);
  expect(await api.progress(id)).toMatchObject({ cycles: 5000, isPaused: true });
  await expect(api.inject(id, { site: 'core.pc', bit: 40 })).rejects.toThrow('no bit 40');
  expect(await api.inject(id, { site: 'core.pc', bit: 30 })).toMatchObject({ struck: 5000 });
  await api.resume(id);
  const first = await finished(id);
  expect(first).toMatchObject({
    outcome: 'crash',
    experiment: { faults: [{ site: 'core.pc', cycle: 5000 }] },
  });
  expect((await finished(await api.start(first.experiment))).result).toEqual(first.result);
});

it('marks a run failed when its simulator dies, and carries on', async () => {
  const { api, children, finished } = openTestLab(newFolder());
  const id = await api.start(FFT, { isPaused: true });
  await api.progress(id);
  children[0].kill('SIGKILL');
  expect(await finished(id)).toMatchObject({ status: 'failed', error: expect.stringContaining('SIGKILL') });
  expect(await api.progress(id)).toBeNull();
  await expect(api.compare([id])).rejects.toThrow('is failed, so it has no result');
  expect((await finished(await api.start(FFT))).outcome).toBe('completed');
});

it('saves nothing for a draft that cannot start, and says which setting is wrong', async () => {
  const { api } = openTestLab(newFolder({ 'a.txt': 'words' }));
  const draft = { workload: { elf: 'a.txt' } };
  expect((await api.check(draft)).problems).toEqual([
    { path: ['workload', 'elf'], message: expect.stringContaining('not an ELF file') },
  ]);
  await expect(api.start(draft)).rejects.toThrow('not an ELF file');
  expect((await api.listRuns()).total).toBe(0);
});

it('cancels, renames, searches, deletes and restores', async () => {
  const { api } = openTestLab(newFolder());
  const id = await api.start(FFT, { isPaused: true });
  await expect(api.deleteRuns([id])).rejects.toThrow('cancel it first');
  await api.cancel(id);
  await api.renameRun(id, '100% Übung');
  const found = async (search) => (await api.listRuns({ search })).total;
  expect([await found('übung cancelled'), await found('0%'), await found('1%0'), await found('_')]).toEqual([
    1, 1, 0, 0,
  ]);
  await api.deleteRuns([id]);
  expect(await found('')).toBe(0);
  await api.restoreRuns([id]);
  expect(await found('')).toBe(1);
});
