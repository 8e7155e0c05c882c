// @module-tag full
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SLURM_TOOLS, useSlurm } from '../support/slurm.ts';
import { describeWith } from '../support/tools.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium', ...SLURM_TOOLS], 'a campaign on Slurm', () => {
  const { slurm, drained } = useSlurm();
  const app = useApplication();

  it('is submitted from the wizard, cancelled, resubmitted and collected', async () => {
    await app.load({
      workload: { name: 'bank', size: 'test' },
      machine: { cores: 2 },
      campaign: { trials: 20 },
    });
    await app.choose('Slurm');
    await app.role('textbox', 'Shared folder').fill(join(app.folder, 'jobs'));
    await app.role('textbox', 'Options for sbatch').fill('--begin=now+1hour -p other');
    await app.role('textbox', 'Shards').fill('2');
    await app.press('Submit');
    await eventually(() => app.text('On a cluster')).toContain(
      '0 of 2 shards collected, 2 waiting or running',
    );
    expect(slurm('squeue', '-h', '-o', '%P')).toBe('other');
    await app.press('Cancel on Slurm');
    await app.press('Resubmit');
    await app.role('textbox', 'More options for sbatch').fill('--begin=now');
    await app.press('Submit 2 shards');
    await app.role('button', 'Cancel on Slurm').waitFor();
    await drained();
    await app.press('Collect');
    await app.role('region', 'On a cluster').waitFor({ state: 'detached' });
    await app.role('button', 'Extend').waitFor();
    expect(await app.page.getByRole('main').innerText()).toMatch(/done[^]*20/);
  });
});
