import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { findInstalledElectron } from '../../../src-main/cli/desktop.ts';
import { PATIENTLY } from '../../support/cli.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const executablePath = findInstalledElectron();
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

it.skipIf(!executablePath || !hasDisplay)(
  "real Electron runs an experiment (needs Electron's binary and a display)",
  async () => {
    const env = { ...process.env, FAULTLINE_LIBRARY: join(newFolder(), 'library.db') };
    const application = await _electron.launch({ executablePath, args: [ROOT], env });
    onTestFinished(() => application.close());
    const page = await application.firstWindow();
    await page.getByRole('navigation').first().waitFor();
    const call = async (...message) =>
      (await page.evaluate(([method, ...args]) => globalThis.faultline.call(method, args), message)).value;
    const id = await call('start', { workload: { name: 'fft', size: 'test' } });
    await expect.poll(async () => (await call('getRun', id)).outcome, PATIENTLY).toBe('completed');
  },
);
