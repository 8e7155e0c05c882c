/** Which cluster Slurm's commands are sent to. A second cluster needs Slurm's database, so the commands are fakes. */
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const DRAFT = { workload: { name: 'bank', size: 'test' }, machine: { cores: 2 }, campaign: { trials: 4 } };

/** The job goes to the cluster "far", and only a command that names that one finds it. */
const FAKES = {
  sbatch: `for last; do :; done; echo "$last" > "$0.script"; echo '7;far'`,
  squeue: `case "$*" in *--clusters=far) read script < "\${0%/*}/sbatch.script"; echo "0 7_0 $script"; esac`,
  scancel: `echo "$*" > "$0.words"`,
};

afterEach(() => vi.unstubAllEnvs());

it.skipIf(process.platform === 'win32').each([
  ['SBATCH_CLUSTERS', 'far', []],
  ['a list of clusters', undefined, ['-M', 'near,far']],
])('follows a job that %s sent to another cluster, from any shell', async (_, variable, sbatch) => {
  const tools = newFolder(
    Object.fromEntries(Object.entries(FAKES).map(([name, text]) => [name, `#!/bin/sh\n${text}`])),
  );
  for (const name of Object.keys(FAKES)) chmodSync(join(tools, name), 0o755);
  vi.stubEnv('PATH', tools);
  vi.stubEnv('SBATCH_CLUSTERS', variable);
  const { api } = openTestLab(newFolder());
  const { id } = await api.submit(DRAFT, { sbatch });
  vi.stubEnv('SBATCH_CLUSTERS', undefined);
  expect(await api.collect(id)).toMatchObject({ active: 1, failed: [] });
  await api.withdraw(id);
  expect(readFileSync(join(tools, 'scancel.words'), 'utf8')).toBe('--clusters=far 7_0\n');
});
